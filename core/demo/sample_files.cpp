#include "core/demo/sample_files.hpp"

#include "core/demo/sample_folio.hpp"
#include "core/export/class_images.hpp"
#include "core/formats/image_file.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/error.hpp"
#include "core/support/system.hpp"
#include "core/support/translation.hpp"
#include "core/support/version.hpp"
#include "core/survey/survey.hpp"

#include <fmt/core.h>

#include <fstream>

namespace npc {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view readmeText =
    R"(A synthetic sample page, drawn by NPC Studio. It is not a photograph of a manuscript.

bands/       eight bands from 365 to 940 nm, 12-bit values in 16-bit TIFF
truth.png    the class of every pixel: 1 ink, 2 bleed-through, 3 background, 4 red ink, 5 undertext
strokes.png  simulated starter strokes of the first three classes; in a book, on its first page alone

Try: npc score bands --labels strokes.png
)";

void refuseForeignImage(const Path& file) {
    if (fs::exists(file) && !describeImageFile(file).front()->synthetic) {
        throw FileError(
            file,
            translated(
                "this file is not part of a sample page, and is not overwritten; choose an empty folder"));
    }
}

} // namespace

SampleFiles::SampleFiles(const Path& folder)
    : bands(folder / "bands"), truth(folder / "truth.png"), strokes(folder / "strokes.png"),
      readme(folder / "SYNTHETIC.txt") {}

SampleFiles writeSample(const Path& folder, const Job& job, SampleLeaf leaf) {
    SampleFiles files(folder);
    refuseForeignImage(files.truth);
    refuseForeignImage(files.strokes);
    createFolder(files.bands);
    const SampleFolio folio = drawSampleFolio(leaf);
    std::vector<Path> bandFiles;
    for (const SampleBand& band : folio.bands) {
        bandFiles.push_back(files.bands / fmt::format("synthetic_{}nm.tif", band.wavelengthNm));
        refuseForeignImage(bandFiles.back());
        StreamedImage image{band.values.size(), CV_16UC1, [&](cv::Rect area) { return band.values(area); }};
        image.pixelsPerInch = 200;
        image.metadata = {{tag::synthetic, "yes"},
                          {"Description", "Synthetic sample page drawn by NPC Studio"}};
        writeImage(bandFiles.back(), image, job.silent());
        job.report(static_cast<double>(bandFiles.size()) / static_cast<double>(folio.bands.size()));
    }
    const PageSource page = proposedPage(surveyInputs(bandFiles));
    ClassList classes = ClassList::forNewPage();
    if (leaf.number == 0) {
        writeImage(files.strokes, labelsImage(page, {classes, LabelMap::fromImage(folio.strokes)}));
    }
    for (const auto& [id, name] :
         {std::pair(SampleClass::RedInk, "Red ink"), {SampleClass::Undertext, "Undertext"}}) {
        classes.set({static_cast<ClassId>(id), name, defaultClass(static_cast<ClassId>(id)).colour});
    }
    writeImage(files.truth, labelsImage(page, {classes, LabelMap::fromImage(folio.truth)}));
    writeFileAtomically(files.readme, readmeText);
    return files;
}

SampleFiles installedSample(const Job& job) {
    // Projects may refer to these files, so they are kept with the user's data, where no cleaner looks.
    const Path folder = userFolder(UserFolder::Data) / "samples" / programVersion() / "Synthetic sample";
    const SampleFiles files(folder);
    return fs::exists(files.readme) && fs::exists(files.strokes) && fs::exists(files.bands)
               ? files
               : writeSample(folder, job);
}

std::vector<Path> writeSampleBook(const Path& folder, const Job& job) {
    const std::vector<std::pair<const char*, SampleLeaf>> leaves{{"1r", {}},
                                                                 {"1v", {.number = 1}},
                                                                 {"2r", {.number = 2, .light = 0.7}},
                                                                 {"2v", {.number = 3, .blank = true}},
                                                                 {"3r", {.number = 4, .light = 0.9}}};
    std::vector<Path> pages(leaves.size());
    parallelFor(static_cast<int>(leaves.size()), job, [&](int index) {
        pages[index] = folder / leaves[index].first;
        writeSample(pages[index], job.silent(), leaves[index].second);
    });
    return pages;
}

} // namespace npc
