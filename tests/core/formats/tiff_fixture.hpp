#pragma once

#include "core/support/text.hpp"

#include <opencv2/core/mat.hpp>
#include <tiffio.h>

#include <functional>

namespace npc::test {

/// Writes grey pages with libtiff, for the tags that GDAL cannot set. `tags` gets each page's number.
inline Path writeTiff(const Path& file, const std::vector<cv::Mat>& pages,
                      const std::function<void(TIFF*, int)>& tags = {}, const char* mode = "w") {
    std::filesystem::create_directories(file.parent_path());
    TIFF* tiff = TIFFOpen(file.c_str(), mode);
    for (int number = 0; number < std::ssize(pages); ++number) {
        cv::Mat page = pages[number].clone();
        TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, page.cols);
        TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, page.rows);
        TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, static_cast<int>(8 * page.elemSize()));
        TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
        TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, 16);
        if (tags) {
            tags(tiff, number);
        }
        for (int y = 0; y < page.rows; ++y) {
            TIFFWriteScanline(tiff, page.ptr(y), y, 0);
        }
        TIFFWriteDirectory(tiff);
    }
    TIFFClose(tiff);
    return file;
}

inline std::function<void(TIFF*, int)> withTag(std::uint32_t tag, int value) {
    return [=](TIFF* tiff, int) { TIFFSetField(tiff, tag, value); };
}

} // namespace npc::test
