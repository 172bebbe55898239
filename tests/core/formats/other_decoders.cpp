#include "tests/core/formats/other_decoders.hpp"

#include "tests/support/fixtures.hpp"

#include <opencv2/imgcodecs.hpp>
#include <openjpeg.h>
#include <tiffio.h>
#include <zlib.h>

#include <bit>
#include <regex>
#include <span>

namespace npc::test {
namespace {

using Channels = std::vector<cv::Mat>;

Channels withLuma(Channels rgb, bool whole) {
    if (cv::countNonZero(rgb[0] != rgb[1]) + cv::countNonZero(rgb[1] != rgb[2]) == 0) {
        return {rgb[0]};
    }
    cv::Mat_<double> luma = (19595 * rgb[0] + 38470 * rgb[1] + 7471 * rgb[2]) / 65536;
    std::ranges::for_each(std::span(luma[0], whole ? luma.total() : 0),
                          [](double& value) { value = std::floor(value + 0.5); });
    return {rgb[0], rgb[1], rgb[2], luma};
}

Channels splitAsDoubles(const cv::Mat& image) {
    cv::Mat wide;
    image.convertTo(wide, CV_64F);
    Channels channels;
    cv::split(wide, channels);
    return channels;
}

/// libtiff has put whole bytes into this machine's order; other widths are packed from the top bit.
double sampleAt(const std::vector<std::uint8_t>& bytes, std::size_t rowStart, std::size_t index, int bits,
                int format) {
    std::uint64_t raw = 0;
    if (bits % 8 == 0) {
        std::memcpy(&raw, &bytes.at(rowStart + index * bits / 8), bits / 8);
    }
    for (std::size_t bit = index * bits; bits % 8 != 0 && bit < (index + 1) * bits; ++bit) {
        raw = raw << 1 | (bytes[rowStart + bit / 8] >> (7 - bit % 8) & 1);
    }
    if (format == SAMPLEFORMAT_IEEEFP) {
        return bits == 64   ? std::bit_cast<double>(raw)
               : bits == 32 ? std::bit_cast<float>(static_cast<std::uint32_t>(raw))
                            : static_cast<float>(cv::float16_t::fromBits(static_cast<std::uint16_t>(raw)));
    }
    return format == SAMPLEFORMAT_INT
               ? static_cast<double>(static_cast<std::int64_t>(raw << (64 - bits)) >> (64 - bits))
               : static_cast<double>(raw);
}

template <typename Value = std::uint16_t>
Value field(TIFF* tiff, std::uint32_t tag) {
    Value value{};
    TIFFGetFieldDefaulted(tiff, tag, &value);
    return value;
}

Channels storedSamples(TIFF* tiff, cv::Size size) {
    const int count = field(tiff, TIFFTAG_SAMPLESPERPIXEL);
    const int bits = field(tiff, TIFFTAG_BITSPERSAMPLE);
    const int format = field(tiff, TIFFTAG_SAMPLEFORMAT);
    const int together = field(tiff, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE ? 1 : count;
    const bool tiled = TIFFIsTiled(tiff) != 0;
    const cv::Size piece(tiled ? field<int>(tiff, TIFFTAG_TILEWIDTH) : size.width,
                         tiled ? field<int>(tiff, TIFFTAG_TILELENGTH)
                               : static_cast<int>(std::min<std::uint32_t>(
                                     field<std::uint32_t>(tiff, TIFFTAG_ROWSPERSTRIP), size.height)));
    const std::size_t rowBytes = (piece.width * together * bits + 7) / 8;
    std::vector<std::uint8_t> bytes(rowBytes * piece.height);
    Channels channels(count);
    std::ranges::generate(channels, [&] { return cv::Mat(size, CV_64F); });
    std::uint32_t number = 0;
    for (int first = 0; first < count; first += together) {
        for (cv::Point at; at.y < size.height; at = at.x + piece.width < size.width
                                                        ? at + cv::Point(piece.width, 0)
                                                        : cv::Point(0, at.y + piece.height)) {
            EXPECT_GT((tiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip)(tiff, number++, bytes.data(),
                                                                           std::ssize(bytes)),
                      0);
            const cv::Rect area = cv::Rect(at, piece) & cv::Rect({}, size);
            for (int i = 0; i < area.area() * together; ++i) {
                const int y = i / together / area.width;
                const int inRow = i % (area.width * together);
                channels[first + i % together].at<double>(at.y + y, at.x + inRow / together) =
                    sampleAt(bytes, y * rowBytes, inRow, bits, format);
            }
        }
    }
    return channels;
}

Channels decodePage(TIFF* tiff, cv::Size size) {
    std::uint16_t photometric = PHOTOMETRIC_MINISBLACK;
    TIFFGetField(tiff, TIFFTAG_PHOTOMETRIC, &photometric);
    const bool whole = field(tiff, TIFFTAG_SAMPLEFORMAT) != SAMPLEFORMAT_IEEEFP;
    const double full = std::ldexp(1, field(tiff, TIFFTAG_BITSPERSAMPLE)) - 1;
    if (photometric == PHOTOMETRIC_CIELAB || photometric == PHOTOMETRIC_YCBCR) {
        cv::Mat rgba(size, CV_8UC4);
        TIFFReadRGBAImageOriented(tiff, size.width, size.height, rgba.ptr<std::uint32_t>(),
                                  ORIENTATION_TOPLEFT, 0);
        return withLuma(splitAsDoubles(rgba), true);
    }
    Channels stored = storedSamples(tiff, size);
    std::uint16_t extraCount = 0;
    const std::uint16_t* extras = nullptr;
    TIFFGetField(tiff, TIFFTAG_EXTRASAMPLES, &extraCount, &extras);
    for (int i = extraCount - 1, first = static_cast<int>(stored.size()) - extraCount; i >= 0; --i) {
        if (extras[i] != EXTRASAMPLE_UNSPECIFIED) {
            stored.erase(stored.begin() + first + i);
        }
    }
    if (photometric == PHOTOMETRIC_MINISWHITE) {
        return {full - stored[0]};
    }
    if (photometric == PHOTOMETRIC_MINISBLACK) {
        return stored;
    }
    std::array<const std::uint16_t*, 3> map{};
    TIFFGetField(tiff, TIFFTAG_COLORMAP, map.data(), &map[1], &map[2]);
    Channels rgb;
    for (int c = 0; c < 3; ++c) {
        cv::Mat_<double> values = stored[photometric == PHOTOMETRIC_PALETTE ? 0 : c].clone();
        for (int i = 0; photometric != PHOTOMETRIC_RGB && i < size.area(); ++i) {
            values(i) = std::floor(photometric == PHOTOMETRIC_PALETTE
                                       ? map[c][static_cast<int>(values(i))] / 257.0
                                       : (full - values(i)) * (full - stored[3].at<double>(i)) / full);
        }
        rgb.push_back(values);
    }
    Channels bands = withLuma(rgb, whole);
    if (photometric == PHOTOMETRIC_RGB) {
        bands.insert(bands.end(), stored.begin() + 3, stored.end());
    }
    return bands;
}

Channels decodeTiff(const Path& file) {
    TIFFSetWarningHandler(nullptr);
    TIFFSetErrorHandler(nullptr);
    TIFF* tiff = TIFFOpen(file.c_str(), "r");
    Channels bands;
    do {
        if ((field<std::uint32_t>(tiff, TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) == 0) {
            for (const cv::Mat& band : decodePage(
                     tiff, {field<int>(tiff, TIFFTAG_IMAGEWIDTH), field<int>(tiff, TIFFTAG_IMAGELENGTH)})) {
                bands.push_back(turnedByTag(band, field(tiff, TIFFTAG_ORIENTATION)));
            }
        }
    } while (TIFFReadDirectory(tiff) != 0);
    TIFFClose(tiff);
    return bands;
}

Channels decodeEnvi(const Path& headerFile) {
    const std::string header = readText(headerFile);
    const auto text = [&](const std::string& key) {
        std::smatch match;
        return std::regex_search(header, match, std::regex("\n" + key + " *= *(\\w+)")) ? match[1].str()
                                                                                        : "0";
    };
    const int width = std::stoi(text("samples"));
    const int height = std::stoi(text("lines"));
    const int count = std::stoi(text("bands"));
    const std::map<std::string, std::pair<int, int>> types{{"1", {1, SAMPLEFORMAT_UINT}},
                                                           {"2", {2, SAMPLEFORMAT_INT}},
                                                           {"4", {4, SAMPLEFORMAT_IEEEFP}},
                                                           {"12", {2, SAMPLEFORMAT_UINT}}};
    const auto [size, format] = types.at(text("data type"));
    std::vector<std::uint8_t> bytes(width * height * count * size);
    int read = 0;
    for (const char* extension : {"", ".img", ".dat", ".raw"}) {
        // zlib reads plain files as they are.
        if (gzFile data = gzopen(Path(headerFile).replace_extension(extension).c_str(), "rb")) {
            gzseek(data, std::stoi(text("header offset")), SEEK_SET);
            read = gzread(data, bytes.data(), bytes.size());
            gzclose(data);
        }
    }
    for (auto at = bytes.begin(); text("byte order") == "1" && at != bytes.end() && size > 1; at += size) {
        std::reverse(at, at + size);
    }
    const std::string interleave = text("interleave");
    Channels bands;
    for (int b = 0; b < count && read > 0; ++b) {
        cv::Mat_<double> values(height, width);
        for (int i = 0; i < width * height; ++i) {
            const int place = interleave == "bip"   ? i * count + b
                              : interleave == "bil" ? (i / width * count + b) * width + i % width
                                                    : b * width * height + i;
            values(i) = sampleAt(bytes, 0, place, 8 * size, format);
        }
        bands.push_back(values);
    }
    return bands;
}

/// For signed JPEG 2000 of one channel, which OpenCV refuses.
Channels decodeWithOpenJpeg(const Path& file) {
    opj_stream_t* stream = opj_stream_create_default_file_stream(file.c_str(), OPJ_TRUE);
    opj_codec_t* codec = opj_create_decompress(OPJ_CODEC_JP2);
    opj_dparameters_t parameters;
    opj_set_default_decoder_parameters(&parameters);
    opj_image_t* image = nullptr;
    Channels channels;
    if (opj_setup_decoder(codec, &parameters) != 0 && opj_read_header(stream, codec, &image) != 0 &&
        opj_decode(codec, stream, image) != 0) {
        channels = splitAsDoubles(cv::Mat(static_cast<int>(image->comps->h),
                                          static_cast<int>(image->comps->w), CV_32S, image->comps->data));
    }
    opj_image_destroy(image);
    opj_destroy_codec(codec);
    opj_stream_destroy(stream);
    return channels;
}

Channels decodeWithOpenCv(const Path& file) {
    // Any flag but UNCHANGED applies the EXIF orientation.
    const cv::Mat image =
        cv::imread(file, extensionOf(file) == ".jpg" ? cv::IMREAD_ANYCOLOR : cv::IMREAD_UNCHANGED);
    Channels channels = image.empty() ? decodeWithOpenJpeg(file) : splitAsDoubles(image);
    if (channels.size() >= 3) {
        return withLuma({channels[2], channels[1], channels[0]}, true);
    }
    // OpenCV widens the greys of a PNG with fewer than eight bits.
    if (const std::string bytes = readText(file);
        extensionOf(file) == ".png" && bytes[24] < 8 && bytes[25] == 0) {
        channels[0] = channels[0] * ((1 << bytes[24]) - 1) / 255;
    }
    return channels;
}

} // namespace

cv::Mat turnedByTag(const cv::Mat& stored, int tag) {
    // The standard says which side of the picture the first stored row is, and which the first column.
    const std::array<std::string, 9> sides{"TL", "TL", "TR", "BR", "BL", "LT", "RT", "RB", "LB"};
    const std::string& side = sides.at(tag);
    cv::Mat upright(tag >= 5 ? cv::Size(stored.rows, stored.cols) : stored.size(), stored.type());
    for (int row = 0; row < stored.rows; ++row) {
        for (int column = 0; column < stored.cols; ++column) {
            cv::Point to;
            for (const auto& [from, distance] : {std::pair(side[0], row), {side[1], column}}) {
                (from == 'T' || from == 'B' ? to.y : to.x) = from == 'B'   ? upright.rows - 1 - distance
                                                             : from == 'R' ? upright.cols - 1 - distance
                                                                           : distance;
            }
            std::memcpy(upright.ptr(to.y, to.x), stored.ptr(row, column), stored.elemSize());
        }
    }
    return upright;
}

std::vector<cv::Mat> decodeIndependently(const Path& file) {
    const std::string extension = extensionOf(file);
    return extension == ".hdr"             ? decodeEnvi(file)
           : extension.starts_with(".tif") ? decodeTiff(file)
                                           : decodeWithOpenCv(file);
}

} // namespace npc::test
