#include "tests/bench/capture.hpp"

#include "core/demo/sample_folio.hpp"
#include "core/export/image_writer.hpp"
#include "core/formats/colour_channels.hpp"
#include "core/formats/gdal_access.hpp"
#include "core/formats/image_file.hpp"
#include "core/formats/plane_reader.hpp"
#include "core/labels/shapes.hpp"
#include "core/support/atomic_file.hpp"
#include "tests/support/hand.hpp"

#include <fmt/core.h>
#include <opencv2/core.hpp>
#include <unistd.h>

namespace npc::bench {
namespace {

void writeBand(const Path& file, const cv::Mat& source, cv::Size size, int seed, bool lzw) {
    prepareGdal();
    std::array<const char*, 3> options{"BIGTIFF=IF_SAFER", lzw ? "COMPRESS=LZW" : "COMPRESS=NONE", nullptr};
    const Dataset dataset(GDALCreate(GDALGetDriverByName("GTiff"), file.c_str(), size.width, size.height, 1,
                                     GDT_UInt16, options.data()));
    cv::Mat wide;
    cv::copyMakeBorder(source * 14, wide, 0, 0, 0, std::max(0, size.width - source.cols), cv::BORDER_REFLECT);
    cv::RNG random(seed + 1);
    cv::Mat row(1, size.width, CV_16U);
    for (int y = 0; y < size.height; ++y) {
        random.fill(row, cv::RNG::UNIFORM, 0, 400);
        row += wide.row(cv::borderInterpolate(y, wide.rows, cv::BORDER_REFLECT)).colRange(0, size.width);
        if (GDALRasterIO(GDALGetRasterBand(dataset.get(), 1), GF_Write, 0, y, size.width, 1, row.data,
                         size.width, 1, GDT_UInt16, 0, 0) != CE_None) {
            throw std::runtime_error("cannot write " + toUtf8(file));
        }
        if (y % 256 == 255) {
            GDALFlushRasterCache(GDALGetRasterBand(dataset.get(), 1));
        }
    }
}

} // namespace

LabelMap randomStrokes(cv::Size size, int count, int classes, double brush) {
    LabelMap labels(size);
    cv::RNG random(1);
    for (int stroke = 0; stroke < count; ++stroke) {
        const cv::Point2d start(random.uniform(0, size.width), random.uniform(0, size.height));
        const cv::Point2d way(random.uniform(-150, 150), random.uniform(-150, 150));
        paint(labels, brushShape(start, start + way, brush, labels.grid().bounds()),
              static_cast<ClassId>(stroke % classes + 1));
    }
    return labels;
}

void addHandStrokes(LabelMap& labels, int seed, int strokesOfClass) {
    static const cv::Mat truth = drawSampleFolio().truth;
    cv::Mat1b strokes = test::strokesByHand(truth, test::ordinaryHand, seed, {1, 2}, strokesOfClass);
    strokes.setTo(noClass, strokes > static_cast<int>(SampleClass::Background));
    auto anyStart = [random = cv::RNG(seed)](int page, int copy) mutable {
        return random.uniform(0, std::max(1, page / (2 * copy))) * 2 * copy;
    };
    const cv::Point corner{anyStart(labels.size().width, truth.cols),
                           anyStart(labels.size().height, truth.rows)};
    const cv::Rect area = cv::Rect(corner, truth.size()) & labels.grid().bounds();
    for (const int index : labels.grid().touching(area)) {
        const cv::Rect tile = labels.grid().rect(index);
        cv::Mat ids = labels.region(tile);
        const cv::Mat added = strokes((tile & area) - corner);
        added.copyTo(ids((tile & area) - tile.tl()), added);
        labels.setTile(index, encodeTile(ids));
    }
}

Path tiledPage(const Path& page, const Path& root) {
    Path folder = root / (toUtf8(page.filename()) + "-tiled");
    createFolder(folder / "bands");
    const auto tiled = [](const Path& file) {
        const auto plane = describeImageFile(file).front();
        return cv::repeat(
            readWholeChannel(*plane, plane->model == ColourModel::Palette ? channel::paletteIndex : 0), 2, 2);
    };
    const auto write = [](const Path& file, const cv::Mat& values) {
        writeImage(file, {values.size(), values.type(), [&](cv::Rect area) { return values(area); }});
    };
    for (const Path& file : std::filesystem::directory_iterator(page / "bands")) {
        write(folder / "bands" / file.filename().replace_extension(".png"), tiled(file));
    }
    write(folder / "hand.png", test::strokesByHand(tiled(page / "truth.png")));
    return folder;
}

Capture::Capture(const Path& root, double megapixels, int bands, bool lzw)
    : folder(root / fmt::format("{}mp-{}{}", megapixels, bands, lzw ? "-lzw" : "")), bandCount(bands) {
    size.width = cvRound(std::sqrt(megapixels * 1e6 * 4 / 3));
    size.height = size.width * 3 / 4;
    if (std::filesystem::exists(strokes())) {
        return;
    }
    createFolder(this->bands());
    const SampleFolio folio = drawSampleFolio();
    parallelFor(bands,
                [&](int i) { writeBand(band(i), folio.bands[i % folio.bands.size()].values, size, i, lzw); });
    LabelMap labels(size);
    const StreamedImage image{size, CV_8U, [&](cv::Rect area) { return labels.region(area); }};
    for (int seed = 1; seed <= 4; ++seed) {
        addHandStrokes(labels, seed, 3);
    }
    writeImage(handStrokes(), image);
    labels = randomStrokes(size, 80, 4, 16);
    writeImage(strokes(), image);
    // Or the disk would still be busy during the measurements.
    sync();
}

Path Capture::band(int index) const {
    return bands() / fmt::format("folio_{}nm.tif", 365 + 5 * index);
}

Path Capture::png() const {
    Path file = folder / "page.png";
    if (!std::filesystem::exists(file)) {
        cv::Mat values;
        readWholeChannel(*describeImageFile(band(0)).front(), 0).convertTo(values, CV_8U, 1.0 / 256);
        writeImage(file, {size, CV_8U, [&](cv::Rect area) { return values(area); }});
    }
    return file;
}

} // namespace npc::bench
