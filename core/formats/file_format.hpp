#pragma once

#include "core/formats/reading_choices.hpp"
#include "core/page/image_plane.hpp"

namespace npc {

/// All that sets one format apart.
struct FileFormat {
    const char* name;
    const char* driver; ///< GDAL's; null if it takes no part.
    std::vector<std::string> extensions;
    /// Whether a file that starts with these 16 bytes is of this format.
    bool (*detect)(std::string_view start);
    /// The file's pictures, with what is known before GDAL opens them; it never opens one that has a decoder
    /// by then. Null where there is always one.
    std::vector<ImagePlane> (*listPlanes)(const Path& file, const ReadingChoices&) = nullptr;
    /// Adds what GDAL does not report, or corrects it. `dataset` is its GDALDatasetH.
    void (*describe)(void* dataset, ImagePlane& plane) = nullptr;

    enum class Colours { AsGdalSays, AsListed };
    Colours colours = Colours::AsGdalSays;
    bool lossy = false;
};

const std::vector<FileFormat>& fileFormats();
/// ENVI, which has no signature and is known by the header beside it.
const FileFormat& enviFormat();

bool hasImageExtension(const Path& file);
/// For a format that is known and not read: its name, and how to convert it. Otherwise empty.
std::string adviceOnForeignFormat(const Path& file);
bool hasCameraRawExtension(const Path& file);

[[noreturn]] void refuseCameraRaw(const Path& file);
[[noreturn]] void refuseTruncated(const Path& file);
/// `detail` is what the decoder said, if anything.
[[noreturn]] void refuseUndecodable(const Path& file, const std::string& detail);

/// Throws unless `file` is an ordinary file with something in it.
void requireFile(const Path& file);

/// The format by the file's first bytes, whatever its name. Null for ENVI, and for anything that we do not
/// read. Throws for camera raw.
const FileFormat* sniffFormat(const Path& file);

} // namespace npc
