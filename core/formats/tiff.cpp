#include "core/formats/tiff.hpp"

#include "core/formats/camera.hpp"
#include "core/formats/file_format.hpp"
#include "core/formats/gdal_access.hpp"
#include "core/formats/image_file.hpp"
#include "core/formats/plain_array.hpp"
#include "core/formats/stack_metadata.hpp"
#include "core/formats/tiff_decoders.hpp"
#include "core/formats/tiff_file.hpp"
#include "core/support/error.hpp"
#include "core/support/limits.hpp"
#include "core/support/translation.hpp"

#include <tiffio.h>

#include <bit>
#include <numeric>
#include <span>

namespace npc {
namespace {

constexpr std::uint32_t imageJByteCounts = 50838;
constexpr std::uint32_t imageJMetadata = 50839;
constexpr std::uint32_t spectralWavelengths = 65000;

ColourModel modelOf(std::uint16_t photometric) {
    switch (photometric) {
    case PHOTOMETRIC_MINISWHITE:
        return ColourModel::MinIsWhite;
    case PHOTOMETRIC_PALETTE:
        return ColourModel::Palette;
    case PHOTOMETRIC_RGB:
        return ColourModel::Rgb;
    case PHOTOMETRIC_YCBCR:
        return ColourModel::YCbCr;
    case PHOTOMETRIC_SEPARATED:
        return ColourModel::Cmyk;
    case PHOTOMETRIC_CIELAB:
        return ColourModel::Lab;
    default:
        return ColourModel::Channels;
    }
}

/// Many writers scale a palette's bytes by 256, and GDAL divides by 257.
void takePaletteScaledBy256(const TiffFile& tiff, ImagePlane& plane) {
    std::array<const std::uint16_t*, 3> parts{};
    const int bits = tiff.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE, 1);
    if (bits > 16 || TIFFGetField(tiff.get(), TIFFTAG_COLORMAP, parts.data(), &parts[1], &parts[2]) == 0) {
        return;
    }
    const std::size_t entries = std::size_t{1} << bits;
    const auto isScaled = [&](const std::uint16_t* part) {
        return std::all_of(part, part + entries, [](int value) { return value % 256 == 0; });
    };
    if (std::ranges::all_of(parts, isScaled)) {
        plane.palette.assign(bits <= 8 ? 1 << 8 : 1 << 16, {0, 0, 0, 255});
        for (std::size_t i = 0; i < entries; ++i) {
            plane.palette[i] = cv::Vec4i(parts[0][i] >> 8, parts[1][i] >> 8, parts[2][i] >> 8, 255);
        }
        plane.readDifferentlyBefore = true;
    }
}

ImagePlane planeAt(const TiffFile& tiff, const Path& file) {
    ImagePlane plane;
    plane.file = file;
    plane.directoryOffset = TIFFCurrentDirectory(tiff.get()) == 0 ? 0 : TIFFCurrentDirOffset(tiff.get());
    plane.orientation = Orientation::fromTag(tiff.field<std::uint16_t>(TIFFTAG_ORIENTATION));
    plane.model = modelOf(tiff.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK));

    if (tiff.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_INT) {
        plane.stored.kind = SampleFormat::Kind::Signed;
    }
    plane.taggedAsPage = (tiff.field<std::uint32_t>(TIFFTAG_SUBFILETYPE) & FILETYPE_PAGE) != 0;
    plane.rawOffset = tiff.plainArrayOffset();
    plane.swapped = TIFFIsByteSwapped(tiff.get()) != 0;
    const std::string title = titleIn(tiff.text(TIFFTAG_IMAGEDESCRIPTION));
    plane.name = trimmed(tiff.text(TIFFTAG_PAGENAME));
    plane.name = plane.name.empty() ? title : plane.name;
    if (plane.model == ColourModel::Palette) {
        takePaletteScaledBy256(tiff, plane);
    }

    const auto unit = tiff.field<std::uint16_t>(TIFFTAG_RESOLUTIONUNIT, RESUNIT_INCH);
    const double perInch = unit == RESUNIT_NONE ? 0 : unit == RESUNIT_CENTIMETER ? 2.54 : 1;
    plane.setResolution(tiff.field<float>(TIFFTAG_XRESOLUTION) * perInch,
                        tiff.field<float>(TIFFTAG_YRESOLUTION) * perInch);
    plane.isFromCamera = namesCamera(tiff.text(TIFFTAG_MAKE), tiff.text(TIFFTAG_MODEL), false);
    return plane;
}

/// Past 4 GB, ImageJ and tifffile write one directory and then all the slices back to back.
void addUndeclaredSlices(const TiffFile& tiff, int slices, std::vector<ImagePlane>& planes) {
    const Path file = planes.front().file;
    if (slices > limits::bands) {
        throw FileError(file, formatted("it holds {} images; the limit is {} bands", slices,
                                        withThousands(limits::bands)));
    }
    const std::uint64_t sliceBytes =
        TIFFScanlineSize64(tiff.get()) * tiff.field<std::uint32_t>(TIFFTAG_IMAGELENGTH);
    const std::uint64_t start = planes.front().rawOffset;
    const std::uint64_t size = std::filesystem::file_size(file);
    // Other programs copy the description when they save one slice: then there is no room for a second.
    if (start == 0 || size < start + 2 * sliceBytes) {
        return;
    }
    if (size < start + slices * sliceBytes) {
        refuseTruncated(file);
    }
    for (int slice = 1; slice < slices; ++slice) {
        planes.push_back(planes.front());
        planes.back().rawOffset = start + slice * sliceBytes;
        planes.back().remarks = planes.front().remarks;
    }
}

/// Whether each directory is a row of the page, with its bands side by side, as tifffile saves such an array.
bool pagesAreRows(const TiffFile& tiff, const std::vector<std::int64_t>& shape,
                  const ReadingChoices& choices) {
    if (shape.size() != 3 || tiff.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL, 1) != 1 ||
        shape[1] != tiff.field<std::uint32_t>(TIFFTAG_IMAGELENGTH) ||
        shape[2] != tiff.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH)) {
        return false;
    }
    return choices.plane           ? *choices.plane == rowStackNumber
           : !choices.axes.empty() ? choices.axes == "yxb"
                                   : shape[2] < std::min(shape[0], shape[1]);
}

/// Gives the grey planes their wavelengths, if there are as many.
void takeWavelengths(const std::vector<double>& wavelengths, std::vector<ImagePlane>& planes) {
    if (std::ranges::count(planes, false, &ImagePlane::hasColour) == std::ssize(wavelengths)) {
        for (auto next = wavelengths.begin(); ImagePlane & plane : planes) {
            if (!plane.hasColour()) {
                plane.channels = {{0, "", nanometres(fmt::format("{:.7g}", *next++), "")}};
            }
        }
    }
}

} // namespace

bool isTiff(std::string_view start) {
    using namespace std::string_view_literals;
    return std::ranges::count(std::array{"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv}, start.substr(0, 4)) > 0;
}

std::vector<ImagePlane> listTiffPlanes(const Path& file, const ReadingChoices& choices) {
    prepareGdal();
    const TiffFile tiff(file);
    const std::string description = tiff.text(TIFFTAG_IMAGEDESCRIPTION);
    const std::vector<std::int64_t> shape = shapeIn(description);
    if (pagesAreRows(tiff, shape, choices)) {
        return {rowStackOf(file, shape, !choices.plane && choices.axes.empty())};
    }
    const std::map<int, ChannelInfo> ome = omePlanes(description, toUtf8(file.filename()));
    const std::vector<ChannelInfo> labels = imageJPlanes(tiff.privateArray<std::uint32_t>(imageJByteCounts),
                                                         tiff.privateArray<std::uint8_t>(imageJMetadata));
    const std::vector<std::uint64_t> subDirectories = tiff.subDirectories();

    std::vector<ImagePlane> planes;
    std::vector<double> wavelengths;
    const ImagePlane first = planeAt(tiff, file);
    int directory = 0;
    do {
        tiff.refuseIfRaw();
        std::ranges::copy(tiff.privateArray<float>(spectralWavelengths), std::back_inserter(wavelengths));
        if ((tiff.field<std::uint32_t>(TIFFTAG_SUBFILETYPE) & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) == 0) {
            tiff.requireAllPixels();
            planes.push_back(planeAt(tiff, file));
            if (const auto named = ome.find(directory); named != ome.end()) {
                planes.back().name = named->second.name;
                planes.back().channels = {{0, "", named->second.wavelengthNm}};
            }
        }
        if (planes.size() > limits::bands) {
            throw FileError(file, formatted("it holds more pages than the limit of {} bands",
                                            withThousands(limits::bands)));
        }
        ++directory;
    } while (tiff.nextDirectory());

    if (planes.size() == 1 && directory == 1) {
        const bool shapeCounts = shape.size() > 2 && description.find("\"truncated\"") != std::string::npos;
        addUndeclaredSlices(
            tiff, shapeCounts ? static_cast<int>(shape.front()) : imageJSliceCount(description), planes);
    }
    for (const std::uint64_t offset : subDirectories) {
        if (TIFFSetSubDirectory(tiff.get(), offset) != 0) {
            tiff.refuseIfRaw();
            // Behind a thumbnail, the picture itself may be a sub-directory.
            if (planes.empty() && tiff.field<std::uint32_t>(TIFFTAG_SUBFILETYPE) == 0) {
                tiff.requireAllPixels();
                planes.push_back(planeAt(tiff, file));
                planes.back().directoryOffset = offset;
            }
        }
    }
    if (planes.empty()) {
        planes.push_back(first);
    }
    for (std::size_t i = 0; i < planes.size(); ++i) {
        planes[i].name = ome.empty() && labels.size() == planes.size() ? labels[i].name : planes[i].name;
        planes[i].paletteIsForDisplay = description.starts_with("ImageJ=") || !ome.empty();
    }
    takeWavelengths(wavelengths, planes);
    return planes;
}

void describeTiff(void* dataset, ImagePlane& plane) {
    const int samples = GDALGetRasterCount(dataset);
    if (plane.rawOffset != 0 && !plane.masked) {
        // One read for a whole strip, where GDAL would make one or two for each row.
        const std::uint64_t bytes = plane.stored.bits / 8;
        readAsArray(plane, {plane.stored.kind, static_cast<int>(bytes),
                            plane.swapped != (std::endian::native == std::endian::big), plane.rawOffset,
                            bytes * samples, bytes * samples * plane.storedSize.width, bytes});
    } else if (plane.orientation != Orientation() && plane.model == ColourModel::Rgb &&
               plane.stored.bits == 8) {
        readUnturnedIfConverted(plane);
    }
    plane.readDifferentlyBefore = plane.readDifferentlyBefore || plane.model == ColourModel::YCbCr;
}

} // namespace npc
