#include "core/learn/line_measurement.hpp"

#include "core/learn/filters.hpp"
#include "core/learn/line_width.hpp"
#include "core/learn/morphology.hpp"
#include "core/learn/sites.hpp"
#include "core/raster/neighbourhood.hpp"

#include <opencv2/core.hpp>

namespace npc {
namespace {

/// Contrasts are shares of the difference between the two classes' strokes. The grain of an area stays below
/// all three.
struct LineMeasurementParameters {
    double peakQuantile = 0.75;  ///< Of the painted pixels: the middle of the line.
    double groundQuantile = 0.4; ///< Of the unpainted pixels: the ground.
    double leastPeak = 0.4;      ///< From the ground to the middle of the line.
    double leastMean = 0.25;     ///< From the ground to the mean of the painted pixels.
    double leastTopHat = 0.2;    ///< The median under the paint.
};
constexpr LineMeasurementParameters lineParameters;

/// Where other classes are painted right up to a stroke, the user has drawn the edge.
bool hasDrawnEdge(const StrokeWindow& window) {
    const cv::Mat1b border(dilate(window.painted, 1) & ~window.painted);
    return 2 * cv::countNonZero(border & (window.ids != noClass)) > cv::countNonZero(border);
}

} // namespace

StrokeWindow::StrokeWindow(const BandStack& stack, const LabelMap& labels, const ValueRule* values,
                           cv::Point pixel, int atLevel)
    : area(withMargin({pixel.x >> atLevel, pixel.y >> atLevel, 0, 0}, lineWindow / 2)), level(atLevel),
      ids(labelsAt(labels, area, level)), painted(ids == labels.at(pixel)),
      probabilities(values != nullptr ? values->probabilities(stack, area, level) : ChannelImages()) {}

std::optional<LineMeasurement> measureLine(const StrokeWindow& window, const BandStack& stack,
                                           const Writing& guess) {
    if (hasDrawnEdge(window)) {
        return std::nullopt;
    }
    const cv::Mat1f plane = blurred(stack.mix(guess.direction, window.area, window.level).front(), {1});
    const cv::Mat1b usable((~thirdClassPixels(window.probabilities, plane.size(), guess) | window.painted) &
                           stack.hasData(window.area, window.level));
    const cv::Mat1b around(usable & ~window.painted);
    if (cv::countNonZero(window.painted) == 0 ||
        cv::countNonZero(around) < cv::countNonZero(usable) / 8 + lineWindow) {
        return std::nullopt;
    }
    const float ground = *quantileOf(plane, around, lineParameters.groundQuantile);
    cv::Mat1b painted = window.painted.clone();
    if (guess.isCrossed) {
        painted &= plane >= (*quantileOf(plane, painted, 1) + ground) / 2;
    }
    const float peak = quantileOf(plane, painted, lineParameters.peakQuantile).value_or(ground);
    const cv::Mat1b marks((plane > (peak + ground) / 2) & usable);
    if (peak - ground < lineParameters.leastPeak ||
        cv::mean(plane, painted)[0] - ground < lineParameters.leastMean ||
        2 * cv::countNonZero(marks) > cv::countNonZero(usable)) {
        return std::nullopt;
    }
    const auto width = lineWidthOf(marks, painted);
    if (!width) {
        return std::nullopt;
    }
    // A line has its ground on both sides. The edge of an area has it on one.
    const cv::Rect wider = withMargin(window.area, topHatReach(*width) / 2);
    const cv::Mat1f heights =
        topHat(blurred(stack.mix(guess.direction, wider, window.level).front(), {1}), *width);
    const float height = *quantileOf(heights(window.area - wider.tl()), painted, 0.5);
    if (height < lineParameters.leastTopHat) {
        return std::nullopt;
    }
    return LineMeasurement{*width * (1 << window.level), height / cv::norm(guess.direction)};
}

} // namespace npc
