#include "core/learn/mosaic.hpp"

#include "core/bands/computed_band.hpp"

namespace npc {
namespace {

struct PlacedStack {
    BandStack stack;
    cv::Point offset; ///< Of the page's origin, in whole tiles.
};

BandPtr bandAcross(const std::shared_ptr<const std::vector<PlacedStack>>& pages, cv::Size size, int band) {
    const ValueSummary standard{.count = 1, .extremes = {-1, 1}, .trimmed = {-0.5, 0.5}, .distinct = {}};
    return computedBand(size, standard, [pages, band](const LevelArea& part) {
        cv::Mat1f values(part.area.size(), NAN);
        for (const auto& [stack, offset] : *pages) {
            const cv::Point shift(offset.x >> part.level, offset.y >> part.level);
            const cv::Rect onPage = (part.area - shift) & atLevel(stack.region(), part.level);
            if (!onPage.empty()) {
                stack.standardValues(band, onPage, part.level, part.reduction)
                    .copyTo(values(onPage + shift - part.area.tl()), stack.hasData(onPage, part.level));
            }
        }
        return values;
    });
}

} // namespace

PaintedStack mosaicOf(const std::vector<PaintedStack>& pages) {
    if (pages.size() == 1) {
        return pages.front();
    }
    // Strokes on two pages must not pass for one.
    constexpr int leastGap = 32;
    const auto placed = std::make_shared<std::vector<PlacedStack>>();
    cv::Size size;
    for (const PaintedStack& page : pages) {
        const cv::Rect region = page.stack.region();
        const int top = placed->empty() ? 0 : (size.height + leastGap + tileSide - 1) / tileSide * tileSide;
        const cv::Point offset(-(region.x / tileSide * tileSide), top - region.y / tileSide * tileSide);
        placed->push_back({page.stack, offset});
        size = {std::max(size.width, region.br().x + offset.x), region.br().y + offset.y};
    }
    LabelMap labels(size);
    for (std::size_t page = 0; page < pages.size(); ++page) {
        for (const auto& [index, tile] : pages[page].labels.tiles()) {
            labels.setTile(
                labels.grid().indexAt(pages[page].labels.grid().rect(index).tl() + (*placed)[page].offset),
                tile);
        }
    }
    std::vector<BandPtr> bands(pages.front().stack.bandCount());
    std::ranges::generate(bands, [&, band = 0]() mutable { return bandAcross(placed, size, band++); });
    return {BandStack(std::move(bands)).withBlackOf(pages.front().stack), std::move(labels)};
}

BandPtr standardBandOf(const BandStack& stack, int band) {
    return bandAcross(std::make_shared<const std::vector<PlacedStack>>(1, PlacedStack{stack, {}}),
                      stack.pageSize(), band);
}

} // namespace npc
