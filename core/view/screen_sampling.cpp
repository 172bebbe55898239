#include "core/view/screen_sampling.hpp"

#include "core/support/job.hpp"

#include <algorithm>
#include <array>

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

void blendRow(const std::uint8_t* __restrict upper, const std::uint8_t* __restrict lower,
              std::uint16_t lowerWeight, std::span<std::uint16_t> mixed, const Axis& columns,
              std::uint8_t* __restrict out) {
    for (std::size_t x = 0; x < mixed.size(); ++x) {
        mixed[x] = static_cast<std::uint16_t>(upper[x] * (256 - lowerWeight) + lower[x] * lowerWeight);
    }
    const std::span pixel(columns.pixel);
    const std::uint16_t* weight = columns.weight.data();
    const int first = pixel.front();
    for (std::size_t x = 0; x < pixel.size(); ++x) {
        const std::uint16_t* pair = &mixed[pixel[x] - first];
        out[x] = static_cast<std::uint8_t>((pair[0] * (256 - weight[x]) + pair[1] * weight[x] + 32768) >> 16);
    }
}

void sampleBilinear(const Sampling& sampling, const Stretch& stretch, cv::Mat& plane) {
    sampling.forEachPart([&](cv::Range part) {
        LineReader reader(sampling);
        // One more than is read: at the page's edge the next pixel has no weight, but is looked at.
        std::vector<std::uint16_t> mixed(sampling.lineLength() + 1);
        std::array lines{std::vector<std::uint8_t>(mixed.size()), std::vector<std::uint8_t>(mixed.size())};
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
            blendRow(upper, lower, sampling.rows.weight[row], mixed, sampling.columns,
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

} // namespace npc
