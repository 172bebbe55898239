#include "core/formats/image_file.hpp"

#include "core/formats/colour_profile.hpp"
#include "core/formats/envi.hpp"
#include "core/formats/file_format.hpp"
#include "core/formats/open_plane.hpp"
#include "core/formats/stack_metadata.hpp"
#include "core/formats/xmp.hpp"
#include "core/support/error.hpp"
#include "core/support/limits.hpp"
#include "core/support/system.hpp"
#include "core/support/translation.hpp"

#include <cpl_string.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <opencv2/core/saturate.hpp>

namespace npc {
namespace {

SampleFormat formatOf(GDALRasterBandH band, const ImagePlane& plane) {
    const GDALDataType type = GDALGetRasterDataType(band);
    if (GDALDataTypeIsComplex(type) != 0) {
        throw FileError(plane.file, translated("it holds complex numbers, which are not brightness"));
    }
    SampleFormat format;
    format.bits =
        parseInteger(metadataOf(band, "NBITS", "IMAGE_STRUCTURE")).value_or(GDALGetDataTypeSizeBits(type));
    if (GDALDataTypeIsFloating(type) != 0) {
        format.kind = SampleFormat::Kind::Float;
    } else if (GDALDataTypeIsSigned(type) != 0 || plane.stored.kind == SampleFormat::Kind::Signed ||
               metadataOf(band, "PIXELTYPE", "IMAGE_STRUCTURE") == "SIGNEDBYTE") {
        format.kind = SampleFormat::Kind::Signed;
    }
    int declared = 0;
    const double noData = GDALGetRasterNoDataValue(band, &declared);
    if (declared != 0 && std::isfinite(noData)) {
        format.noData = type == GDT_Float32 ? static_cast<float>(noData) : noData;
    }
    return format;
}

void readPalette(GDALRasterBandH band, ImagePlane& plane) {
    GDALColorTableH table = GDALGetRasterColorTable(band);
    if (table == nullptr || !plane.stored.isTabular() || plane.stored.kind != SampleFormat::Kind::Unsigned) {
        plane.model = ColourModel::Channels;
        return;
    }
    if (!plane.palette.empty()) {
        return;
    }
    plane.palette.assign(std::size_t{1} << (plane.stored.bits <= 8 ? 8 : 16), {0, 0, 0, 255});
    const int entries = std::min(GDALGetColorEntryCount(table), static_cast<int>(plane.palette.size()));
    for (int i = 0; i < entries; ++i) {
        const GDALColorEntry& entry = *GDALGetColorEntry(table, i);
        plane.palette[i] = cv::Vec4s(entry.c1, entry.c2, entry.c3, entry.c4);
    }
}

/// `plane.model` comes in as it was listed, and leaves as GDAL will deliver it.
void settleColourModel(GDALDatasetH dataset, ImagePlane& plane) {
    const int count = GDALGetRasterCount(dataset);
    GDALRasterBandH first = GDALGetRasterBand(dataset, 1);
    const GDALColorInterp meaning = GDALGetRasterColorInterpretation(first);
    const FileFormat::Colours colours = plane.fileFormat->colours;

    if (colours == FileFormat::Colours::AsListed ? plane.model == ColourModel::Palette
                                                 : meaning == GCI_PaletteIndex) {
        plane.model = ColourModel::Palette;
        readPalette(first, plane);
    } else if (count >= 3 && meaning == GCI_RedBand &&
               (plane.model != ColourModel::YCbCr || plane.stored.bits == 8 ||
                !metadataOf(dataset, "SOURCE_COLOR_SPACE", "IMAGE_STRUCTURE").empty())) {
        plane.model = ColourModel::Rgb;
    } else if (plane.hasColour() && count < (plane.model == ColourModel::Cmyk ? 4 : 3)) {
        plane.model = ColourModel::Channels;
    }
}

std::optional<double> wavelengthOf(GDALRasterBandH band) {
    const auto stated = nanometres(metadataOf(band, "wavelength"), metadataOf(band, "wavelength_units"));
    return stated ? stated : nanometres(metadataOf(band, "CENTRAL_WAVELENGTH_UM", "IMAGERY"), "um");
}

void listChannels(GDALDatasetH dataset, ImagePlane& plane) {
    const auto fromStack = plane.channels.empty() ? std::nullopt : plane.channels.front().wavelengthNm;
    const int colourBands = plane.model == ColourModel::Cmyk      ? 4
                            : plane.model == ColourModel::Palette ? 1
                                                                  : 3;
    plane.channels.clear();
    if (plane.hasColour()) {
        for (int index = 0; index < 3; ++index) {
            const auto own = plane.model == ColourModel::Rgb
                                 ? wavelengthOf(GDALGetRasterBand(dataset, index + 1))
                                 : std::nullopt;
            plane.channels.push_back(
                {index, own ? asUtf8(GDALGetDescription(GDALGetRasterBand(dataset, index + 1))) : "",
                 own ? own : fromStack});
        }
    }
    for (int index = plane.hasColour() ? colourBands : 0; index < GDALGetRasterCount(dataset); ++index) {
        GDALRasterBandH band = GDALGetRasterBand(dataset, index + 1);
        if (index > 0 && GDALGetRasterColorInterpretation(band) == GCI_AlphaBand) {
            plane.alphaIndex = index;
            plane.alphaWavelengthNm = wavelengthOf(band);
        } else if (plane.model != ColourModel::Palette) {
            const auto own = wavelengthOf(band);
            plane.channels.push_back({index, asUtf8(GDALGetDescription(band)), own ? own : fromStack});
        }
    }
}

void describeWithGdal(ImagePlane& plane) {
    const GdalMessages quiet;
    const Dataset opened = openPlane(plane);
    GDALDatasetH dataset = opened.get();
    plane.storedSize = {GDALGetRasterXSize(dataset), GDALGetRasterYSize(dataset)};
    requireWithinLimits(plane.file, plane.storedSize.width, plane.storedSize.height,
                        GDALGetRasterCount(dataset));
    plane.stored = formatOf(GDALGetRasterBand(dataset, 1), plane);
    settleColourModel(dataset, plane);
    listChannels(dataset, plane);
    std::string profile = metadataOf(dataset, "SOURCE_ICC_PROFILE", "COLOR_PROFILE");
    profile.resize(CPLBase64DecodeInPlace(reinterpret_cast<GByte*>(profile.data())));
    const std::string listed = std::exchange(plane.colourProfile, "");
    takeColourProfile(plane, profile.empty() ? listed : profile);
    plane.masked = GDALGetMaskFlags(GDALGetRasterBand(dataset, 1)) == GMF_PER_DATASET &&
                   plane.model != ColourModel::Palette &&
                   plane.fileFormat->colours == FileFormat::Colours::AsListed;
    plane.readDifferentlyBefore = plane.readDifferentlyBefore || plane.masked;
    if (plane.fileFormat->describe != nullptr) {
        plane.fileFormat->describe(dataset, plane);
    }
    // Our PNG, and our TIFF up to release 0.3.1, have these among GDAL's items. Later TIFF has them in XMP.
    ImageMetadata own = metadataInXmp(xmpOf(dataset));
    const auto item = [&](const char* key) {
        return own.contains(key) ? own[key] : metadataOf(dataset, key);
    };
    plane.exportKind = item(tag::exportKind);
    plane.classesJson = item(tag::classes);
    plane.synthetic = !item(tag::synthetic).empty();
    if (const auto noData = parseNumber(own[tag::noData])) {
        plane.stored.noData = noData;
    }
}

std::vector<ImagePlane> planesByFormat(const Path& file, const ReadingChoices& choices) {
    const FileFormat* format = sniffFormat(file);
    if (format == nullptr && extensionOf(file) == ".raw") {
        throw FileError(
            file,
            translated(
                "it has no ENVI header (.hdr) beside it; if it is camera raw, develop it to TIFF first"));
    }
    if (const std::string advice = adviceOnForeignFormat(file); format == nullptr && !advice.empty()) {
        throw FileError(file, advice);
    }
    if (format == nullptr) {
        std::vector<std::string> names;
        std::ranges::transform(fileFormats(), std::back_inserter(names), &FileFormat::name);
        throw FileError(
            file, formatted("not an image that can be read; the formats are {} and ENVI with its header",
                            fmt::join(names, ", ")));
    }
    std::vector<ImagePlane> planes =
        format->listPlanes != nullptr ? format->listPlanes(file, choices) : std::vector<ImagePlane>(1);
    for (int place = 0; ImagePlane & plane : planes) {
        plane.file = file;
        plane.fileFormat = format;
        plane.number = plane.number == 0 ? place : plane.number;
        ++place;
        if (!plane.decoder) {
            describeWithGdal(plane);
        }
    }
    return planes;
}

} // namespace

std::vector<ImagePlanePtr> describeImageFile(const Path& file, const ReadingChoices& choices) {
    gdalPath(file);
    requireFile(file);
    const std::optional<EnviFiles> envi = findEnviFiles(file);
    std::vector<ImagePlane> found = !envi           ? planesByFormat(file, choices)
                                    : envi->isImage ? planesByFormat(envi->data, choices)
                                                    : std::vector{describeEnvi(*envi)};
    if (envi && envi->isImage) {
        addEnviMetadata(*envi, found);
    }
    settleGains(found, choices);
    std::vector<ImagePlanePtr> planes;
    for (ImagePlane& plane : found) {
        plane.stamp = stampOf(plane.file);
        plane.headerStamp = plane.header.empty() ? FileStamp() : stampOf(plane.header);
        planes.push_back(std::make_shared<const ImagePlane>(std::move(plane)));
    }
    return planes;
}

void requireWithinLimits(const Path& file, std::int64_t width, std::int64_t height, std::int64_t bands) {
    if (static_cast<double>(width) * static_cast<double>(height) > limits::pixelsPerBand) {
        throw FileError(
            file, formatted("it claims {} x {} pixels; the limit is one gigapixel a band", width, height));
    }
    if (std::max(width, height) > limits::pixelsPerSide) {
        throw FileError(file, formatted("it claims {} x {} pixels; the limit is {} pixels a side", width,
                                        height, withThousands(limits::pixelsPerSide)));
    }
    if (bands > limits::bands) {
        throw FileError(file, formatted("it claims {} bands; the limit is {} bands", withThousands(bands),
                                        withThousands(limits::bands)));
    }
    if (width < 1 || height < 1 || bands < 1) {
        throw FileError(file, translated("it holds no pixels"));
    }
}

} // namespace npc
