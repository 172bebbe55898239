#include "core/formats/plain_array.hpp"

#include "core/formats/file_format.hpp"
#include "core/formats/gdal_access.hpp"
#include "core/support/system.hpp"

#include <cpl_vsi.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <numeric>

namespace npc {
namespace {

template <typename Stored>
double sampleAt(const std::uint8_t* bytes, bool swapped) {
    std::array<std::uint8_t, sizeof(Stored)> own{};
    swapped ? std::reverse_copy(bytes, bytes + own.size(), own.begin())
            : std::copy_n(bytes, own.size(), own.begin());
    return static_cast<double>(std::bit_cast<Stored>(own));
}

/// Calls `visit` with a zero of the stored type.
void visitStored(const ArrayLayout& layout, const auto& visit) {
    const auto bySize = [&](auto one, auto two, auto four, auto eight) {
        layout.sampleBytes == 1   ? visit(one)
        : layout.sampleBytes == 2 ? visit(two)
        : layout.sampleBytes == 4 ? visit(four)
                                  : visit(eight);
    };
    if (layout.kind == SampleFormat::Kind::Float) {
        bySize(std::uint8_t{}, cv::float16_t(), float{}, double{});
    } else if (layout.kind == SampleFormat::Kind::Signed) {
        bySize(std::int8_t{}, std::int16_t{}, std::int32_t{}, std::int64_t{});
    } else {
        bySize(std::uint8_t{}, std::uint16_t{}, std::uint32_t{}, std::uint64_t{});
    }
}

/// The wanted places along one axis.
struct ArrayAxis {
    std::vector<int> indices;
    std::uint64_t stride = 0;     ///< In the file, in bytes.
    std::size_t targetStride = 0; ///< In samples, from one wanted place to the next.

    std::uint64_t start() const { return indices.front() * stride; }
    std::uint64_t reach() const { return (indices.back() - indices.front()) * stride; }
};

std::vector<int> indicesIn(cv::Range range) {
    std::vector<int> indices(range.size());
    std::iota(indices.begin(), indices.end(), range.start);
    return indices;
}

void copyRun(const ArrayLayout& layout, const ArrayAxis& axis, const std::uint8_t* from, cv::Mat& stacked,
             std::size_t first) {
    const bool swapped = layout.bigEndian != (std::endian::native == std::endian::big);
    visitStored(layout, [&]<typename Stored>(Stored) {
        visitDepth(stacked.depth(), [&]<typename Sample>(Sample) {
            Sample* to = stacked.ptr<Sample>() + first;
            for (const int index : axis.indices) {
                *to = static_cast<Sample>(
                    sampleAt<Stored>(from + (index - axis.indices.front()) * axis.stride, swapped));
                to += axis.targetStride;
            }
        });
    });
}

class ArrayRows final : public RowSource {
public:
    ArrayRows(const ImagePlane& plane, const ArrayLayout& layout, bool gzipped)
        : layout_(layout), bytes_(bytesOfFile(plane.file, gzipped)) {}

    void read(cv::Range rows, const std::vector<int>& channels, cv::Mat& stacked) override {
        readArray(layout_, bytes_, rows, channels, stacked);
    }

private:
    ArrayLayout layout_;
    ByteReader bytes_;
};

} // namespace

void readArray(const ArrayLayout& layout, const ByteReader& bytes, cv::Range rows,
               const std::vector<int>& channels, cv::Mat& stacked) {
    const std::size_t width = stacked.cols;
    const std::size_t channelSamples = width * rows.size();
    const bool native = layout.bigEndian == (std::endian::native == std::endian::big) &&
                        layout.format() == SampleFormat::ofDepth(stacked.depth());
    if (native && layout.across == stacked.elemSize() && layout.down == width * layout.across) {
        for (std::size_t i = 0; i < channels.size(); ++i) {
            bytes(layout.offset + channels[i] * layout.betweenChannels + rows.start * layout.down,
                  stacked.ptr(static_cast<int>(i) * rows.size()), channelSamples * layout.across);
        }
        return;
    }
    std::array<ArrayAxis, 3> axes{{{channels, layout.betweenChannels, channelSamples},
                                   {indicesIn(rows), layout.down, width},
                                   {indicesIn({0, stacked.cols}), layout.across, 1}}};
    std::ranges::stable_sort(axes, std::greater(), [](const ArrayAxis& axis) {
        return axis.indices.size() == 1 ? UINT64_MAX : axis.stride;
    });
    const auto& [outer, middle, inner] = axes;
    constexpr std::uint64_t mostAtOnce = std::uint64_t{16} << 20;
    const bool together = middle.reach() + inner.reach() < mostAtOnce;
    std::vector<std::uint8_t> buffer((together ? middle.reach() : 0) + inner.reach() + layout.sampleBytes);
    for (std::size_t i = 0; i < outer.indices.size(); ++i) {
        const std::uint64_t start = layout.offset + outer.indices[i] * outer.stride + inner.start();
        for (std::size_t j = 0; j < middle.indices.size(); ++j) {
            const std::uint64_t place = middle.indices[j] * middle.stride;
            if (!together || j == 0) {
                bytes(start + place, buffer.data(), buffer.size());
            }
            copyRun(layout, inner, buffer.data() + (together ? place - middle.start() : 0), stacked,
                    i * outer.targetStride + j * middle.targetStride);
        }
    }
}

void readAsArray(ImagePlane& plane, const ArrayLayout& layout, bool gzipped) {
    plane.decoder = decodedBy<ArrayRows>(layout, gzipped);
}

ByteReader bytesIn(const std::vector<std::uint8_t>& slab) {
    return [&slab](std::uint64_t offset, void* data, std::size_t size) {
        std::memcpy(data, &slab[offset], size);
    };
}

ByteReader bytesOfFile(const Path& file, bool gzipped) {
    if (!gzipped) {
        return [opened = std::make_shared<const File>(file, File::Mode::Read)](
                   std::uint64_t offset, void* data, std::size_t size) { opened->read(offset, data, size); };
    }
    prepareGdal();
    VSILFILE* handle = VSIFOpenL(("/vsigzip/" + gdalPath(file)).c_str(), "rb");
    if (handle == nullptr) {
        refuseUndecodable(file, "");
    }
    return [file, opened = std::shared_ptr<VSILFILE>(handle, &VSIFCloseL)](std::uint64_t offset, void* data,
                                                                           std::size_t size) {
        const GdalMessages messages;
        if (VSIFSeekL(opened.get(), offset, SEEK_SET) != 0 ||
            VSIFReadL(data, 1, size, opened.get()) != size || !messages.error().empty()) {
            refuseUndecodable(file, messages.error());
        }
    };
}

} // namespace npc
