#include "core/support/error.hpp"

#include "core/support/job.hpp"
#include "core/support/translation.hpp"

#include <opencv2/core.hpp>

namespace npc {

std::string messageOf(const std::exception& error) {
    const auto* ofOpenCv = dynamic_cast<const cv::Exception*>(&error);
    if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr ||
        (ofOpenCv != nullptr && ofOpenCv->code == cv::Error::StsNoMem)) {
        return translated("there is not enough memory");
    }
    if (dynamic_cast<const std::runtime_error*>(&error) != nullptr ||
        dynamic_cast<const Cancelled*>(&error) != nullptr) {
        return error.what();
    }
    return formatted("the program could not handle this input; please report that, with the word \"{}\"",
                     ofOpenCv != nullptr ? ofOpenCv->func : typeid(error).name());
}

} // namespace npc
