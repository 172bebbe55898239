#include "core/learn/lessons.hpp"

#include "core/learn/filters.hpp"
#include "core/learn/marks.hpp"
#include "core/learn/stroke_fit.hpp"

#include <opencv2/core.hpp>

#include <algorithm>
#include <map>

namespace npc {
namespace {

using Pixels = std::vector<cv::Point>;

/// Painted, inferred beside the strokes, and spread over the page. More bring no gain.
constexpr int pixelsOfEachSort = 6000;

/// Keeps at most `count` of the pixels, at random.
void thinOut(Pixels& pixels, int count, cv::RNG& random) {
    const int size = static_cast<int>(pixels.size());
    for (int at = 0; at < count && count < size; ++at) {
        std::swap(pixels[at], pixels[random.uniform(at, size)]);
    }
    pixels.resize(std::min(count, size));
}

/// Keeps at most `count` in all, and takes them from the fullest cells first. A small stroke, which is often
/// a correction, is thus learnt whole.
void shareOut(std::vector<Pixels*> cells, int count, cv::RNG& random) {
    std::ranges::stable_sort(cells, {}, &Pixels::size);
    for (int left = static_cast<int>(cells.size()); Pixels * pixels : cells) {
        thinOut(*pixels, (count + left - 1) / left, random);
        count -= static_cast<int>(pixels->size());
        --left;
    }
}

/// One cell of the page, as each kind of writing sees it.
struct PageCell {
    cv::Mat1b hasData;
    std::vector<cv::Mat1b> flat; ///< For each kind of writing.
    Pixels even;
    Pixels suspects;

    PageCell() = default;
    PageCell(const BandStack& stack, const StrokeSurvey& survey, cv::Rect cell, int level)
        : hasData(stack.hasData(cell, level)) {
        // Both as shares of the writing's contrast with its ground.
        constexpr double leastRelief = 0.3;
        constexpr double inky = 0.4;
        cv::Mat1b suspect = cv::Mat1b::zeros(cell.size());
        for (const Writing& writing : survey.writing) {
            const double width = writing.width / (1 << level);
            const cv::Rect wider = withMargin(cell, reliefReach(width) + 1);
            const cv::Rect inner = cell - wider.tl();
            const float ground = writing.levels[writing.ground];
            const cv::Mat1f plane(
                (blurred(stack.mix(writing.direction, wider, level).front(), {1}) - ground) /
                writing.contrast());
            flat.emplace_back(reliefOf(plane, width)(inner) < leastRelief);
            suspect |= flat.back() & (plane(inner) > inky) &
                       (lowestNearby(plane, reliefReach(width) / 2)(inner) < inky);
        }
        cv::findNonZero(suspect & hasData, suspects);
        cv::findNonZero(hasData, even);
    }
};

} // namespace

Sites fittedSample(const BandStack& stack, const LabelMap& labels, const StrokeSurvey& survey, int level,
                   const Job& job) {
    const std::vector<cv::Rect> cells = paintedCells(labels, level, affordableSites(160, stack));
    // Painted pixels are sampled apart from inferred ones, which would otherwise outnumber them.
    using Kind = std::pair<ClassId, bool>;
    std::vector<std::map<Kind, Pixels>> found(cells.size());
    parallelFor(static_cast<int>(cells.size()), job, [&](int index) {
        const FittedArea fit = fitArea(stack, labels, survey, cells[index], level);
        Pixels pixels;
        cv::findNonZero(fit.fitted, pixels);
        for (const cv::Point pixel : pixels) {
            found[index][{fit.fitted(pixel), fit.fitted(pixel) == fit.painted(pixel)}].push_back(
                cells[index].tl() + pixel);
        }
    });
    std::map<Kind, std::vector<Pixels*>> cellsOfKind;
    for (std::map<Kind, Pixels>& inCell : found) {
        for (auto& [kind, pixels] : inCell) {
            cellsOfKind[kind].push_back(&pixels);
        }
    }
    cv::RNG random(1);
    for (const auto& [kind, ofKind] : cellsOfKind) {
        constexpr int fewestOfClass = 250;
        shareOut(ofKind, std::max(fewestOfClass, pixelsOfEachSort / static_cast<int>(survey.classes.size())),
                 random);
    }
    Sites sites(cells.size());
    for (std::size_t index = 0; index < cells.size(); ++index) {
        for (const auto& [kind, pixels] : found[index]) {
            for (const cv::Point pixel : pixels) {
                sites[index].add({pixel, kind.first});
            }
        }
    }
    std::erase_if(sites, [](const Site& site) { return site.pixels.empty(); });
    return sites;
}

PageSample pageSample(const BandStack& stack, const StrokeSurvey& survey, int level, const Job& job) {
    const std::vector<cv::Rect> areas = evenCells(atLevel(stack.region(), level), affordableSites(64, stack));
    std::vector<PageCell> cells(areas.size());
    parallelFor(static_cast<int>(cells.size()), job,
                [&](int index) { cells[index] = PageCell(stack, survey, areas[index], level); });
    std::vector<Pixels*> even;
    std::vector<Pixels*> suspects;
    for (PageCell& cell : cells) {
        even.push_back(&cell.even);
        suspects.push_back(&cell.suspects);
    }
    cv::RNG random(2);
    shareOut(even, pixelsOfEachSort, random);
    shareOut(suspects, pixelsOfEachSort / 3, random);

    PageSample sample;
    for (std::size_t index = 0; index < cells.size(); ++index) {
        const PageCell& cell = cells[index];
        Site site;
        for (const Pixels* pixels : {&cell.even, &cell.suspects}) {
            for (const cv::Point pixel : *pixels) {
                site.add({areas[index].tl() + pixel});
                sample.even.push_back(pixels == &cell.even);
                std::uint64_t& flat = sample.flat.emplace_back();
                for (std::size_t which = 0; which < cell.flat.size(); ++which) {
                    flat |= cell.flat[which](pixel) != 0
                                ? std::uint64_t{1} << survey.writing[which].classIndex
                                : 0;
                }
            }
        }
        if (!site.pixels.empty()) {
            sample.sites.push_back(std::move(site));
        }
    }
    return sample;
}

} // namespace npc
