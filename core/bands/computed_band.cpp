#include "core/bands/computed_band.hpp"

#include "core/raster/recent_tiles.hpp"

#include <opencv2/core.hpp>

namespace npc {
namespace {

class ComputedTiles final : public TileSource {
public:
    ComputedTiles(cv::Size size, std::function<cv::Mat(const LevelArea&)> compute)
        : layout_(size), compute_(std::move(compute)) {}
    ComputedTiles(const ComputedTiles&) = delete;
    ComputedTiles& operator=(const ComputedTiles&) = delete;
    ~ComputedTiles() override { RecentTiles::shared().forget(this); }

    cv::Mat read(TileAddress tile) const override {
        return RecentTiles::shared().get(this, layout_.offset(tile), [&] {
            return compute_({layout_.grid(tile.level).rect(tile.index), tile.level, tile.reduction});
        });
    }

private:
    PyramidLayout layout_;
    std::function<cv::Mat(const LevelArea&)> compute_;
};

} // namespace

cv::Mat floatsOf(const Band& band, const LevelArea& part) {
    cv::Mat floats(part.area.size(), CV_32F);
    const cv::Rect inside = part.area & band.layout().grid(part.level).bounds();
    if (inside != part.area) {
        floats = NAN;
    }
    if (!inside.empty()) {
        const cv::Mat stored = band.region(inside, part.level, part.reduction);
        cv::Mat target = floats(inside - part.area.tl());
        stored.convertTo(target, CV_32F);
        if (band.format().noData) {
            target.setTo(NAN, stored == *band.format().noData);
        }
    }
    return floats;
}

BandPtr computedBand(cv::Size size, std::function<cv::Mat(const LevelArea&)> compute, const Job& job) {
    const auto tiles = std::make_shared<const ComputedTiles>(size, std::move(compute));
    const Band bare(size, SampleFormat::ofDepth(CV_32F), {}, tiles);
    int level = 0;
    while (pixelCount(bare.layout().grid(level).size()) > std::int64_t{1} << 24) {
        ++level;
    }
    return std::make_shared<const Band>(
        size, bare.format(), bare.summaryOf(bare.layout().grid(level).bounds(), level, job), tiles);
}

BandPtr computedBand(cv::Size size, const ValueSummary& summary,
                     std::function<cv::Mat(const LevelArea&)> compute) {
    return std::make_shared<const Band>(size, SampleFormat::ofDepth(CV_32F), summary,
                                        std::make_shared<const ComputedTiles>(size, std::move(compute)));
}

} // namespace npc
