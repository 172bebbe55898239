#include "core/export/tiff_writer.hpp"

#include "core/formats/gdal_access.hpp"
#include "core/raster/tile_grid.hpp"
#include "core/support/system.hpp"

#include <cpl_string.h>
#include <fmt/core.h>

namespace npc {
namespace {

void setPalette(GDALRasterBandH band, const std::vector<Colour>& palette) {
    const std::unique_ptr<void, decltype(&GDALDestroyColorTable)> table(GDALCreateColorTable(GPI_RGB),
                                                                        &GDALDestroyColorTable);
    for (int i = 0; i < std::ssize(palette); ++i) {
        const auto part = [&](int shift) { return static_cast<short>(palette[i] >> shift & 0xff); };
        const GDALColorEntry entry{part(16), part(8), part(0), 255};
        GDALSetColorEntry(table.get(), i, &entry);
    }
    GDALSetRasterColorTable(band, table.get());
}

Dataset createDataset(const Path& file, const StreamedImage& image) {
    const int channels = CV_MAT_CN(image.type);
    const int depth = CV_MAT_DEPTH(image.type);
    CPLStringList options;
    options.AddString("TILED=YES")
        .AddString("COMPRESS=DEFLATE")
        .AddString("ZLEVEL=2")
        .AddString("BIGTIFF=IF_SAFER");
    options.SetNameValue("NUM_THREADS", std::to_string(coreCount()).c_str());
    options.SetNameValue("PHOTOMETRIC", channels == 3           ? "RGB"
                                        : image.palette.empty() ? "MINISBLACK"
                                                                : "PALETTE");
    options.SetNameValue("PREDICTOR", image.palette.empty() && depth < CV_32F ? "2" : "1");
    if (const std::string& profile = image.colourProfile; !profile.empty()) {
        const std::unique_ptr<char, decltype(&VSIFree)> text(
            CPLBase64Encode(static_cast<int>(profile.size()), reinterpret_cast<const GByte*>(profile.data())),
            &VSIFree);
        options.SetNameValue("SOURCE_ICC_PROFILE", text.get());
    }
    Dataset dataset(GDALCreate(GDALGetDriverByName("GTiff"), gdalPath(file).c_str(), image.size.width,
                               image.size.height, channels, gdalTypeOf(depth), options.List()));
    if (!dataset) {
        return dataset;
    }
    if (!image.palette.empty()) {
        setPalette(GDALGetRasterBand(dataset.get(), 1), image.palette);
    }
    if (image.noData) {
        GDALSetRasterNoDataValue(GDALGetRasterBand(dataset.get(), 1), *image.noData);
    }
    std::map<std::string, std::string> metadata = image.metadata;
    if (auto description = metadata.extract("Description")) {
        metadata["TIFFTAG_IMAGEDESCRIPTION"] = description.mapped();
    }
    if (image.pixelsPerInch) {
        metadata["TIFFTAG_XRESOLUTION"] = fmt::format("{}", *image.pixelsPerInch);
        metadata["TIFFTAG_YRESOLUTION"] = fmt::format("{}", *image.pixelsPerInch * image.pixelAspect);
        metadata["TIFFTAG_RESOLUTIONUNIT"] = "2";
    }
    for (const auto& [key, text] : metadata) {
        GDALSetMetadataItem(dataset.get(), key.c_str(), text.c_str(), nullptr);
    }
    return dataset;
}

} // namespace

void writeTiff(const AtomicFile& output, const StreamedImage& image, const Job& job) {
    // GDAL reports a failed write only through its messages, on whichever thread it happened.
    const auto checked = [&](const std::function<void()>& step) {
        const GdalMessages messages;
        errno = 0;
        step();
        if (!messages.error().empty()) {
            output.fail(meansNoRoom(errno) ? std::generic_category().message(errno) : messages.error());
        }
    };
    Dataset dataset;
    checked([&] { dataset = createDataset(output.temporary(), image); });
    const int channels = CV_MAT_CN(image.type);
    makeInParallelUseInOrder(TileGrid(image.size).rows(), job, [&](int row) {
        return [&, row, strip = image.strip(row)] {
            checked([&] {
                if (GDALDatasetRasterIO(dataset.get(), GF_Write, 0, row * tileSide, strip.cols, strip.rows,
                                        strip.data, strip.cols, strip.rows, gdalTypeOf(strip.depth()),
                                        channels, nullptr, static_cast<int>(strip.elemSize()),
                                        static_cast<int>(strip.step),
                                        static_cast<int>(strip.elemSize1())) == CE_None) {
                    // Left in GDAL's shared cache, the tiles could be written out by a thread that is
                    // reading.
                    for (int band = 1; band <= channels; ++band) {
                        GDALFlushRasterCache(GDALGetRasterBand(dataset.get(), band));
                    }
                }
            });
        };
    });
    checked([&] { dataset.reset(); });
}

} // namespace npc
