#include "core/formats/bmp.hpp"

#include "core/formats/colour_profile.hpp"
#include "core/formats/file_format.hpp"
#include "core/formats/image_file.hpp"
#include "core/formats/row_source.hpp"
#include "core/support/bytes.hpp"
#include "core/support/system.hpp"
#include "core/support/translation.hpp"

#include <bit>

namespace npc {
namespace {

struct BmpLayout {
    std::uint64_t offset = 0;
    std::uint64_t rowBytes = 0;
    int bits = 0;
    bool runLength = false;
    bool topDown = false;
    std::array<std::uint32_t, 4> masks{}; ///< Red, green, blue and alpha.
};

/// Palette indices, from the first stored row on.
cv::Mat1b unpackedRuns(const Path& file, std::string_view runs, cv::Size size, int bits) {
    cv::Mat1b indices = cv::Mat1b::zeros(size);
    std::size_t at = 0;
    const auto next = [&] {
        if (at >= runs.size()) {
            refuseTruncated(file);
        }
        return static_cast<int>(static_cast<std::uint8_t>(runs[at++]));
    };
    for (cv::Point pen; pen.y < size.height;) {
        const auto put = [&](int byte, int place) {
            if (pen.x < size.width) {
                indices(pen.y, pen.x++) = static_cast<std::uint8_t>(bits == 8        ? byte
                                                                    : place % 2 == 0 ? byte >> 4
                                                                                     : byte & 15);
            }
        };
        const int count = next();
        int value = next();
        if (count > 0) {
            for (int place = 0; place < count; ++place) {
                put(value, place);
            }
        } else if (value == 0) {
            pen = {0, pen.y + 1};
        } else if (value == 1) {
            break;
        } else if (value == 2) {
            pen.x = std::min(pen.x + next(), size.width);
            pen.y += next();
        } else {
            for (int place = 0, literal = value; place < literal; ++place) {
                value = bits == 8 || place % 2 == 0 ? next() : value;
                put(value, place);
            }
            at += at % 2;
        }
    }
    return indices;
}

class BmpRows final : public RowSource {
public:
    BmpRows(const ImagePlane& plane, const BmpLayout& layout)
        : height_(plane.storedSize.height), layout_(layout), file_(plane.file, File::Mode::Read) {
        if (layout.runLength) {
            std::string runs(file_.size() - std::min(layout.offset, file_.size()), '\0');
            file_.read(layout.offset, runs.data(), runs.size());
            unpacked_ = unpackedRuns(plane.file, runs, plane.storedSize, layout.bits);
        }
    }

    void read(cv::Range rows, const std::vector<int>& channels, cv::Mat& stacked) override {
        std::string row(layout_.rowBytes, '\0');
        for (int y = rows.start; y < rows.end; ++y) {
            const int stored = layout_.topDown ? y : height_ - 1 - y;
            if (layout_.runLength) {
                unpacked_.row(stored).copyTo(stacked.row(y - rows.start));
                continue;
            }
            file_.read(layout_.offset + stored * layout_.rowBytes, row.data(), row.size());
            for (int i = 0; i < std::ssize(channels); ++i) {
                std::uint8_t* values = stacked.ptr(i * rows.size() + y - rows.start);
                for (int x = 0; x < stacked.cols; ++x) {
                    values[x] = valueAt(row, x, layout_.masks.at(channels[i]));
                }
            }
        }
    }

private:
    std::uint8_t valueAt(std::string_view row, std::size_t x, std::uint32_t mask) const {
        const std::size_t bits = layout_.bits;
        if (bits <= 8) {
            return static_cast<std::uint8_t>(integerAt(row, x * bits / 8, 1) >> (8 - bits - x * bits % 8) &
                                             ((1U << bits) - 1));
        }
        return mask == 0
                   ? 0
                   : static_cast<std::uint8_t>(
                         ((integerAt(row, x * bits / 8, bits / 8, false) & mask) * 255 + mask / 2) / mask);
    }

    int height_;
    BmpLayout layout_;
    File file_;
    cv::Mat1b unpacked_;
};

} // namespace

std::vector<ImagePlane> listBmpPlanes(const Path& file, const ReadingChoices& /*choices*/) {
    constexpr std::uint64_t fileHeader = 14;
    const File input(file, File::Mode::Read);
    std::string start(std::min<std::uint64_t>(input.size(), 2048), '\0');
    input.read(0, start.data(), start.size());
    const auto field = [&](std::size_t offset, std::size_t length = 4) {
        return integerAt(start, offset, length, false);
    };
    const std::uint64_t header = field(fileHeader);
    ImagePlane plane;
    if (header >= 40) {
        plane.setResolution(static_cast<double>(field(38)) * 0.0254, static_cast<double>(field(42)) * 0.0254);
    }
    if (header != 52 && header != 56 && header != 108 && header != 124) {
        return {plane};
    }

    const std::int64_t width = static_cast<std::int32_t>(field(18));
    const std::int64_t height = static_cast<std::int32_t>(field(22));
    requireWithinLimits(file, width, std::abs(height), 1);
    plane.storedSize = {static_cast<int>(width), static_cast<int>(std::abs(height))};
    const int bits = static_cast<int>(field(28, 2));
    const std::uint64_t packing = field(30);
    const bool byMasks = (packing == 3 || packing == 6) && (bits == 16 || bits == 32);
    BmpLayout layout{
        field(10),
        static_cast<std::uint64_t>((width * bits + 31) / 32 * 4),
        bits,
        (packing == 1 && bits == 8) || (packing == 2 && bits == 4),
        height < 0,
        bits == 16 ? std::array{0x7c00U, 0x3e0U, 0x1fU, 0U} : std::array{0xff0000U, 0xff00U, 0xffU, 0U}};
    if ((bits != 24 && (bits > 32 || !std::has_single_bit(static_cast<unsigned>(bits)))) ||
        (packing != 0 && !byMasks && !layout.runLength)) {
        throw FileError(
            file, translated("this kind of BMP is not read; save it as TIFF or PNG in an image editor"));
    }
    for (std::size_t part = 0; byMasks && part < (header > 52 ? 4U : 3U); ++part) {
        layout.masks.at(part) = static_cast<std::uint32_t>(field(54 + 4 * part));
    }
    // Two bytes hold a run of 255 pixels at most.
    if (layout.offset + layout.rowBytes * plane.storedSize.height / (layout.runLength ? 256 : 1) >
        input.size()) {
        refuseTruncated(file);
    }

    plane.model = bits <= 8 ? ColourModel::Palette : ColourModel::Rgb;
    numberChannels(plane, 3);
    plane.alphaIndex = layout.masks[3] != 0 ? std::optional(3) : std::nullopt;
    for (std::size_t entry = fileHeader + header; bits <= 8 && plane.palette.size() < 256; entry += 4) {
        const bool listed = entry + 4 <= layout.offset;
        plane.palette.emplace_back(listed ? field(entry + 2, 1) : 0, listed ? field(entry + 1, 1) : 0,
                                   listed ? field(entry, 1) : 0, 255);
    }
    if (header == 124 && start.size() > 138 && start.substr(70, 4) == "DEBM" &&
        fileHeader + field(126) + field(130) <= input.size()) {
        std::string profile(field(130), '\0');
        input.read(fileHeader + field(126), profile.data(), profile.size());
        takeColourProfile(plane, profile);
    }
    plane.decoder = decodedBy<BmpRows>(layout);
    return {plane};
}

} // namespace npc
