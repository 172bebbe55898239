#include "core/web/tile_pyramid.hpp"

#include "core/formats/xmp.hpp"
#include "core/raster/tile_grid.hpp"
#include "core/support/system.hpp"
#include "core/web/jpeg_writer.hpp"

#include <fmt/core.h>
#include <opencv2/imgproc.hpp>

namespace npc {
namespace {

constexpr std::int64_t mostWholePixels = 4096 * 4096;
constexpr int longestWholeSide = 16384;

cv::Rect tileRect(const TilePyramid& pyramid, int level, cv::Point tile) {
    return cv::Rect(tile * TilePyramid::side, cv::Size(TilePyramid::side, TilePyramid::side)) &
           cv::Rect({}, pyramid.sizeAt(level));
}

/// An odd side is rounded up, so that the pixels of all levels line up.
cv::Mat halved(const cv::Mat& pixels) {
    cv::Mat even = pixels;
    if (pixels.rows % 2 != 0 || pixels.cols % 2 != 0) {
        cv::copyMakeBorder(pixels, even, 0, pixels.rows % 2, 0, pixels.cols % 2,
                           cv::BORDER_REPLICATE | cv::BORDER_ISOLATED);
    }
    cv::Mat half;
    cv::resize(even, half, even.size() / 2, 0, 0, cv::INTER_AREA);
    return half;
}

/// Not by a temporary file, which would double the time. A layer counts only once its record is written.
void writeTileFile(const Path& file, const std::string& bytes) {
    createFolder(file.parent_path());
    File(file, File::Mode::OpenOrCreate).write(0, bytes.data(), bytes.size());
}

struct PyramidWriter {
    const TilePyramid& pyramid;
    const Path& folder;
    const StreamedImage& image;
    const Job& job;

    void save(int level, cv::Point tile, const cv::Mat& pixels) const {
        if (level < pyramid.topLevel()) {
            writeTileFile(folder / pyramid.tileName(level, tile), encodeJpeg(pixels));
        }
    }

    /// Writes a tile and all that lie under it, and returns its pixels.
    cv::Mat writeTree(int level, cv::Point tile) const {
        job.throwIfCancelled();
        const cv::Rect area = tileRect(pyramid, level, tile);
        cv::Mat pixels = level == 0 ? image.pixels(area) : cv::Mat(area.size(), image.type);
        for (int quarter = 0; level > 0 && quarter < 4; ++quarter) {
            const cv::Point offset(quarter % 2, quarter / 2);
            if (!tileRect(pyramid, level - 1, tile * 2 + offset).empty()) {
                const cv::Mat half = halved(writeTree(level - 1, tile * 2 + offset));
                half.copyTo(pixels(cv::Rect(offset * (TilePyramid::side / 2), half.size())));
            }
        }
        save(level, tile, pixels);
        return pixels;
    }
};

} // namespace

cv::Size TilePyramid::sizeAt(int level) const {
    return {((size.width - 1) >> level) + 1, ((size.height - 1) >> level) + 1};
}

int TilePyramid::topLevel() const {
    int level = 0;
    while (std::max(sizeAt(level).width, sizeAt(level).height) > side) {
        ++level;
    }
    return level;
}

int TilePyramid::firstWholeLevel() const {
    int level = 0;
    while (pixelCount(sizeAt(level)) > mostWholePixels ||
           std::max(sizeAt(level).width, sizeAt(level).height) > longestWholeSide) {
        ++level;
    }
    return level;
}

std::string TilePyramid::tileName(int level, cv::Point tile) const {
    const cv::Rect area = tileRect(*this, level, tile);
    const cv::Rect region =
        cv::Rect(area.tl() * (1 << level), area.size() * (1 << level)) & cv::Rect({}, size);
    return fmt::format("{},{},{},{}/{},{}/0/default.jpg", region.x, region.y, region.width, region.height,
                       area.width, area.height);
}

std::string TilePyramid::wholeName(int level) const {
    return fmt::format("full/{},{}/0/default.jpg", sizeAt(level).width, sizeAt(level).height);
}

void TilePyramid::write(const Path& folder, const StreamedImage& image, const Job& job) const {
    const PyramidWriter writer{*this, folder, image, job};
    const std::string xmp = xmpPacketOf(image.metadata);
    const int first = firstWholeLevel();
    cv::Mat whole(sizeAt(first), image.type);
    for (int level = first; level <= topLevel(); ++level) {
        whole = level == first ? whole : halved(whole);
        const int columns = (whole.cols + side - 1) / side;
        const int rows = (whole.rows + side - 1) / side;
        parallelFor(columns * rows, level == first ? job : job.silent(), [&](int index) {
            const cv::Point tile(index % columns, index / columns);
            cv::Mat part = whole(tileRect(*this, level, tile));
            if (level == first) {
                writer.writeTree(level, tile).copyTo(part);
            } else {
                writer.save(level, tile, part);
            }
        });
        const std::string bytes = encodeJpeg(whole, xmp);
        writeTileFile(folder / wholeName(level), bytes);
        if (level == first) {
            writeTileFile(folder / "full/max/0/default.jpg", bytes);
        }
    }
}

} // namespace npc
