#include "core/formats/gdal_access.hpp"

#include "core/support/error.hpp"
#include "core/support/translation.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <gdal_frmts.h>
#include <opencv2/core/hal/interface.h>

#include <algorithm>
#include <array>

namespace npc {
namespace {

bool saysAny(const std::string& warning, std::initializer_list<const char*> signs) {
    return std::ranges::any_of(signs, [lower = asciiLower(warning)](const char* sign) {
        return lower.find(sign) != std::string::npos;
    });
}

/// Some cameras pad before a marker. A long run, though, is data that the decoder lost its way in.
bool isJpegPadding(const std::string& warning) {
    constexpr int mostPadding = 32;
    const std::size_t end = warning.find(" extraneous bytes before marker");
    const std::size_t start = end == std::string::npos ? end : warning.rfind(' ', end - 1);
    return start != std::string::npos &&
           parseInteger(warning.substr(start + 1, end - start - 1)).value_or(INT_MAX) <= mostPadding;
}

/// A strip that lacks only its end code is complete, and old LZW writers left it out. The rest are about
/// tags.
bool isHarmless(const std::string& warning) {
    return saysAny(warning,
                   {"eoi code", "old-style", "unknown field with tag", "not sorted in ascending", "null byte",
                    "iccp:", "geotiff", "gtif", "proj:", "epsg", "defining non-color channels", "exif"});
}

bool meansDamage(const std::string& warning) {
    return !isJpegPadding(warning) &&
           saysAny(warning, {"premature", "corrupt", "truncated", "not enough", "line length mismatch",
                             "bad code word", "not terminated"});
}

} // namespace

void DatasetCloser::operator()(GDALDatasetH dataset) const {
    GDALClose(dataset);
}

void prepareGdal() {
    static std::once_flag once;
    std::call_once(once, [] {
        CPLSetErrorHandler(CPLQuietErrorHandler);
        CPLSetConfigOption("GDAL_PAM_ENABLED", "NO");
        CPLSetConfigOption("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO");
        CPLSetConfigOption("GTIFF_IGNORE_READ_ERRORS", "NO");

        // A progressive JPEG is held whole while it is decoded. Our own limits have been checked by then.
        CPLSetConfigOption("GDAL_ALLOW_LARGE_LIBJPEG_MEM_ALLOC", "YES");
        CPLSetConfigOption("JPEGMEM", "8000M");
        // Pixels are read once, in order, so a large block cache would only cost memory.
        GDALSetCacheMax64(GIntBig{64} << 20);
        GDALRegister_GTiff();
        GDALRegister_PNG();
        GDALRegister_JPEG();
        GDALRegister_JP2OpenJPEG();
        GDALRegister_BMP();
    });
}

std::string gdalPath(const Path& file) {
    // An absolute path cannot be taken for a driver's prefix or a URL.
    std::string name = toUtf8(std::filesystem::absolute(file));
    if (name.starts_with("/vsi")) {
        throw FileError(
            file,
            translated("GDAL's virtual and network paths are not opened; copy the file to a folder first"));
    }
    return name;
}

GDALDataType gdalTypeOf(int depth) {
    switch (depth) {
    case CV_8U:
        return GDT_Byte;
    case CV_16U:
        return GDT_UInt16;
    case CV_16S:
        return GDT_Int16;
    case CV_32F:
        return GDT_Float32;
    default:
        return GDT_Float64;
    }
}

GdalMessages::GdalMessages() {
    prepareGdal();
    CPLPushErrorHandlerEx(&GdalMessages::receive, this);
}

GdalMessages::~GdalMessages() {
    CPLPopErrorHandler();
}

void CPL_STDCALL GdalMessages::receive(CPLErr level, CPLErrorNum /*number*/, const char* message) {
    auto& self = *static_cast<GdalMessages*>(CPLGetErrorHandlerUserData());
    std::string text = asUtf8(message);
    // What follows is advice on GDAL's own settings, which our users cannot take.
    text = text.substr(0, text.find(" (this "));
    if (level >= CE_Failure && self.error_.empty()) {
        self.error_ = text;
    } else if (level == CE_Warning && !isHarmless(text)) {
        constexpr std::size_t mostRemarks = 5;
        if (meansDamage(text)) {
            self.damage_ = self.damage_.empty() ? text : self.damage_;
        } else if (self.remarks_.size() < mostRemarks) {
            self.remarks_.push_back(text);
        }
    }
}

std::string asUtf8(const char* text) {
    if (text == nullptr || CPLIsUTF8(text, -1) != 0) {
        return text == nullptr ? "" : text;
    }
    const std::unique_ptr<char, decltype(&VSIFree)> recoded(CPLRecode(text, CPL_ENC_ISO8859_1, CPL_ENC_UTF8),
                                                            &VSIFree);
    return recoded.get();
}

} // namespace npc
