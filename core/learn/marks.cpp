#include "core/learn/marks.hpp"

#include "core/learn/filters.hpp"
#include "core/learn/sites.hpp"
#include "core/raster/neighbourhood.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>

namespace npc {
namespace {

cv::Mat squareOf(int reach) {
    return cv::getStructuringElement(cv::MORPH_RECT, {2 * reach + 1, 2 * reach + 1});
}

struct Line {
    double width = 0;
    double contrast = 0;
};

/// The lines that stand out most in a window whose values have a range of about 1.
std::optional<Line> linesIn(const cv::Mat1f& window, const cv::Mat1b& hasData) {
    if (cv::countNonZero(hasData) < markWindow * markWindow / 2) {
        return std::nullopt;
    }
    const float ground = *quantileOf(window, hasData, 0.5);
    const float dark = *quantileOf(window, hasData, 0.03) - ground;
    const float light = *quantileOf(window, hasData, 0.97) - ground;
    const float contrast = std::max(-dark, light);
    const cv::Mat1b marks(light > -dark ? window > ground + light / 2 : window < ground + dark / 2);
    // Grain and noise reach as far to both sides of their median.
    const bool oneSided = contrast > 2 * std::min(-dark, light);
    const auto width = oneSided ? lineWidthOf(marks, hasData) : std::nullopt;
    return width ? std::optional(Line{*width, contrast}) : std::nullopt;
}

} // namespace

cv::Mat1f distanceFrom(const cv::Mat1b& mask) {
    cv::Mat1f distances;
    cv::distanceTransform(mask == 0, distances, cv::DIST_L2, cv::DIST_MASK_5);
    return distances;
}

cv::Mat highestNearby(const cv::Mat& plane, int reach) {
    cv::Mat highest;
    cv::dilate(plane, highest, squareOf(reach));
    return highest;
}

cv::Mat lowestNearby(const cv::Mat& plane, int reach) {
    cv::Mat lowest;
    cv::erode(plane, lowest, squareOf(reach));
    return lowest;
}

int reliefReach(double width) {
    return 2 * std::max(2, cvRound(1.5 * width));
}

cv::Mat1f reliefOf(const cv::Mat1f& plane, double width) {
    const int reach = reliefReach(width) / 2;
    return cv::Mat(plane - highestNearby(lowestNearby(plane, reach), reach));
}

std::optional<double> lineWidthOf(const cv::Mat1b& marks, const cv::Mat1b& touched) {
    const cv::Mat1b both(marks & touched);
    // Most of a line's pixels are off its middle, and the deepest are where lines cross.
    const auto depth = quantileOf(distanceFrom(cv::Mat1b(~marks)), both, 0.8);
    if (!depth || 2 * *depth - 1 >= markWindow / 3.0) {
        return std::nullopt;
    }
    const double width = std::max(1.0F, 2 * *depth - 1);
    cv::Mat1i parts;
    cv::Mat1i facts;
    cv::Mat centres;
    cv::connectedComponentsWithStats(marks, parts, facts, centres, 8, CV_32S, cv::CCL_WU);
    cv::Mat1f areas(marks.size());
    std::transform(parts[0], parts[0] + parts.total(), areas[0],
                   [&](int part) { return static_cast<float>(facts(part, cv::CC_STAT_AREA)); });
    constexpr double leastLengthInWidths = 1.8;
    return *quantileOf(areas, both, 0.5) >= leastLengthInWidths * width * width ? std::optional(width)
                                                                                : std::nullopt;
}

std::optional<double> penWidthOnPage(const BandStack& stack, const Job& job) {
    const std::vector<cv::Rect> cells = evenCells(stack.region(), affordableSites(64, stack));
    const cv::Mat1f mean(1, stack.depth(), 1.0F / static_cast<float>(stack.bandCount()));
    std::vector<Line> lines(cells.size());
    parallelFor(static_cast<int>(cells.size()), job, [&](int index) {
        for (int level = 0; level < markLevels; ++level) {
            const cv::Point centre =
                atLevel({(cells[index].tl() + cells[index].br()) / 2, cv::Size(1, 1)}, level).tl();
            const cv::Rect area = withMargin({centre, cv::Size()}, markWindow / 2);
            const auto line =
                linesIn(blurred(stack.mix(mean, area, level).front(), {1}), stack.hasData(area, level));
            // A coarser level wins only where the finer ones missed the writing.
            if (line && line->contrast > 2 * lines[index].contrast) {
                lines[index] = {line->width * (1 << level), line->contrast};
            }
        }
    });
    // A median in which the strongest lines count most: those are the ink's.
    const auto weightOf = [](const Line& line) { return line.contrast * line.contrast; };
    std::erase_if(lines, [](const Line& line) { return line.width == 0; });
    std::ranges::sort(lines, {}, &Line::width);
    double remaining = 0;
    std::ranges::for_each(lines, [&](const Line& line) { remaining += weightOf(line) / 2; });
    for (const Line& line : lines) {
        remaining -= weightOf(line);
        if (remaining <= 0 && 16 * lines.size() > cells.size()) {
            return line.width;
        }
    }
    return std::nullopt;
}

} // namespace npc
