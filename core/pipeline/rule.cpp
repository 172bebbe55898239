#include "core/pipeline/rule.hpp"

namespace npc {

Segmentation Rule::segmentation(const std::vector<BandPtr>& bands,
                                const std::optional<cv::Rect>& region) const {
    if (forest) {
        return [rule = forest,
                stack = region ? BandStack(bands, region) : BandStack::exposedAs(bands, forest->exposure)](
                   cv::Rect area) { return rule->classify(stack, area); };
    }
    const BandPtr& band = bands.front();
    BandScore forThisBand = *score;
    forThisBand.counts.mapper =
        std::make_shared<const BinMapper>(score->counts.binning(), band->format(), band->summary());
    return segmentByBand(band, forThisBand, unseen);
}

} // namespace npc
