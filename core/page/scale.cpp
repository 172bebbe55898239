#include "core/page/scale.hpp"

#include "core/support/translation.hpp"

#include <opencv2/core.hpp>

namespace npc {

Scale Scale::of(const Ruler& ruler) {
    return {cv::norm(ruler.to - ruler.from) / ruler.millimetres * millimetresPerInch, ruler};
}

std::string Scale::text() const {
    return isOfAnotherPage
               ? formatted("{:.1f} ppi, taken from another page. It holds only if the camera was not moved.",
                           pixelsPerInch)
           : ruler ? formatted("{:.1f} ppi, from {:g} mm of the ruler in the photograph.", pixelsPerInch,
                               ruler->millimetres)
                   : formatted("{:g} ppi, as given by the user.", pixelsPerInch);
}

std::optional<Scale> ownOrShared(const std::optional<Scale>& own, std::optional<Scale> shared) {
    if (own && !own->isOfAnotherPage) {
        return own;
    }
    return shared ? std::optional(Scale{shared->pixelsPerInch, {}, true}) : std::nullopt;
}

} // namespace npc
