#include "core/formats/gdal_rows.hpp"

#include "core/formats/file_format.hpp"
#include "core/formats/open_plane.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"

#include <algorithm>
#include <span>

namespace npc {
namespace {

class GdalRows final : public RowSource {
public:
    explicit GdalRows(const ImagePlane& plane) : plane_(plane), dataset_(openPlane(plane)) {
        if (cv::Size(GDALGetRasterXSize(dataset_.get()), GDALGetRasterYSize(dataset_.get())) !=
            plane.storedSize) {
            throw FileError(plane.file, translated("the file changed while it was open"));
        }
        int blockWidth = 0;
        GDALGetBlockSize(GDALGetRasterBand(dataset_.get(), 1), &blockWidth, &blockHeight_);
    }

    int blockHeight() const override { return blockHeight_; }

    void read(cv::Range rows, const std::vector<int>& channels, cv::Mat& stacked) override {
        const GdalMessages messages;
        const int width = stacked.cols;
        std::vector<int> numbers = channels;
        const bool withMask = numbers.back() == maskChannel;
        std::erase(numbers, maskChannel);
        std::ranges::for_each(numbers, [](int& number) { ++number; });
        const int count = static_cast<int>(numbers.size());
        const GDALDataType type = gdalTypeOf(stacked.depth());
        CPLErr status =
            GDALDatasetRasterIO(dataset_.get(), GF_Read, 0, rows.start, width, rows.size(), stacked.data,
                                width, rows.size(), type, count, numbers.data(), 0, 0, 0);
        if (withMask && status == CE_None) {
            status = GDALRasterIO(GDALGetMaskBand(GDALGetRasterBand(dataset_.get(), 1)), GF_Read, 0,
                                  rows.start, width, rows.size(), stacked.ptr(count * rows.size()), width,
                                  rows.size(), type, 0, 0);
        }
        if (status != CE_None || !messages.damage().empty() || !messages.error().empty()) {
            refuseUndecodable(plane_.file, messages.error().empty() ? messages.damage() : messages.error());
        }
        std::ranges::for_each(messages.remarks(),
                              [this](const std::string& remark) { plane_.remarks->add(remark); });
        if (plane_.swappedByGdal) {
            GDALSwapWordsEx(stacked.data, 2, stacked.total(), 2);
        }
        if (plane_.stored.kind == SampleFormat::Kind::Signed && plane_.stored.bits != 16 &&
            plane_.stored.bits < 32) {
            extendSign(stacked);
        }
    }

private:
    /// GDAL hands over signed bytes, and signed values of odd widths, as if they were unsigned.
    void extendSign(cv::Mat& values) const {
        const std::int64_t half = std::int64_t{1} << (plane_.stored.bits - 1);
        visitDepth(values.depth(), [&]<typename Sample>(Sample) {
            for (Sample& value : std::span(values.ptr<Sample>(), values.total())) {
                const auto whole = static_cast<std::int64_t>(value);
                value = static_cast<Sample>(whole >= half ? whole - 2 * half : whole);
            }
        });
    }

    const ImagePlane& plane_;
    Dataset dataset_;
    int blockHeight_ = 1;
};

} // namespace

std::unique_ptr<RowSource> gdalRowsOf(const ImagePlane& plane) {
    return std::make_unique<GdalRows>(plane);
}

} // namespace npc
