#include "core/view/shifted_planes.hpp"

#include "core/support/job.hpp"

#include <algorithm>
#include <cstring>

namespace npc {
namespace {

std::array<cv::Mat*, 5> imagesOf(Planes& planes) {
    return {&planes.bins, &planes.greys, &planes.labels, &planes.greenAndBlue[0], &planes.greenAndBlue[1]};
}

} // namespace

Planes shifted(Planes planes, cv::Point shift, const std::function<Planes(cv::Rect part)>& sample) {
    const cv::Rect screen({}, planes.greys.size());
    const cv::Rect staying = (screen + shift) & screen;
    const std::array edges = uncoveredBy(shift, screen.size());
    Planes earlier = planes;
    const auto from = imagesOf(earlier);
    const auto to = imagesOf(planes);
    std::ranges::for_each(to, [](cv::Mat* image) { *image = cv::Mat(image->size(), image->type()); });
    // The edges first, since they may wait for the disk. The rest is copied in strips, to keep all cores
    // busy.
    constexpr int strips = 8;
    parallelFor(static_cast<int>(edges.size()) + strips, [&](int task) {
        if (const int strip = task - static_cast<int>(edges.size()); strip >= 0) {
            const cv::Rect part(cv::Point(staying.x, staying.y + staying.height * strip / strips),
                                cv::Point(staying.br().x, staying.y + staying.height * (strip + 1) / strips));
            for (std::size_t image = 0; image < to.size() && !part.empty(); ++image) {
                if (!to[image]->empty()) {
                    (*from[image])(part - shift).copyTo((*to[image])(part));
                }
            }
        } else if (const cv::Rect edge = edges[task]; !edge.empty()) {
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

std::array<cv::Rect, 2> uncoveredBy(cv::Point shift, cv::Size screen) {
    const cv::Rect staying = cv::Rect(shift, screen) & cv::Rect({}, screen);
    return {cv::Rect(0, shift.y > 0 ? 0 : staying.height, screen.width, std::abs(shift.y)),
            cv::Rect(shift.x > 0 ? 0 : staying.width, staying.y, std::abs(shift.x), staying.height)};
}

void shiftInPlace(cv::Mat& image, cv::Point shift) {
    const cv::Rect staying = cv::Rect(shift, image.size()) & cv::Rect({}, image.size());
    for (int row = 0; row < staying.height; ++row) {
        const int y = shift.y > 0 ? staying.br().y - 1 - row : staying.y + row;
        std::memmove(image.ptr(y, staying.x), image.ptr(y - shift.y, staying.x - shift.x),
                     staying.width * image.elemSize());
    }
}

} // namespace npc
