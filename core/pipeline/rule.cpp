#include "core/pipeline/rule.hpp"

namespace npc {

namespace {

BandStack stackFor(const ForestRule& rule, const std::vector<BandPtr>& bands,
                   const std::optional<cv::Rect>& region) {
    return region ? BandStack(bands, region) : BandStack::exposedAs(bands, rule.exposure);
}

BandScore scoreFor(const Band& band, BandScore score) {
    score.counts.mapper =
        std::make_shared<const BinMapper>(score.counts.binning(), band.format(), band.summary());
    return score;
}

} // namespace

Segmentation Rule::segmentation(const std::vector<BandPtr>& bands,
                                const std::optional<cv::Rect>& region) const {
    if (forest) {
        return [rule = forest, stack = stackFor(*forest, bands, region)](cv::Rect area) {
            return rule->classify(stack, area);
        };
    }
    return segmentByBand(bands.front(), scoreFor(*bands.front(), *score), unseen);
}

std::function<cv::Mat(const LevelArea&)> Rule::sketch(const std::vector<BandPtr>& bands,
                                                      const std::optional<cv::Rect>& region) const {
    if (forest) {
        return [rule = forest, stack = stackFor(*forest, bands, region)](const LevelArea& part) {
            return rule->sketch(stack, part.area, part.level);
        };
    }
    return [band = bands.front(), segmenter = Segmenter(scoreFor(*bands.front(), *score), unseen)](
               const LevelArea& part) { return segmenter.classify(band->region(part.area, part.level)); };
}

} // namespace npc
