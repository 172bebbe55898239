#include "core/raster/band.hpp"

#include "core/raster/band_builder.hpp"
#include "core/raster/recent_tiles.hpp"

namespace npc {
namespace {

RecentTiles& keptRegions() {
    // Never destroyed, so that it outlives every band.
    static RecentTiles& regions = *new RecentTiles(std::size_t{80} << 20);
    return regions;
}

} // namespace

Band::Band(cv::Size size, const SampleFormat& format, ValueSummary summary,
           std::shared_ptr<const TileSource> tiles)
    : layout_(size), format_(format), summary_(std::move(summary)), tiles_(std::move(tiles)) {}

Band::~Band() {
    keptRegions().forget(this);
}

BandPtr Band::fromImage(const cv::Mat& values, std::optional<double> noData) {
    SampleFormat format = SampleFormat::ofDepth(values.depth());
    format.noData = noData;
    BandBuilder builder(values.size(), format, std::make_shared<MemoryTileStore>(values.size()));
    builder.add({{0, 0}, values.size()}, values);
    return builder.finish();
}

cv::Mat Band::region(cv::Rect area, int level, Reduction reduction) const {
    return layout_.grid(level).assemble(area, format_.depth(),
                                        [&](int index) { return tile({level, reduction, index}); });
}

cv::Mat Band::keptRegion(cv::Rect area, int level) const {
    // Rounded outwards, so that an area whose margin varies a little is found again.
    constexpr int roundingLevel = 4;
    constexpr int mostSteps = 16;
    const cv::Rect steps = atLevel(area, roundingLevel);
    if (std::max(steps.width, steps.height) >= mostSteps) {
        return region(area, level, Reduction::Mean);
    }
    const cv::Rect wider = cv::Rect(steps.tl() * (1 << roundingLevel), steps.size() * (1 << roundingLevel)) &
                           layout_.grid(level).bounds();
    const std::int64_t corner = std::int64_t{wider.y} * size().width + wider.x;
    const std::int64_t key =
        ((corner * layout_.levelCount() + level) * mostSteps + steps.width) * mostSteps + steps.height;
    return keptRegions().get(this, key,
                             [&] { return region(wider, level, Reduction::Mean); })(area - wider.tl());
}

ValueSummary Band::summaryOf(cv::Rect area, int level, const Job& job) const {
    const TileGrid& grid = layout_.grid(level);
    const std::vector<int> indices = grid.touching(area);
    const auto summariser = Summariser::create(format_, area.size());
    // In lots, and in order, so that the sum behind the mean does not depend on the threads.
    constexpr std::size_t lot = 32;
    for (std::size_t first = 0; first < indices.size(); first += lot) {
        std::vector<cv::Mat> parts(std::min(lot, indices.size() - first));
        parallelFor(static_cast<int>(parts.size()), job.silent(), [&](int i) {
            const cv::Rect rect = grid.rect(indices[first + i]);
            parts[i] = tile({level, Reduction::Sample, indices[first + i]})((rect & area) - rect.tl());
        });
        for (const cv::Mat& part : parts) {
            summariser->add(part);
        }
    }
    return summariser->finish();
}

std::optional<double> Band::valueAt(cv::Point pixel) const {
    const cv::Mat sample = region({pixel, cv::Size(1, 1)});
    const double value =
        visitDepth(sample.depth(), [&]<typename Sample>(Sample) -> double { return sample.at<Sample>(0); });
    return format_.isValid(value) ? std::optional(value) : std::nullopt;
}

} // namespace npc
