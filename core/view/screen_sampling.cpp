#include "core/view/screen_sampling.hpp"

#include "core/support/job.hpp"

#include <algorithm>
#include <array>
#include <cstring>

namespace npc {
namespace {

/// For each screen pixel along one axis: the level's pixel before it, and the next one's weight of 256.
struct Axis {
    std::vector<int> pixel;
    std::vector<std::uint16_t> weight;
    int last = 0; ///< The last pixel that is needed.

    Axis(double origin, double zoom, cv::Range onScreen, int level, int levelLength, bool blend) {
        for (int at = onScreen.start; at < onScreen.end; ++at) {
            const double onPage = origin + (at + 0.5) / zoom;
            const double place =
                std::clamp(std::ldexp(onPage, -level) - (blend ? 0.5 : 0), 0.0, levelLength - 1.0);
            pixel.push_back(static_cast<int>(place));
            weight.push_back(static_cast<std::uint16_t>((place - pixel.back()) * 256));
        }
        last = std::min(pixel.back() + (blend ? 1 : 0), levelLength - 1);
    }
};

/// One level of a band as the screen sees it.
struct Sampling {
    const Band& band;
    int level;
    Reduction reduction;
    cv::Rect area;
    Axis columns;
    Axis rows;

    Sampling(const Band& source, const Viewport& view, cv::Rect onScreen, int sourceLevel, bool blend)
        : band(source), level(sourceLevel), reduction(blend ? Reduction::Mean : Reduction::Sample),
          area(onScreen),
          columns(view.origin.x, view.zoom, {area.x, area.br().x}, level, grid().size().width, blend),
          rows(view.origin.y, view.zoom, {area.y, area.br().y}, level, grid().size().height, blend) {}

    const TileGrid& grid() const { return band.layout().grid(level); }
    int firstColumn() const { return columns.pixel.front(); }
    int lineLength() const { return columns.last - firstColumn() + 1; }

    /// Splits the screen's rows among the cores.
    void forEachPart(const std::function<void(cv::Range)>& work) const {
        const int parts = coreCount();
        parallelFor(parts,
                    [&](int part) { work({area.height * part / parts, area.height * (part + 1) / parts}); });
    }
};

/// Hands out rows of a level from top to bottom, holding on to one row of tiles.
class LineReader {
public:
    explicit LineReader(const Sampling& sampling) : sampling_(sampling) {}

    /// Calls `take(values, offset, count)` for each tile's piece of the row; offsets start at firstColumn().
    template <typename Take>
    void read(int y, const Take& take) {
        const int first = sampling_.firstColumn();
        const int end = sampling_.columns.last + 1;
        if (y / tileSide != tileRow_) {
            tileRow_ = y / tileSide;
            tiles_.clear();
            for (const int index : sampling_.grid().touching({first, y, end - first, 1})) {
                tiles_.push_back(sampling_.band.tile({sampling_.level, sampling_.reduction, index}));
            }
        }
        int x = first;
        for (const cv::Mat& tile : tiles_) {
            const int count = std::min(end - x, tileSide - x % tileSide);
            take(tile.ptr(y % tileSide, x % tileSide), x - first, count);
            x += count;
        }
    }

private:
    const Sampling& sampling_;
    int tileRow_ = -1;
    std::vector<cv::Mat> tiles_;
};

/// The coarsest level whose pixels are at most `largest` screen pixels wide.
int levelFor(const Band& band, double zoom, double largest) {
    const int level = static_cast<int>(std::floor(std::log2(largest / zoom)));
    return std::clamp(level, 0, band.layout().levelCount() - 1);
}

/// Picks the nearest pixel, and has `convert(values, count, out)` turn each row of picks into `Out`.
template <typename Out, typename Convert>
void sampleNearest(const Sampling& sampling, cv::Mat& plane, const Convert& convert) {
    sampling.forEachPart([&](cv::Range part) {
        visitDepth(sampling.band.format().depth(), [&]<typename Sample>(Sample) {
            LineReader reader(sampling);
            std::vector<Sample> line(sampling.lineLength());
            std::vector<Sample> picked(sampling.area.width);
            for (int row = part.start; row < part.end; ++row) {
                Out* out = plane.ptr<Out>(sampling.area.y + row, sampling.area.x);
                if (row > part.start && sampling.rows.pixel[row] == sampling.rows.pixel[row - 1]) {
                    std::copy_n(out - plane.step1(), picked.size(), out);
                    continue;
                }
                if (sampling.lineLength() == sampling.area.width) {
                    // As many pixels as places, so each is picked once.
                    reader.read(sampling.rows.pixel[row], [&](const void* values, int offset, int count) {
                        convert(values, count, out + offset);
                    });
                    continue;
                }
                reader.read(sampling.rows.pixel[row], [&](const void* values, int offset, int count) {
                    std::copy_n(static_cast<const Sample*>(values), count, line.begin() + offset);
                });
                std::ranges::transform(sampling.columns.pixel, picked.begin(),
                                       [values = line.data(), first = sampling.firstColumn()](int x) {
                                           return values[x - first];
                                       });
                convert(picked.data(), sampling.area.width, out);
            }
        });
    });
}

std::uint8_t blended(std::uint8_t first, std::uint8_t second, std::uint16_t secondWeight) {
    return static_cast<std::uint16_t>(first * (256 - secondWeight) + second * secondWeight + 128) >> 8;
}

/// Blends two lines into a screen row, in passes of which all but the picking can use vector instructions.
class RowBlender {
public:
    /// The lines have one value more than is read: at the page's edge the next has no weight, but is looked
    /// at.
    RowBlender(const Axis& columns, std::size_t lineLength)
        : columns_(columns), mixed_(lineLength), pairs_(columns.pixel.size()) {}

    void blend(const std::uint8_t* upper, const std::uint8_t* lower, std::uint16_t lowerWeight,
               std::uint8_t* out) {
        std::transform(
            upper, upper + mixed_.size(), lower, mixed_.begin(),
            [=](std::uint8_t above, std::uint8_t below) { return blended(above, below, lowerWeight); });
        const std::span pixel(columns_.pixel);
        const std::uint8_t* mixed = mixed_.data();
        Pair* pairs = pairs_.data();
        const int first = pixel.front();
        const std::size_t width = pixel.size();
#pragma GCC unroll 4
        for (std::size_t x = 0; x < width; ++x) {
            std::memcpy(&pairs[x], mixed + (pixel[x] - first), sizeof(Pair));
        }
        std::ranges::transform(pairs_, columns_.weight, out, [](const Pair& pair, std::uint16_t weight) {
            return blended(pair[0], pair[1], weight);
        });
    }

private:
    using Pair = std::array<std::uint8_t, 2>;

    const Axis& columns_;
    std::vector<std::uint8_t> mixed_;
    std::vector<Pair> pairs_;
};

void sampleBilinear(const Sampling& sampling, const Stretch& stretch, cv::Mat& plane) {
    sampling.forEachPart([&](cv::Range part) {
        LineReader reader(sampling);
        const std::size_t length = sampling.lineLength() + 1;
        RowBlender blender(sampling.columns, length);
        std::array lines{std::vector<std::uint8_t>(length), std::vector<std::uint8_t>(length)};
        std::array held{-1, -1};
        const auto lineAt = [&](int y) {
            std::uint8_t* line = lines[y % 2].data();
            if (std::exchange(held[y % 2], y) != y) {
                reader.read(y, [&](const void* values, int offset, int count) {
                    stretch.map(values, count, line + offset);
                });
            }
            return line;
        };
        for (int row = part.start; row < part.end; ++row) {
            const int y = sampling.rows.pixel[row];
            const std::uint8_t* upper = lineAt(y);
            const std::uint8_t* lower = lineAt(std::min(y + 1, sampling.rows.last));
            blender.blend(upper, lower, sampling.rows.weight[row],
                          plane.ptr(sampling.area.y + row, sampling.area.x));
        }
    });
}

} // namespace

cv::Rect pageOnScreen(const Viewport& viewport, cv::Size page) {
    const auto firstCentreAt = [&](cv::Point2d onPage) {
        const cv::Point2d point = viewport.toScreen(onPage);
        return cv::Point(
            static_cast<int>(std::clamp<double>(std::ceil(point.x - 0.5), 0, viewport.screen.width)),
            static_cast<int>(std::clamp<double>(std::ceil(point.y - 0.5), 0, viewport.screen.height)));
    };
    return {firstCentreAt({0, 0}), firstCentreAt(cv::Point2d(page.width, page.height))};
}

cv::Mat sampleGreys(const Band& band, const Stretch& stretch, const Viewport& viewport) {
    cv::Mat greys(viewport.screen, CV_8U);
    const cv::Rect area = pageOnScreen(viewport, band.size());
    if (area.empty()) {
        return greys;
    }
    // Between the two, blocks of uneven width would look worse than a little blur.
    if (viewport.zoom >= 2 || viewport.zoom == 1) {
        sampleNearest<std::uint8_t>(
            {band, viewport, area, 0, false}, greys,
            [&](const void* values, int count, std::uint8_t* out) { stretch.map(values, count, out); });
    } else {
        sampleBilinear({band, viewport, area, levelFor(band, viewport.zoom, 1.25), true}, stretch, greys);
    }
    return greys;
}

cv::Mat sampleBins(const Band& band, const BinMapper& mapper, const Viewport& viewport) {
    cv::Mat bins(viewport.screen, CV_32S);
    const cv::Rect area = pageOnScreen(viewport, band.size());
    if (!area.empty()) {
        sampleNearest<int>(
            {band, viewport, area, levelFor(band, viewport.zoom, 1), false}, bins,
            [&](const void* values, int count, int* out) { mapper.map(values, std::span(out, count)); });
    }
    return bins;
}

void sampleLayers(const Layers& layers, const Viewport& viewport, Planes& planes) {
    for (std::size_t i = 0; i < layers.size(); ++i) {
        const auto& [band, levels] = layers[i];
        (i == 0 ? planes.greys : planes.greenAndBlue[i - 1]) =
            sampleGreys(*band, Stretch(*band, levels), viewport);
    }
}

} // namespace npc
