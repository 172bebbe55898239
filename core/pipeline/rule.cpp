#include "core/pipeline/rule.hpp"

#include "core/learn/mosaic.hpp"
#include "core/learn/sites.hpp"
#include "core/raster/neighbourhood.hpp"
#include "core/view/doubt.hpp"
#include "core/view/overlay_style.hpp"

#include <map>

namespace npc {

BandStack stackFor(const std::vector<BandStack::Exposure>& exposure, const std::vector<BandPtr>& bands,
                   const std::optional<cv::Rect>& region) {
    return region ? BandStack(bands, region) : BandStack::exposedAs(bands, exposure);
}

namespace {

BandScore scoreFor(const Band& band, BandScore score) {
    score.counts.mapper =
        std::make_shared<const BinMapper>(score.counts.binning(), band.format(), band.summary());
    return score;
}

/// The one band, as the paper's rule reads it.
BandPtr bandFor(const Rule& rule, const std::vector<BandPtr>& bands, const std::optional<cv::Rect>& region) {
    return rule.exposure ? standardBandOf(stackFor({*rule.exposure}, bands, region), 0) : bands.front();
}

CallSource callsOfForest(const std::shared_ptr<const ForestRule>& forest, const BandStack& stack) {
    return [=](cv::Rect area) {
        const ChannelImages votes = forest->votes(stack, area);
        Calls calls{likeliestIn(votes), cv::Mat1b(area.size()), cv::Mat1b::zeros(area.size())};
        for (int pixel = 0; pixel < area.area(); ++pixel) {
            std::uint8_t& id = calls.ids[0][pixel];
            float next = 0;
            for (int other = 0; other < std::ssize(votes); ++other) {
                if (other != id && votes[other][0][pixel] > next) {
                    next = votes[other][0][pixel];
                    calls.second[0][pixel] = forest->classes[other];
                }
            }
            calls.close[0][pixel] = 2 * next >= votes[id][0][pixel] ? 255 : 0;
            id = forest->classes[id];
        }
        const cv::Mat1b hasData = stack.hasData(area, forest->level);
        calls.ids &= hasData;
        calls.close &= hasData;
        return calls;
    };
}

/// For each bin, the likeliest class besides the one in `winners`.
LookupTable secondsOf(const BandScore& score, const LookupTable& winners) {
    LookupTable seconds(winners.size());
    for (std::size_t bin = 0; bin < winners.size(); ++bin) {
        const Distribution& next =
            *std::ranges::max_element(score.distributions, {}, [&](const Distribution& one) {
                return one.id == winners[bin] ? 0 : one.shares[bin];
            });
        seconds[bin] = next.id != winners[bin] && next.shares[bin] > 0 ? next.id : noClass;
    }
    return seconds;
}

CallSource callsOfBand(const BandPtr& band, const BandScore& score, Unseen unseen, cv::Rect region,
                       int level) {
    const LookupTable table = makeLookupTable(score.distributions, score.counts.binning(), unseen);
    return [=, mapper = score.counts.mapper, doubts = doubtTable(score),
            seconds = secondsOf(score, table)](cv::Rect area) {
        Calls calls{cv::Mat1b::zeros(area.size()), cv::Mat1b::zeros(area.size()),
                    cv::Mat1b::zeros(area.size())};
        const cv::Rect inside = area & atLevel(region, level);
        // A page stores no level that is smaller than a tile, so a coarser one is sampled here.
        const int stored = std::min(level, band->layout().levelCount() - 1);
        const int step = 1 << (level - stored);
        const cv::Rect read =
            cv::Rect(inside.tl() * step, inside.br() * step) & band->layout().grid(stored).bounds();
        cv::Mat1i bins(read.size());
        if (!read.empty()) {
            mapper->map(band->region(read, stored).data, {bins[0], bins.total()});
        }
        for (int y = 0; y < bins.rows; y += step) {
            for (int x = 0; x < bins.cols; x += step) {
                if (const int bin = bins(y, x); bin != BinMapper::invalid) {
                    const cv::Point at = inside.tl() - area.tl() + cv::Point(x / step, y / step);
                    calls.ids(at) = table[bin];
                    calls.second(at) = seconds[bin];
                    calls.close(at) = doubts[bin] != noClass ? 255 : 0;
                }
            }
        }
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

CallSource Rule::calls(const std::vector<BandPtr>& bands, const std::optional<cv::Rect>& region,
                       int level) const {
    if (forest) {
        return callsOfForest(forest, stackFor(forest->exposure, bands, region));
    }
    const BandPtr band = bandFor(*this, bands, region);
    return callsOfBand(band, scoreFor(*band, *score), unseen, region.value_or(cv::Rect({}, band->size())),
                       level);
}

Doubt Rule::doubt(const std::vector<BandPtr>& bands, const std::optional<cv::Rect>& region,
                  const Job& job) const {
    if (fixed) {
        return {};
    }
    const int level = forest ? forest->level : 0;
    const CallSource callsIn = calls(bands, region, level);
    std::map<int, double> counts; // By class id, and under -1 for the close calls.
    double pixels = 0;
    for (const cv::Rect& cell :
         evenCells(atLevel(region.value_or(cv::Rect({}, bands.front()->size())), level), 64)) {
        job.throwIfCancelled();
        const auto [ids, isClose, second] = callsIn(cell);
        for (const cv::Point pixel : pixelsIn(ids | isClose)) {
            ++counts[isClose(pixel) != 0 ? -1 : ids(pixel)];
            ++pixels;
        }
    }
    const double close = std::exchange(counts[-1], 0);
    const auto [groundCall, ground] =
        *std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; });
    // The writing is the first class that is not the ground. A blank leaf may have much bleed-through.
    const double writing = counts[classes.at(classes.front() == groundCall ? 1 : 0)];
    // A page with next to no writing is not in doubt for a few specks.
    return {close / std::max({pixels - ground, pixels / 25, 1.0}),
            writing < pixels / 100 && close < pixels / 33};
}

} // namespace npc
