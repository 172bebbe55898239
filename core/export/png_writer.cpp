#include "core/export/png_writer.hpp"

#include "core/formats/xmp.hpp"
#include "core/raster/tile_grid.hpp"
#include "core/support/error.hpp"
#include "core/support/system.hpp"
#include "core/support/translation.hpp"

#include <zlib.h>

#include <bit>

namespace npc {
namespace {

using namespace std::string_literals;

std::string bigEndian(std::uint64_t value) {
    return {static_cast<char>(value >> 24), static_cast<char>(value >> 16), static_cast<char>(value >> 8),
            static_cast<char>(value)};
}

const Bytef* bytesOf(const std::string& text) {
    return reinterpret_cast<const Bytef*>(text.data());
}

std::string chunk(const char* type, const std::string& content) {
    const std::string typed = type + content;
    return bigEndian(content.size()) + typed + bigEndian(crc32_z(0, bytesOf(typed), typed.size()));
}

/// Not compressed, and with no language.
std::string utf8Chunk(const std::string& key, const std::string& text) {
    return chunk("iTXt", key + std::string(5, '\0') + text);
}

std::string headerOf(const StreamedImage& image) {
    const char bits = CV_MAT_DEPTH(image.type) == CV_8U ? 8 : 16;
    const char colourType = !image.palette.empty() ? '\3' : CV_MAT_CN(image.type) == 3 ? '\2' : '\0';
    std::string header =
        "\x89PNG\r\n\x1a\n" + chunk("IHDR", bigEndian(image.size.width) + bigEndian(image.size.height) +
                                                bits + colourType + "\0\0\0"s);
    if (const std::string& profile = image.colourProfile; !profile.empty()) {
        uLongf length = compressBound(profile.size());
        std::string packed(length, '\0');
        if (compress(reinterpret_cast<Bytef*>(packed.data()), &length, bytesOf(profile), profile.size()) !=
            Z_OK) {
            throw std::bad_alloc();
        }
        header += chunk("iCCP", "ICC profile\0\0"s + packed.substr(0, length));
    }
    std::string palette;
    for (const Colour colour : image.palette) {
        palette += bigEndian(colour).substr(1);
    }
    if (!palette.empty()) {
        header += chunk("PLTE", palette);
    }
    if (image.pixelsPerInch) {
        const double perMetre = *image.pixelsPerInch / 0.0254;
        header += chunk("pHYs", bigEndian(std::llround(perMetre)) +
                                    bigEndian(std::llround(perMetre * image.pixelAspect)) + '\1');
    }
    for (const auto& [key, text] : image.metadata) {
        const bool isAscii = std::ranges::all_of(text, [](unsigned char c) { return c > 0 && c < 128; });
        header +=
            isAscii ? chunk("tEXt", std::string(key).append(1, '\0').append(text)) : utf8Chunk(key, text);
    }
    return header + utf8Chunk("XML:com.adobe.xmp", xmpPacketOf(image.metadata));
}

/// The rows as PNG wants them: big-endian, each after the number of its filter.
std::string filteredRows(cv::Mat strip, bool indexed) {
    if (strip.depth() == CV_16U && std::endian::native == std::endian::little) {
        for (std::uint16_t& value : std::span(strip.ptr<std::uint16_t>(), strip.total() * strip.channels())) {
            value = static_cast<std::uint16_t>(value << 8 | value >> 8);
        }
    }
    const std::size_t pixelBytes = strip.elemSize();
    const std::size_t rowBytes = strip.cols * pixelBytes;
    std::string rows((rowBytes + 1) * strip.rows, '\0');
    for (int y = 0; y < strip.rows; ++y) {
        const char* in = strip.ptr<char>(y);
        char* out = &rows[y * (rowBytes + 1)];
        // Photographs shrink as differences from the left neighbour; class ids are runs already.
        *out++ = indexed ? '\0' : '\1';
        std::copy_n(in, rowBytes, out);
        for (std::size_t x = pixelBytes; !indexed && x < rowBytes; ++x) {
            out[x] = static_cast<char>(in[x] - in[x - pixelBytes]);
        }
    }
    return rows;
}

/// Ends on a byte boundary, so that the pieces join into one stream.
std::string deflated(std::string& rows, bool last) {
    z_stream stream{};
    if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, -MAX_WBITS, MAX_MEM_LEVEL, Z_RLE) != Z_OK) {
        throw std::bad_alloc();
    }
    std::string packed(deflateBound(&stream, rows.size()) + 16, '\0');
    stream.next_in = reinterpret_cast<Bytef*>(rows.data());
    stream.avail_in = static_cast<uInt>(rows.size());
    stream.next_out = reinterpret_cast<Bytef*>(packed.data());
    stream.avail_out = static_cast<uInt>(packed.size());
    const int status = deflate(&stream, last ? Z_FINISH : Z_SYNC_FLUSH);
    packed.resize(stream.total_out);
    deflateEnd(&stream);
    if (status != (last ? Z_STREAM_END : Z_OK)) {
        throw std::runtime_error(translated("the image could not be compressed"));
    }
    return packed;
}

} // namespace

void writePng(const AtomicFile& output, const StreamedImage& image, const Job& job) {
    if (CV_MAT_DEPTH(image.type) != CV_8U && CV_MAT_DEPTH(image.type) != CV_16U) {
        output.fail(translated("PNG cannot hold signed or fractional values; use .tif"));
    }
    const File file(output.temporary(), File::Mode::OpenOrCreate);
    std::uint64_t written = 0;
    const auto append = [&](const std::string& bytes) {
        try {
            file.write(written, bytes.data(), bytes.size());
        } catch (const FileError& error) {
            output.fail(error.cause());
        }
        written += bytes.size();
    };
    append(headerOf(image) + chunk("IDAT", "\x78\x01"));
    const int strips = TileGrid(image.size).rows();
    uLong checksum = adler32(0, nullptr, 0);
    makeInParallelUseInOrder(strips, job, [&](int row) {
        std::string rows = filteredRows(image.strip(row), !image.palette.empty());
        const uLong sum = adler32_z(1, bytesOf(rows), rows.size());
        return [&, sum, length = rows.size(), data = chunk("IDAT", deflated(rows, row + 1 == strips))] {
            append(data);
            checksum = adler32_combine(checksum, sum, static_cast<z_off_t>(length));
        };
    });
    append(chunk("IDAT", bigEndian(checksum)) + chunk("IEND", ""));
}

} // namespace npc
