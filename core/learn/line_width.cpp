#include "core/learn/line_width.hpp"

#include "core/learn/filters.hpp"
#include "core/learn/morphology.hpp"
#include "core/learn/sites.hpp"
#include "core/raster/neighbourhood.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>

namespace npc {
namespace {

struct LineWidthParameters {
    /// Of the pixels' depths in a mark. Most pixels are off a line's middle, and the deepest are at
    /// crossings.
    double depthQuantile = 0.8;
    double leastLengthInWidths = 1.8; ///< A shorter mark is a dot.
    double outlierShare = 0.03;       ///< Of a window's pixels, at each end: they show the tone of its lines.
    /// Lines lie on one side of the median by this factor. Grain and noise reach as far to both sides.
    double leastAsymmetry = 2;
    int cells = 64;
    double leastShareWithLines = 1.0 / 16; ///< Of those cells.
};
constexpr LineWidthParameters widthParameters;

struct Line {
    double width = 0;
    double contrast = 0;
};

/// The lines that stand out most in a window whose values have a range of about 1.
std::optional<Line> linesIn(const cv::Mat1f& window, const cv::Mat1b& hasData) {
    if (cv::countNonZero(hasData) < lineWindow * lineWindow / 2) {
        return std::nullopt;
    }
    const float ground = *quantileOf(window, hasData, 0.5);
    const float dark = *quantileOf(window, hasData, widthParameters.outlierShare) - ground;
    const float light = *quantileOf(window, hasData, 1 - widthParameters.outlierShare) - ground;
    const float contrast = std::max(-dark, light);
    const cv::Mat1b marks(light > -dark ? window > ground + light / 2 : window < ground + dark / 2);
    const bool oneSided = contrast > widthParameters.leastAsymmetry * std::min(-dark, light);
    const auto width = oneSided ? lineWidthOf(marks, hasData) : std::nullopt;
    return width ? std::optional(Line{*width, contrast}) : std::nullopt;
}

} // namespace

std::optional<double> lineWidthOf(const cv::Mat1b& marks, const cv::Mat1b& touched) {
    const cv::Mat1b both(marks & touched);
    const auto depth = quantileOf(distanceFrom(cv::Mat1b(~marks)), both, widthParameters.depthQuantile);
    if (!depth || 2 * *depth - 1 >= lineWindow / 3.0) {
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
    return *quantileOf(areas, both, 0.5) >= widthParameters.leastLengthInWidths * width * width
               ? std::optional(width)
               : std::nullopt;
}

std::optional<double> penWidthOnPage(const BandStack& stack, const Job& job) {
    const std::vector<cv::Rect> cells =
        evenCells(stack.region(), affordableSites(widthParameters.cells, stack));
    const cv::Mat1f mean(1, stack.depth(), 1.0F / static_cast<float>(stack.bandCount()));
    std::vector<Line> lines(cells.size());
    parallelFor(static_cast<int>(cells.size()), job, [&](int index) {
        for (int level = 0; level < lineLevels; ++level) {
            const cv::Point centre =
                atLevel({(cells[index].tl() + cells[index].br()) / 2, cv::Size(1, 1)}, level).tl();
            const cv::Rect area = withMargin({centre, cv::Size()}, lineWindow / 2);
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
        if (remaining <= 0 && static_cast<double>(lines.size()) >
                                  widthParameters.leastShareWithLines * static_cast<double>(cells.size())) {
            return line.width;
        }
    }
    return std::nullopt;
}

} // namespace npc
