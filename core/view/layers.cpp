#include "core/view/layers.hpp"

#include "core/raster/recent_tiles.hpp"

namespace npc {
namespace {

class SharedTiles {
public:
    SharedTiles(cv::Size size, std::function<cv::Mat(const LevelArea&)> compute)
        : layout_(size), compute_(std::move(compute)) {}
    SharedTiles(const SharedTiles&) = delete;
    SharedTiles& operator=(const SharedTiles&) = delete;
    ~SharedTiles() { RecentTiles::shared().forget(this); }

    cv::Mat read(TileAddress tile) const {
        return RecentTiles::shared().get(this, layout_.offset(tile), [&] {
            return compute_({layout_.grid(tile.level).rect(tile.index), tile.level, tile.reduction}).clone();
        });
    }

private:
    PyramidLayout layout_;
    std::function<cv::Mat(const LevelArea&)> compute_;
};

class OneChannel final : public TileSource {
public:
    OneChannel(std::shared_ptr<const SharedTiles> tiles, int channel)
        : tiles_(std::move(tiles)), channel_(channel) {}

    cv::Mat read(TileAddress tile) const override {
        cv::Mat values;
        cv::extractChannel(tiles_->read(tile), values, channel_);
        return values;
    }

private:
    std::shared_ptr<const SharedTiles> tiles_;
    int channel_;
};

} // namespace

Layers computedLayers(cv::Size size, int channels, std::function<cv::Mat(const LevelArea&)> compute) {
    const auto tiles = std::make_shared<const SharedTiles>(size, std::move(compute));
    ValueSummary allBytes;
    allBytes.extremes = allBytes.trimmed = {0, 255};
    Layers layers;
    for (int channel = 0; channel < channels; ++channel) {
        layers.emplace_back(std::make_shared<const Band>(size, SampleFormat{}, allBytes,
                                                         std::make_shared<const OneChannel>(tiles, channel)),
                            DisplayLevels{});
    }
    return layers;
}

std::function<cv::Mat(const LevelArea&)> bytesOfLayers(const Layers& layers) {
    std::vector<Stretch> stretches;
    std::ranges::transform(layers, std::back_inserter(stretches),
                           [](const auto& layer) { return Stretch(*layer.first, layer.second); });
    return [layers, stretches](const LevelArea& part) {
        std::vector<cv::Mat> planes(layers.size());
        std::ranges::transform(
            layers, stretches, planes.begin(), [&](const auto& layer, const Stretch& stretch) {
                return stretch.apply(layer.first->region(part.area, part.level, part.reduction));
            });
        cv::Mat bytes;
        cv::merge(planes, bytes);
        return bytes;
    };
}

Layers chequerboardOf(const BandPtr& first, const BandPtr& second) {
    return computedLayers(first->size(), 1,
                          [ofFirst = bytesOfLayers({{first, {}}}),
                           ofSecond = bytesOfLayers({{second, {}}})](const LevelArea& part) {
                              // In the level's pixels, so that the squares keep about their size on the
                              // screen.
                              constexpr int side = 64;
                              cv::Mat1b greys = ofFirst(part);
                              const cv::Mat1b others = ofSecond(part);
                              for (int y = 0; y < greys.rows; ++y) {
                                  for (int x = 0; x < greys.cols; ++x) {
                                      greys(y, x) =
                                          ((part.area.x + x) / side + (part.area.y + y) / side) % 2 == 0
                                              ? greys(y, x)
                                              : others(y, x);
                                  }
                              }
                              return greys;
                          });
}

} // namespace npc
