#include "core/bands/warped_values.hpp"

#include <opencv2/imgproc.hpp>

namespace npc {

cv::Mat warpedValues(const std::function<cv::Mat(const LevelArea&)>& source, const Warp& warp,
                     const LevelArea& part) {
    // A finer capture is read at the level whose pixels are about as large as the page's.
    const PyramidLayout layout(warp.capture);
    const int level =
        std::clamp(cvFloor(std::log2(warp.scale()) + part.level + 0.3), 0, layout.levelCount() - 1);
    // Above level 0, a blend of samples that lie far apart would be no value of the page.
    const bool picked = part.level > 0 && part.reduction == Reduction::Sample;
    const double centre = picked ? 0 : 0.5;
    const double step = 1 << part.level;
    const cv::Rect bounds = layout.grid(level).bounds();

    // In whole 32nds of a pixel, as OpenCV takes them, so that where a tile starts makes no difference.
    constexpr int bits = cv::INTER_BITS;
    const double parts = std::ldexp(picked ? 1 : 1 << bits, -level);
    const int unit = picked ? 1 : 1 << bits;
    const cv::Point last = (bounds.br() - cv::Point(1, 1)) * unit;
    cv::Mat2i places(part.area.size());
    cv::Mat1b outside = cv::Mat1b::zeros(part.area.size());
    cv::Point low = last;
    cv::Point high;
    for (int y = 0; y < places.rows; ++y) {
        for (int x = 0; x < places.cols; ++x) {
            const cv::Point2d at = warp(
                {(part.area.x + x + centre) * step - centre, (part.area.y + y + centre) * step - centre});
            if (at.x < -0.5 || at.y < -0.5 || at.x > warp.capture.width - 0.5 ||
                at.y > warp.capture.height - 0.5) {
                outside(y, x) = 1;
                continue;
            }
            const cv::Point place(std::clamp(cvRound((at.x + centre) * parts - centre * unit), 0, last.x),
                                  std::clamp(cvRound((at.y + centre) * parts - centre * unit), 0, last.y));
            low = {std::min(low.x, place.x), std::min(low.y, place.y)};
            high = {std::max(high.x, place.x), std::max(high.y, place.y)};
            places(y, x) = place;
        }
    }
    if (cv::countNonZero(outside) == outside.size().area()) {
        return {part.area.size(), CV_32F, cv::Scalar(NAN)};
    }
    const cv::Rect read =
        cv::Rect(cv::Point(low.x / unit, low.y / unit), cv::Point(high.x / unit + 2, high.y / unit + 2)) &
        bounds;
    cv::Mat2s whole(places.size());
    cv::Mat1w fractions(places.size());
    for (int at = 0; at < places.size().area(); ++at) {
        const cv::Point place = outside[0][at] != 0 ? low : cv::Point(places[0][at]);
        whole[0][at] = cv::Vec2i(place.x / unit - read.x, place.y / unit - read.y);
        fractions[0][at] = static_cast<std::uint16_t>(place.y % unit * unit + place.x % unit);
    }
    // With a border of its own, OpenCV treats every pixel by the same arithmetic.
    cv::Mat values;
    cv::copyMakeBorder(source({read, level, picked ? Reduction::Sample : Reduction::Mean}), values, 0, 1, 0,
                       1, cv::BORDER_REPLICATE);
    cv::Mat warped;
    cv::remap(values, warped, whole, picked ? cv::Mat() : fractions,
              picked ? cv::INTER_NEAREST : cv::INTER_LINEAR);
    return warped.setTo(NAN, outside);
}

} // namespace npc
