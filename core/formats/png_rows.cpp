#include "core/formats/png_rows.hpp"

#include "core/formats/gdal_rows.hpp"
#include "core/support/bytes.hpp"
#include "core/support/system.hpp"

#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

namespace npc {
namespace {

struct UnusualPng : std::exception {};

void expectOfPng(bool usual) {
    if (!usual) {
        throw UnusualPng();
    }
}

std::uint8_t paethOf(int left, int above, int corner) {
    const int toLeft = std::abs(above - corner);
    const int toAbove = std::abs(left - corner);
    const int nearer = toLeft <= toAbove ? left : above;
    return static_cast<std::uint8_t>(
        std::min(toLeft, toAbove) <= std::abs(left + above - 2 * corner) ? nearer : corner);
}

/// Makes differences from the left into values. Labels are mostly runs, whose differences are 0.
void sumUp(std::uint8_t* row, std::ptrdiff_t length) {
    static constexpr std::array<std::uint8_t, 1024> none{};
    constexpr std::ptrdiff_t step = 16;
    std::uint8_t value = 0;
    const auto fillsRun = [&](std::ptrdiff_t start, std::ptrdiff_t count) {
        const bool run = start + count <= length && std::memcmp(row + start, none.data(), count) == 0;
        if (run && value != 0) {
            std::fill_n(row + start, count, value);
        }
        return run;
    };
    for (std::ptrdiff_t start = 0; start < length; start += step) {
        if (start % std::ssize(none) == 0 && fillsRun(start, std::ssize(none))) {
            start += std::ssize(none) - step;
        } else if (!fillsRun(start, step)) {
            for (std::ptrdiff_t at = start; at < std::min(length, start + step); ++at) {
                row[at] = value += row[at];
            }
        }
    }
}

/// Both rows have a pixel of zeros before them.
void unfilter(int filter, std::uint8_t* row, const std::uint8_t* above, std::ptrdiff_t length,
              int pixelBytes) {
    const auto add = [=](const auto& prediction) {
        for (std::ptrdiff_t at = 0; at < length; ++at) {
            row[at] += prediction(at);
        }
    };
    switch (filter) {
    case 1:
        if (pixelBytes == 1) {
            sumUp(row, length);
            return;
        }
        return add([=](std::ptrdiff_t at) { return row[at - pixelBytes]; });
    case 2:
        return add([=](std::ptrdiff_t at) { return above[at]; });
    case 3:
        return add([=](std::ptrdiff_t at) { return (row[at - pixelBytes] + above[at]) / 2; });
    case 4:
        return add([=](std::ptrdiff_t at) {
            return paethOf(row[at - pixelBytes], above[at], above[at - pixelBytes]);
        });
    default:
        expectOfPng(filter == 0);
    }
}

/// The inflated content of the IDAT chunks.
class PngStream {
public:
    explicit PngStream(const Path& file) : file_(file, File::Mode::Read), size_(file_.size()) {
        isal_inflate_init(&state_);
        state_.crc_flag = ISAL_ZLIB;
    }

    std::string bytesAt(std::uint64_t offset, std::size_t length) const {
        expectOfPng(offset + length <= size_);
        std::string bytes(length, '\0');
        file_.read(offset, bytes.data(), length);
        return bytes;
    }

    void read(std::uint8_t* out, std::size_t length) { expectOfPng(inflate(out, length) == length); }

    /// Checks the sums at the end.
    void finish() {
        std::uint8_t surplus = 0;
        expectOfPng(inflate(&surplus, 1) == 0 && leftInChunk_ == 0);
    }

private:
    std::size_t inflate(std::uint8_t* out, std::size_t length) {
        state_.next_out = out;
        state_.avail_out = static_cast<std::uint32_t>(length);
        while (state_.avail_out > 0 && state_.block_state != ISAL_BLOCK_FINISH) {
            if (state_.avail_in == 0) {
                refill();
            }
            const std::pair before(state_.avail_in, state_.avail_out);
            expectOfPng(isal_inflate(&state_) == ISAL_DECOMP_OK);
            expectOfPng(before != std::pair(state_.avail_in, state_.avail_out) ||
                        state_.block_state == ISAL_BLOCK_FINISH);
        }
        return length - state_.avail_out;
    }

    void refill() {
        constexpr std::size_t enough = 1 << 17;
        packed_.clear();
        while (packed_.size() < enough && (leftInChunk_ > 0 || enterChunk())) {
            const std::string piece = bytesAt(position_, std::min<std::uint64_t>(leftInChunk_, enough));
            checksum_ =
                crc32_gzip_refl(checksum_, reinterpret_cast<const std::uint8_t*>(piece.data()), piece.size());
            packed_ += piece;
            position_ += piece.size();
            leftInChunk_ -= piece.size();
            if (leftInChunk_ == 0) {
                expectOfPng(integerAt(bytesAt(position_, 4), 0, 4) == checksum_);
                position_ += 4;
            }
        }
        state_.next_in = reinterpret_cast<std::uint8_t*>(packed_.data());
        state_.avail_in = static_cast<std::uint32_t>(packed_.size());
    }

    /// False after the last IDAT.
    bool enterChunk() {
        for (;;) {
            const std::string head = bytesAt(position_, 8);
            const std::uint64_t length = integerAt(head, 0, 4);
            if (head.ends_with("IDAT")) {
                started_ = true;
                checksum_ = crc32_gzip_refl(0, reinterpret_cast<const std::uint8_t*>(&head[4]), 4);
                position_ += 8;
                leftInChunk_ = length;
                return true;
            }
            if (started_) {
                return false;
            }
            position_ += 12 + length;
        }
    }

    File file_;
    std::uint64_t size_;
    std::uint64_t position_ = 8;
    std::uint64_t leftInChunk_ = 0;
    std::uint32_t checksum_ = 0;
    bool started_ = false;
    std::string packed_;
    inflate_state state_{};
};

class PngRows final : public RowSource {
public:
    explicit PngRows(const ImagePlane& plane) : plane_(plane), stream_(plane.file) {}

    void read(cv::Range rows, const std::vector<int>& channels, cv::Mat& stacked) override {
        try {
            if (!ofGdal_) {
                readOurselves(rows, channels, stacked);
                return;
            }
        } catch (const UnusualPng&) {
            ofGdal_ = gdalRowsOf(plane_);
        }
        ofGdal_->read(rows, channels, stacked);
    }

private:
    void start(int sampleBytes) {
        constexpr std::array samplesOfType{1, 0, 3, 1, 2, 0, 4};
        const std::string header = stream_.bytesAt(16, 13);
        const std::uint64_t type = integerAt(header, 9, 1);
        expectOfPng(cv::Size2l(integerAt(header, 0, 4), integerAt(header, 4, 4)) ==
                        cv::Size2l(plane_.storedSize) &&
                    header[8] == 8 * sampleBytes && type < samplesOfType.size() && header[12] == 0);
        pixelBytes_ = samplesOfType[type] * sampleBytes;
        row_.resize(static_cast<std::size_t>(pixelBytes_) * (plane_.storedSize.width + 1));
        above_ = row_;
    }

    void readOurselves(cv::Range rows, const std::vector<int>& channels, cv::Mat& stacked) {
        const int sampleBytes = static_cast<int>(stacked.elemSize());
        if (nextRow_ == 0) {
            start(sampleBytes);
        }
        expectOfPng(rows.start == nextRow_ && channels.front() >= 0 &&
                    channels.back() < pixelBytes_ / sampleBytes);
        for (; nextRow_ < rows.end; ++nextRow_) {
            std::swap(row_, above_);
            std::uint8_t* row = &row_[pixelBytes_];
            const std::ptrdiff_t length = std::ssize(row_) - pixelBytes_;
            stream_.read(row - 1, length + 1);
            unfilter(std::exchange(row[-1], 0), row, &above_[pixelBytes_], length, pixelBytes_);
            for (int y = nextRow_ - rows.start; const int channel : channels) {
                copyChannel(row + channel * sampleBytes, stacked.row(std::exchange(y, y + rows.size())));
            }
        }
        if (nextRow_ == plane_.storedSize.height) {
            stream_.finish();
        }
    }

    void copyChannel(const std::uint8_t* first, cv::Mat out) const {
        const std::ptrdiff_t step = pixelBytes_;
        if (step == 1) {
            std::copy_n(first, out.cols, out.data);
        } else if (out.elemSize() == 1) {
            std::generate_n(out.data, out.cols, [&] { return *std::exchange(first, first + step); });
        } else {
            std::generate_n(out.ptr<std::uint16_t>(), out.cols, [&] {
                const std::uint8_t* bytes = std::exchange(first, first + step);
                return static_cast<std::uint16_t>(bytes[0] << 8 | bytes[1]);
            });
        }
    }

    const ImagePlane& plane_;
    PngStream stream_;
    std::unique_ptr<RowSource> ofGdal_;
    int pixelBytes_ = 0;
    int nextRow_ = 0;
    std::vector<std::uint8_t> row_;
    std::vector<std::uint8_t> above_;
};

} // namespace

std::unique_ptr<RowSource> pngRowsOf(const ImagePlane& plane) {
    return std::make_unique<PngRows>(plane);
}

} // namespace npc
