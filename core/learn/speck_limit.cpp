#include "core/learn/speck_limit.hpp"

#include "core/learn/sites.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>

namespace npc {
namespace {

struct SpeckParameters {
    int cells = 120;
    double leastTone = 0.6; ///< Of a painted mark's darkest pixel. A paler one is grain under a loose stroke.
    double shareOfSmallest =
        0.6; ///< Marks of one kind differ in size, so the limit stays well below the painted one.
};
constexpr SpeckParameters speckParameters;

/// The pixels of the smallest clear mark in `cell` that is mostly painted as its class.
int smallestPaintedMark(const ForestRule& rule, const BandStack& stack, const LabelMap& labels,
                        cv::Rect cell) {
    const cv::Mat1b painted = labels.region(cell);
    int smallest = INT_MAX;
    cv::Mat1b found;
    for (const Writing& writing : rule.writing) {
        const ClassId id = rule.classes[writing.classIndex];
        if (cv::countNonZero(painted == id) == 0) {
            continue;
        }
        found = found.empty() ? cv::Mat1b(rule.classify(stack, cell)) : found;
        const cv::Mat1b clear(writing.tones(stack, cell, 0) > speckParameters.leastTone);
        cv::Mat1i parts;
        cv::Mat1i facts;
        cv::Mat centres;
        const int count =
            cv::connectedComponentsWithStats(found == id, parts, facts, centres, 8, CV_32S, cv::CCL_WU);
        for (int part = 1; part < count; ++part) {
            const cv::Rect box(facts(part, cv::CC_STAT_LEFT), facts(part, cv::CC_STAT_TOP),
                               facts(part, cv::CC_STAT_WIDTH), facts(part, cv::CC_STAT_HEIGHT));
            const cv::Mat1b mark(parts(box) == part);
            const int pixels = facts(part, cv::CC_STAT_AREA);
            const bool isWhole = (withMargin(box, 1) & cv::Rect({}, cell.size())) == withMargin(box, 1);
            if (isWhole && 2 * cv::countNonZero(mark & (painted(box) == id)) >= pixels &&
                cv::countNonZero(mark & clear(box)) > 0) {
                smallest = std::min(smallest, pixels);
            }
        }
    }
    return smallest;
}

} // namespace

SpeckSize speckLimit(const ForestRule& rule, const BandStack& stack, const LabelMap& labels, const Job& job) {
    SpeckSize limit = SpeckSize::forPen(rule.penWidth);
    const std::vector<cv::Rect> cells =
        paintedCells(labels, 0, affordableSites(speckParameters.cells, stack));
    std::vector<int> smallest(cells.size());
    parallelFor(static_cast<int>(cells.size()), job, [&](int index) {
        smallest[index] = smallestPaintedMark(rule, stack, labels,
                                              withMargin(cells[index], limit.across + 1) & stack.region());
    });
    for (const int pixels : smallest) {
        limit.pixels =
            static_cast<int>(std::min<double>(limit.pixels, speckParameters.shareOfSmallest * pixels));
    }
    return limit;
}

} // namespace npc
