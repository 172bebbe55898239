#include "core/view/shifted_planes.hpp"

#include "core/support/job.hpp"

#include <algorithm>

namespace npc {
namespace {

std::array<cv::Mat*, 5> imagesOf(Planes& planes) {
    return {&planes.bins, &planes.greys, &planes.labels, &planes.greenAndBlue[0], &planes.greenAndBlue[1]};
}

} // namespace

Planes shifted(Planes planes, cv::Point shift, const std::function<Planes(cv::Rect part)>& sample) {
    const cv::Rect screen({}, planes.greys.size());
    const cv::Rect staying = (screen + shift) & screen;
    const std::array edges{
        cv::Rect(0, shift.y > 0 ? 0 : staying.height, screen.width, std::abs(shift.y)),
        cv::Rect(shift.x > 0 ? 0 : staying.width, staying.y, std::abs(shift.x), staying.height)};
    Planes earlier = planes;
    const auto from = imagesOf(earlier);
    const auto to = imagesOf(planes);
    std::ranges::for_each(to, [](cv::Mat* image) { *image = cv::Mat(image->size(), image->type()); });
    parallelFor(static_cast<int>(edges.size() + to.size()), [&](std::size_t task) {
        if (task < to.size()) {
            if (!to[task]->empty()) {
                (*from[task])(staying - shift).copyTo((*to[task])(staying));
            }
        } else if (const cv::Rect edge = edges[task - to.size()]; !edge.empty()) {
            Planes fresh = sample(edge);
            for (std::size_t image = 0; image < to.size(); ++image) {
                if (!to[image]->empty()) {
                    imagesOf(fresh)[image]->copyTo((*to[image])(edge));
                }
            }
        }
    });
    return planes;
}

} // namespace npc
