#include "core/pipeline/rule.hpp"

#include "core/learn/mosaic.hpp"
#include "core/learn/sites.hpp"
#include "core/raster/neighbourhood.hpp"
#include "core/view/doubt.hpp"
#include "core/view/overlay_style.hpp"

#include <map>

namespace npc {

namespace {

BandStack stackFor(const std::vector<BandStack::Exposure>& exposure, const std::vector<BandPtr>& bands,
                   const std::optional<cv::Rect>& region) {
    return region ? BandStack(bands, region) : BandStack::exposedAs(bands, exposure);
}

BandScore scoreFor(const Band& band, BandScore score) {
    score.counts.mapper =
        std::make_shared<const BinMapper>(score.counts.binning(), band.format(), band.summary());
    return score;
}

/// The one band, as the paper's rule reads it.
BandPtr bandFor(const Rule& rule, const std::vector<BandPtr>& bands, const std::optional<cv::Rect>& region) {
    return rule.exposure ? standardBandOf(stackFor({*rule.exposure}, bands, region), 0) : bands.front();
}

/// For each pixel of `cell`: the likeliest class's index or id, or -1 where another is at least half as
/// likely.
using Calls = std::function<std::vector<int>(cv::Rect cell)>;

Calls callsOfForest(const std::shared_ptr<const ForestRule>& forest, const BandStack& stack) {
    return [=](cv::Rect cell) {
        const ChannelImages votes = forest->votes(stack, cell);
        const cv::Mat1b likeliest = likeliestIn(votes);
        const std::vector<cv::Point> pixels = pixelsIn(stack.hasData(cell, forest->level));
        std::vector<int> calls;
        for (const cv::Point pixel : pixels) {
            const int best = likeliest(pixel);
            const auto isClose = [&](const cv::Mat1f& plane) {
                return 2 * plane(pixel) >= votes[best](pixel);
            };
            calls.push_back(std::ranges::count_if(votes, isClose) > 1 ? -1 : best);
        }
        return calls;
    };
}

Calls callsOfBand(const BandPtr& band, const BandScore& score) {
    return [band, mapper = score.counts.mapper, doubts = doubtTable(score),
            table = makeLookupTable(score.distributions, score.counts.binning(), Unseen::Nearest)](
               cv::Rect cell) {
        std::vector<int> calls(cell.area());
        mapper->map(band->region(cell).data, calls);
        std::erase(calls, BinMapper::invalid);
        std::ranges::transform(calls, calls.begin(),
                               [&](int bin) { return doubts[bin] == noClass ? table[bin] : -1; });
        return calls;
    };
}

} // namespace

Segmentation Rule::segmentation(const std::vector<BandPtr>& bands,
                                const std::optional<cv::Rect>& region) const {
    if (forest) {
        return [rule = forest, stack = stackFor(forest->exposure, bands, region)](cv::Rect area) {
            return rule->classify(stack, area);
        };
    }
    if (fixed) {
        return [map = fixed](cv::Rect area) { return map->region(area); };
    }
    const BandPtr band = bandFor(*this, bands, region);
    return segmentByBand(band, scoreFor(*band, *score), unseen);
}

std::function<cv::Mat(const LevelArea&)> Rule::sketch(const std::vector<BandPtr>& bands,
                                                      const std::optional<cv::Rect>& region) const {
    if (forest) {
        return [rule = forest, stack = stackFor(forest->exposure, bands, region)](const LevelArea& part) {
            return rule->sketch(stack, part.area, part.level);
        };
    }
    if (fixed) {
        return [map = fixed](const LevelArea& part) { return labelsAt(*map, part.area, part.level); };
    }
    const BandPtr band = bandFor(*this, bands, region);
    return [band, segmenter = Segmenter(scoreFor(*band, *score), unseen)](const LevelArea& part) {
        return segmenter.classify(band->region(part.area, part.level));
    };
}

Doubt Rule::doubt(const std::vector<BandPtr>& bands, const std::optional<cv::Rect>& region,
                  const Job& job) const {
    if (fixed) {
        return {};
    }
    const BandPtr band = bandFor(*this, bands, region);
    const Calls callsIn = forest ? callsOfForest(forest, stackFor(forest->exposure, bands, region))
                                 : callsOfBand(band, scoreFor(*band, *score));
    std::map<int, double> counts;
    double pixels = 0;
    for (const cv::Rect& cell :
         evenCells(atLevel(region.value_or(cv::Rect({}, band->size())), forest ? forest->level : 0), 64)) {
        job.throwIfCancelled();
        std::ranges::for_each(callsIn(cell), [&](int call) {
            ++counts[call];
            ++pixels;
        });
    }
    const double close = std::exchange(counts[-1], 0);
    const auto [groundCall, ground] =
        *std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; });
    // The writing is the first class that is not the ground. A blank leaf may have much bleed-through.
    const auto callOf = [&](int place) { return forest ? place : classes.at(place); };
    const double writing = counts[callOf(callOf(0) == groundCall ? 1 : 0)];
    // A page with next to no writing is not in doubt for a few specks.
    return {close / std::max({pixels - ground, pixels / 25, 1.0}),
            writing < pixels / 100 && close < pixels / 33};
}

} // namespace npc
