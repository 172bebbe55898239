#pragma once

#include "core/support/text.hpp"

#include <gdal.h>

#include <memory>
#include <mutex>
#include <vector>

namespace npc {

struct DatasetCloser {
    void operator()(GDALDatasetH dataset) const;
};
using Dataset = std::unique_ptr<void, DatasetCloser>;

/// Registers the few drivers that we allow, and turns off GDAL's side files. Safe to repeat.
void prepareGdal();

/// The name under which GDAL reaches `file` as a plain local file. Refuses its virtual paths.
std::string gdalPath(const Path& file);

GDALDataType gdalTypeOf(int depth);

/// While it lives, collects what GDAL reports on this thread, which would go to the terminal.
class GdalMessages {
public:
    GdalMessages();
    GdalMessages(const GdalMessages&) = delete;
    GdalMessages& operator=(const GdalMessages&) = delete;
    ~GdalMessages();

    /// The first error; empty if there was none.
    const std::string& error() const { return error_; }
    /// The first warning that means made-up pixels, as when a decoder pads a cut file with grey.
    const std::string& damage() const { return damage_; }
    /// The other warnings, without those that are known to leave the pixels alone.
    const std::vector<std::string>& remarks() const { return remarks_; }

private:
    static void CPL_STDCALL receive(CPLErr level, CPLErrorNum number, const char* message);

    std::string error_;
    std::string damage_;
    std::vector<std::string> remarks_;
};

/// GDAL's or libtiff's text as UTF-8; older files hold Latin-1.
std::string asUtf8(const char* text);

inline std::string metadataOf(GDALMajorObjectH object, const char* key, const char* domain = nullptr) {
    return asUtf8(GDALGetMetadataItem(object, key, domain));
}

/// Empty where the file has no XMP packet.
inline std::string xmpOf(GDALDatasetH dataset) {
    char** const packets = GDALGetMetadata(dataset, "xml:XMP");
    return packets != nullptr && packets[0] != nullptr ? packets[0] : "";
}

} // namespace npc
