#include "core/book/book_notes.hpp"
#include "core/formats/gdal_access.hpp"
#include "core/formats/image_file.hpp"
#include "core/formats/plane_reader.hpp"
#include "core/formats/spectral_library.hpp"
#include "core/formats/stack_metadata.hpp"
#include "core/project/salvage.hpp"
#include "core/raster/tile_grid.hpp"
#include "core/survey/band_names.hpp"
#include "core/survey/page_groups.hpp"

#include <fstream>

// Run through scripts/fuzz. An Error is a right answer to bad input; any other end is a fault.
namespace npc {
namespace {

Path scratchFile(const std::string& name, std::string_view bytes) {
    static const Path folder = pathFromUtf8(std::getenv("NPC_FUZZ_FOLDER")); // NOLINT(concurrency-mt-unsafe)
    std::ofstream(folder / name, std::ios::binary) << bytes;
    return folder / name;
}

/// Decodes what our own decoders would, if it is small.
void readImage(const Path& file) {
    for (const ImagePlanePtr& plane : describeImageFile(file, {.gains = true})) {
        if (plane->decoder && pixelCount(plane->storedSize) * plane->channels.size() < 1 << 18) {
            readWholeChannel(*plane, plane->channels.back().index);
        }
    }
}

void readNames(std::string_view text) {
    const std::vector<std::string> names = split(text, '\n');
    pagesInNames(names);
    markersInName(text);
    namesLight(text);
}

void readDescription(std::string_view bytes) {
    const std::string text(bytes);
    const GdalMessages quiet;
    omePlanes(text, "a.tif");
    shapeIn(text);
    titleIn(text);
    imageJSliceCount(text);
    std::vector<std::uint32_t> counts(bytes.begin(), bytes.begin() + std::min<std::size_t>(bytes.size(), 4));
    imageJPlanes(
        counts,
        std::span(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()).subspan(counts.size()));
}

void parse(const std::string& parser, std::string_view bytes) {
    if (parser == "envi") {
        static const Path data = scratchFile("cube.img", std::string(4096, '\7'));
        readImage(scratchFile("cube.hdr", bytes));
    } else if (parser == "texts") {
        readNames(bytes.substr(0, 300));
        readDescription(bytes);
    } else if (parser == "book") {
        if (const auto notes = StoredNotes::read(scratchFile("book.json", bytes)).notes) {
            notes->text();
        }
    } else if (parser == "library") {
        static const Path data = scratchFile("library.sli", std::string(4096, '\7'));
        SpectralLibrary::read(scratchFile(bytes.starts_with("ENVI") ? "library.hdr" : "library.csv", bytes));
    } else if (parser == "salvage") {
        schema::salvageRows(scratchFile("a.npc", bytes));
    } else {
        readImage(scratchFile("a." + parser, bytes));
    }
}

} // namespace
} // namespace npc

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's own name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        npc::parse(std::getenv("NPC_FUZZ_PARSER"),
                   {reinterpret_cast<const char*>(data), size}); // NOLINT(concurrency-mt-unsafe)
    } catch (const npc::Error&) {
        return 0;
    }
    return 0;
}
