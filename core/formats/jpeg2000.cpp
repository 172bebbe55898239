#include "core/formats/jpeg2000.hpp"

#include "core/formats/colour_profile.hpp"
#include "core/formats/file_format.hpp"
#include "core/formats/image_file.hpp"
#include "core/formats/row_source.hpp"
#include "core/support/bytes.hpp"
#include "core/support/system.hpp"
#include "core/support/translation.hpp"

#include <openjpeg.h>

#include <algorithm>
#include <span>

namespace npc {
namespace {

/// What the boxes before the code stream say.
struct Jp2Boxes {
    bool boxed = false;
    bool yCbCr = false;
    bool rgb = false;
    bool hasPalette = false;
    bool highThroughput = false;
    std::string profile;
    std::optional<std::pair<double, double>> perInch; ///< Across and down.

    explicit Jp2Boxes(const Path& file) {
        const File input(file, File::Mode::Read);
        const auto bytesAt = [&](std::uint64_t offset, std::uint64_t length) {
            constexpr std::uint64_t most = std::uint64_t{16} << 20;
            std::string bytes(std::min({length, most, input.size() - std::min(offset, input.size())}), '\0');
            if (!bytes.empty()) {
                input.read(offset, bytes.data(), bytes.size());
            }
            return bytes;
        };
        boxed = bytesAt(4, 2) == "jP";
        std::uint64_t offset = 0;
        while (boxed && offset < input.size()) {
            const std::string head = bytesAt(offset, 16);
            const std::string type = head.size() < 8 ? "jp2c" : head.substr(4, 4);
            const std::uint64_t headBytes = integerAt(head, 0, 4) == 1 ? 16 : 8;
            const std::uint64_t length =
                std::min(headBytes == 16 ? integerAt(head, 8, 8) : integerAt(head, 0, 4), input.size());
            const bool holdsMore = type == "jp2h" || type == "res ";
            if (type == "jp2c" || length < headBytes) {
                offset += headBytes;
                break;
            }
            if (type == "colr" || type == "resc" || type == "resd") {
                take(type, bytesAt(offset + headBytes, length - headBytes));
            }
            hasPalette = hasPalette || type == "pclr";
            offset += holdsMore ? headBytes : length;
        }
        constexpr std::uint64_t partFifteen = 0x4000;
        highThroughput = (integerAt(bytesAt(offset, 8), 6, 2) & partFifteen) != 0;
    }

    void take(const std::string& type, const std::string& content) {
        if (type == "colr" && !rgb && !yCbCr && profile.empty()) {
            constexpr std::uint64_t sRgb = 16;
            constexpr std::uint64_t sYcc = 18;
            const bool enumerated = integerAt(content, 0, 1) == 1;
            profile = enumerated || content.size() < 23 ? "" : content.substr(3);
            rgb = enumerated ? integerAt(content, 3, 4) == sRgb
                             : !profile.empty() && profile.substr(16, 3) == "RGB";
            yCbCr = enumerated && integerAt(content, 3, 4) == sYcc;
        } else if (type == "resc" || (type == "resd" && !perInch)) {
            const auto along = [&](std::size_t axis) {
                return static_cast<double>(integerAt(content, 4 * axis, 2)) /
                       static_cast<double>(std::max<std::uint64_t>(1, integerAt(content, 4 * axis + 2, 2))) *
                       std::pow(10.0, static_cast<std::int8_t>(integerAt(content, 8 + axis, 1))) * 0.0254;
            };
            perInch = {along(1), along(0)};
        }
    }
};

/// A file with its header read. It can decode one area.
class OpenJpegFile {
public:
    OpenJpegFile(const Path& file, bool boxed)
        : file_(file),
          stream_(opj_stream_create_default_file_stream(toUtf8(file).c_str(), OPJ_TRUE), &opj_stream_destroy),
          codec_(opj_create_decompress(boxed ? OPJ_CODEC_JP2 : OPJ_CODEC_J2K), &opj_destroy_codec) {
        opj_set_error_handler(
            codec_.get(),
            [](const char* message, void* text) { *static_cast<std::string*>(text) = trimmed(message); },
            &error_);
        opj_set_warning_handler(
            codec_.get(),
            [](const char* message, void* text) { *static_cast<std::string*>(text) = trimmed(message); },
            &warning_);
        opj_dparameters_t parameters;
        opj_set_default_decoder_parameters(&parameters);
        opj_image_t* image = nullptr;
        const bool read = stream_ && opj_setup_decoder(codec_.get(), &parameters) != 0 &&
                          opj_read_header(stream_.get(), codec_.get(), &image) != 0;
        image_.reset(image);
        if (!read) {
            refuseUndecodable(file, error_);
        }
    }

    const opj_image_t& image() const { return *image_; }
    const std::string& warning() const { return warning_; }

    /// `area` is on the code stream's own grid, and empty for all of it.
    void decode(cv::Rect area) {
        if ((!area.empty() && opj_set_decode_area(codec_.get(), image_.get(), area.x, area.y, area.br().x,
                                                  area.br().y) == 0) ||
            opj_decode(codec_.get(), stream_.get(), image_.get()) == 0) {
            refuseUndecodable(file_, error_);
        }
    }

private:
    Path file_;
    std::string error_;
    std::string warning_;
    std::unique_ptr<opj_stream_t, decltype(&opj_stream_destroy)> stream_;
    std::unique_ptr<opj_codec_t, decltype(&opj_destroy_codec)> codec_;
    std::unique_ptr<opj_image_t, decltype(&opj_image_destroy)> image_{nullptr, &opj_image_destroy};
};

class OpenJpegRows final : public RowSource {
public:
    OpenJpegRows(const ImagePlane& plane, bool boxed, bool whole)
        : plane_(plane), boxed_(boxed), whole_(whole) {}

    int blockHeight() const override { return whole_ ? plane_.storedSize.height : 1024; }

    void read(cv::Range rows, const std::vector<int>& channels, cv::Mat& stacked) override {
        OpenJpegFile file(plane_.file, boxed_);
        const opj_image_t& image = file.image();
        const cv::Point origin(static_cast<int>(image.x0), static_cast<int>(image.y0));
        // From a little higher up, for the chroma that a first odd row shares with the one above.
        const int top = std::max(0, rows.start - 3);
        file.decode(whole_ ? cv::Rect() : cv::Rect(origin.x, origin.y + top, stacked.cols, rows.end - top));
        if (!file.warning().empty()) {
            plane_.remarks->add(file.warning());
        }
        cv::Mat1i row(1, stacked.cols);
        for (int at = 0; const int channel : channels) {
            if (channel >= static_cast<int>(image.numcomps) || image.comps[channel].data == nullptr ||
                image.comps[channel].w == 0 || image.comps[channel].h == 0) {
                refuseUndecodable(plane_.file, "");
            }
            const opj_image_comp_t& part = image.comps[channel];
            const auto placeOf = [](std::int64_t onGrid, std::int64_t step, std::int64_t first,
                                    std::int64_t count) {
                return std::clamp<std::int64_t>(onGrid / step - first, 0, count - 1);
            };
            for (int y = rows.start; y < rows.end; ++y) {
                const OPJ_INT32* values =
                    part.data + placeOf(origin.y + y, part.dy, part.y0, part.h) * part.w;
                for (int x = 0; x < row.cols; ++x) {
                    row(x) = values[placeOf(origin.x + x, part.dx, part.x0, part.w)];
                }
                row.convertTo(stacked.row(at++), stacked.depth());
            }
        }
    }

private:
    const ImagePlane& plane_;
    bool boxed_;
    bool whole_; ///< OpenJPEG 2.5.0 leaves a part of a high-throughput image flat grey.
};

void describeWithOpenJpeg(const Path& file, const Jp2Boxes& boxes, ImagePlane& plane) {
    const OpenJpegFile opened(file, boxes.boxed);
    const opj_image_t& image = opened.image();
    requireWithinLimits(file, std::int64_t{image.x1} - image.x0, std::int64_t{image.y1} - image.y0,
                        image.numcomps);
    if (boxes.hasPalette || std::max(image.x1, image.y1) > INT_MAX) {
        throw FileError(
            file, translated("this kind of JPEG 2000 is not read; convert it to TIFF with opj_decompress"));
    }
    plane.storedSize = {static_cast<int>(image.x1 - image.x0), static_cast<int>(image.y1 - image.y0)};
    const auto deepest =
        std::ranges::max(std::span(image.comps, image.numcomps), {}, &opj_image_comp_t::prec);
    plane.stored = {deepest.sgnd != 0 ? SampleFormat::Kind::Signed : SampleFormat::Kind::Unsigned,
                    static_cast<int>(deepest.prec),
                    {}};
    const bool colour =
        image.numcomps >= 3 && (boxes.yCbCr || boxes.rgb || (!boxes.boxed && image.numcomps == 3));
    plane.model = !colour ? ColourModel::Channels : boxes.yCbCr ? ColourModel::YCbCr : ColourModel::Rgb;
    const bool hasAlpha = colour && image.numcomps == 4;
    numberChannels(plane, hasAlpha ? 3 : image.numcomps);
    plane.alphaIndex = hasAlpha ? std::optional(3) : std::nullopt;
    takeColourProfile(plane, boxes.profile);
    plane.decoder = decodedBy<OpenJpegRows>(boxes.boxed, boxes.highThroughput);
    plane.readDifferentlyBefore = true;
}

} // namespace

std::vector<ImagePlane> listJpeg2000Planes(const Path& file, const ReadingChoices& /*choices*/) {
    const Jp2Boxes boxes(file);
    ImagePlane plane;
    if (boxes.perInch) {
        plane.setResolution(boxes.perInch->first, boxes.perInch->second);
    }
    if (boxes.highThroughput || boxes.yCbCr) {
        describeWithOpenJpeg(file, boxes, plane);
    } else {
        plane.model = boxes.rgb ? ColourModel::Rgb : ColourModel::Channels;
        plane.colourProfile = boxes.profile;
    }
    return {plane};
}

} // namespace npc
