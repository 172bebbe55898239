#include "core/export/image_writer.hpp"

#include "core/export/png_writer.hpp"
#include "core/export/tiff_writer.hpp"
#include "core/page/orientation.hpp"
#include "core/raster/tile_grid.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"

#include <condition_variable>
#include <mutex>

namespace npc {

cv::Mat StreamedImage::strip(int row) const {
    const TileGrid grid(size);
    return grid.assemble(grid.strip(row), type, [&](int index) { return pixels(grid.rect(index)); });
}

StreamedImage cropped(StreamedImage image, const std::optional<cv::Rect>& region) {
    if (region) {
        image.size = region->size();
        image.pixels = [whole = image.pixels, origin = region->tl()](cv::Rect area) {
            return whole(area + origin);
        };
        image.metadata["NPC_REGION"] = std::to_string(region->x) + "," + std::to_string(region->y);
    }
    return image;
}

StreamedImage turned(StreamedImage image, int quarterTurns, bool mirrored) {
    constexpr std::array tags{1, 6, 3, 8};
    Orientation turn = Orientation::fromTag(tags.at(quarterTurns));
    (turn.transpose ? turn.mirrorY : turn.mirrorX) ^= mirrored;
    if (turn != Orientation()) {
        image.pixels = [plain = image.pixels, size = image.size, turn](cv::Rect area) {
            const cv::Rect unswapped = Orientation{.transpose = turn.transpose}.uprightRect(area, {});
            return turn.upright(plain(Orientation{turn.mirrorX, turn.mirrorY}.uprightRect(unswapped, size)));
        };
        image.size = turn.uprightSize(image.size);
        if (turn.transpose && image.pixelsPerInch) {
            *image.pixelsPerInch *= image.pixelAspect;
            image.pixelAspect = 1 / image.pixelAspect;
        }
        image.metadata["NPC_TURNED"] = std::to_string(90 * quarterTurns) + (mirrored ? ",mirrored" : "");
    }
    return image;
}

namespace {

/// `left` up to `end`, and `right` from `start` on, with its origin at `origin`. White lies between.
StreamedImage joined(StreamedImage left, const StreamedImage& right, int end, int start, int origin) {
    left.size.width = origin + right.size.width;
    left.pixels = [ofLeft = left.pixels, right, end, start, origin](cv::Rect area) {
        cv::Mat pixels(area.size(), right.type, cv::Scalar::all(255));
        if (const cv::Rect part = area & cv::Rect(0, 0, end, right.size.height); !part.empty()) {
            ofLeft(part).copyTo(pixels(part - area.tl()));
        }
        if (const cv::Rect part = area & cv::Rect(start, 0, area.br().x, right.size.height); !part.empty()) {
            right.pixels(part - cv::Point(origin, 0)).copyTo(pixels(part - area.tl()));
        }
        return pixels;
    };
    return left;
}

int gapFor(cv::Size size) {
    return std::max(2, size.width / 400);
}

} // namespace

StreamedImage sideBySide(StreamedImage left, const StreamedImage& right) {
    const int start = right.size.width + 2 * gapFor(right.size);
    return joined(std::move(left), right, right.size.width, start, start);
}

StreamedImage swiped(StreamedImage left, const StreamedImage& right, double share) {
    const int line = cvRound(std::clamp(share, 0.0, 1.0) * right.size.width);
    return joined(std::move(left), right, line, line + (line > 0 ? gapFor(right.size) : 0), 0);
}

bool isImageName(const Path& file) {
    const std::string extension = extensionOf(file);
    return extension == ".png" || extension == ".tif" || extension == ".tiff";
}

void requireImageName(const Path& file) {
    if (!isImageName(file)) {
        throw FileError(file, translated("an image's name must end in .png or .tif"));
    }
}

std::unique_ptr<AtomicFile> writeImageAside(const Path& file, const StreamedImage& image, const Job& job) {
    requireImageName(file);
    auto output = std::make_unique<AtomicFile>(file);
    // A strip of a wide page may take many seconds, so each tile is a point of cancellation.
    StreamedImage stoppable = image;
    stoppable.pixels = [&](cv::Rect area) {
        job.throwIfCancelled();
        return image.pixels(area);
    };
    (extensionOf(file) == ".png" ? writePng : writeTiff)(*output, stoppable, job);
    job.throwIfCancelled();
    return output;
}

void writeImage(const Path& file, const StreamedImage& image, const Job& job) {
    writeImageAside(file, image, job)->commit();
}

void makeInParallelUseInOrder(int count, const Job& job,
                              const std::function<std::function<void()>(int)>& make) {
    std::mutex mutex;
    std::condition_variable turnChanged;
    int turn = 0;
    bool failed = false;
    parallelFor(count, [&](int index) {
        try {
            job.throwIfCancelled();
            const std::function<void()> use = make(index);
            std::unique_lock lock(mutex);
            turnChanged.wait(lock, [&] { return turn == index || failed; });
            if (!failed) {
                use();
                job.report(static_cast<double>(++turn) / count);
            }
        } catch (...) {
            const std::scoped_lock lock(mutex);
            failed = true;
            turnChanged.notify_all();
            throw;
        }
        turnChanged.notify_all();
    });
}

} // namespace npc
