#include "core/export/image_writer.hpp"

#include "core/export/png_writer.hpp"
#include "core/export/tiff_writer.hpp"
#include "core/raster/tile_grid.hpp"
#include "core/support/error.hpp"

#include <condition_variable>
#include <mutex>

namespace npc {

cv::Mat StreamedImage::strip(int row) const {
    const TileGrid grid(size);
    const cv::Rect area = grid.strip(row);
    cv::Mat values(area.size(), type);
    for (const int index : grid.touching(area)) {
        const cv::Mat tile = pixels(grid.rect(index));
        CV_Assert(tile.type() == type);
        tile.copyTo(values(grid.rect(index) - area.tl()));
    }
    return values;
}

void requireImageName(const Path& file) {
    const std::string extension = extensionOf(file);
    if (extension != ".png" && extension != ".tif" && extension != ".tiff") {
        throw FileError(file, "an image's name must end in .png or .tif");
    }
}

void writeImage(const Path& file, const StreamedImage& image, const Job& job) {
    requireImageName(file);
    AtomicFile output(file);
    if (extensionOf(file) == ".png") {
        writePng(output, image, job);
    } else {
        writeTiff(output, image, job);
    }
    job.throwIfCancelled();
    output.commit();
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
