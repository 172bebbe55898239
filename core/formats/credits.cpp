#include "core/formats/credits.hpp"

#include "core/formats/file_format.hpp"
#include "core/formats/open_plane.hpp"
#include "core/support/error.hpp"

#include <array>

namespace npc {
namespace {

ImageMetadata creditsInFile(const ImagePlane& plane) {
    const GdalMessages quiet;
    const Dataset dataset = openPlane(plane);
    ImageMetadata inXmp = metadataInXmp(xmpOf(dataset.get()));
    ImageMetadata credits;
    for (const auto& names : {std::array{tag::creator, "TIFFTAG_ARTIST", "EXIF_Artist"},
                              std::array{tag::rights, "TIFFTAG_COPYRIGHT", "EXIF_Copyright"},
                              std::array{tag::identifier, "EXIF_ImageUniqueID", "TIFFTAG_DOCUMENTNAME"}}) {
        std::string& text = credits[names[0]] = inXmp[names[0]];
        for (const char* name : names) {
            text = text.empty() ? std::string(trimmed(metadataOf(dataset.get(), name))) : text;
        }
    }
    return credits;
}

} // namespace

ImageMetadata creditsOf(const PageSource& page) {
    ImageMetadata credits;
    std::set<Path> files;
    std::set<std::pair<std::string, std::string>> stated;
    for (const BandSource& band : page.bands) {
        const ImagePlane& plane = *band.plane;
        if (band.derivation || !plane.problem.empty() || plane.fileFormat == nullptr ||
            plane.fileFormat->driver == nullptr || plane.fileFormat == &enviFormat() ||
            !files.insert(plane.file).second) {
            continue;
        }
        try {
            for (const auto& [key, text] : creditsInFile(plane)) {
                if (!text.empty() && stated.emplace(key, text).second) {
                    std::string& all = credits[key];
                    all += (all.empty() ? "" : "; ") + text;
                }
            }
        } catch (const FileError&) { // NOLINT(bugprone-empty-catch)
            // The labels can be exported when their photographs have gone.
        }
    }
    return credits;
}

} // namespace npc
