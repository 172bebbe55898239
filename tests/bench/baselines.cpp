#include "tests/bench/baselines.hpp"

#include "core/formats/image_file.hpp"
#include "core/formats/open_plane.hpp"
#include "core/support/job.hpp"
#include "core/support/system.hpp"
#include "tests/bench/measure.hpp"

#include <opencv2/core.hpp>
#include <tiffio.h>

#include <numeric>

namespace npc::bench {
namespace {

/// Keeps the compiler from dropping work whose result nobody reads.
void use(const void* result) {
    asm volatile("" : : "r"(result) : "memory");
}

} // namespace

double lookupPass() {
    cv::Mat_<std::uint16_t> values(1080, 1920);
    cv::randu(values, 0, 256);
    std::vector<std::uint32_t> table(256);
    std::iota(table.begin(), table.end(), 0);
    std::vector<std::uint32_t> canvas(values.total());
    return typicalMilliseconds(200, [&] {
        std::transform(values[0], values[0] + canvas.size(), canvas.data(),
                       [colours = table.data()](std::uint16_t value) { return colours[value]; });
        use(canvas.data());
    });
}

double decodingOneBand(const Capture& capture) {
    return typicalMilliseconds(5, [&] {
        const Dataset dataset = openPlane(*describeImageFile(capture.band(0)).front());
        const cv::Mat values(capture.size, CV_16U);
        CV_Assert(GDALRasterIO(GDALGetRasterBand(dataset.get(), 1), GF_Read, 0, 0, values.cols, values.rows,
                               values.data, values.cols, values.rows, GDT_UInt16, 0, 0) == CE_None);
    });
}

double decodingWithLibtiff(const Capture& capture) {
    const auto decode = [&](int index) {
        const std::unique_ptr<TIFF, void (*)(TIFF*)> file(TIFFOpen(capture.band(index).c_str(), "r"),
                                                          TIFFClose);
        CV_Assert(file);
        std::vector<char> strip(TIFFStripSize(file.get()));
        for (std::uint32_t number = 0; number < TIFFNumberOfStrips(file.get()); ++number) {
            CV_Assert(TIFFReadEncodedStrip(file.get(), number, strip.data(), -1) > 0);
        }
    };
    return typicalMilliseconds(3, [&] { parallelFor(capture.bandCount, decode, 2); });
}

double countingBytes(const Capture& capture) {
    const auto count = [&](int index) {
        const File file(capture.band(index), File::Mode::Read);
        std::vector<std::uint16_t> chunk(1 << 17);
        std::vector<std::uint32_t> counts(1 << 16);
        for (std::uint64_t offset = 0, size = file.size(); offset + 2 * chunk.size() <= size;
             offset += 2 * chunk.size()) {
            file.read(offset, chunk.data(), 2 * chunk.size());
            for (const std::uint16_t value : chunk) {
                ++counts[value];
            }
        }
        use(counts.data());
    };
    return typicalMilliseconds(3, [&] { parallelFor(capture.bandCount, count, 2); });
}

} // namespace npc::bench
