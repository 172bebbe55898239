#include "app/cli/commands.hpp"
#include "app/cli/label_options.hpp"
#include "app/cli/labelled_page.hpp"
#include "app/cli/score_options.hpp"
#include "app/cli/terminal.hpp"
#include "core/export/cleaned_page.hpp"
#include "core/export/page_images.hpp"
#include "core/support/error.hpp"
#include "ui/report/headless_qt.hpp"
#include "ui/report/picture_key.hpp"

#include <iostream>

namespace npc::cli {
namespace {

ClassId paintedClassOf(const Arguments& arguments, const char* key, const Labelling& labelling) {
    const auto text = arguments.one(key);
    const LabelClass* found = text ? labelling.classes.findByIdOrName(*text) : nullptr;
    if (text && (found == nullptr || labelling.labels.pixels(found->id) == 0)) {
        throw Error(std::string(key) + " " + *text + ": no class of that id or name is painted");
    }
    return text ? found->id : noClass;
}

StreamedImage imageOfSegmentation(const std::string& what, const Arguments& arguments, LabelledPage& input) {
    const Labelling& labelling = input.project.labelling;
    const ClassId chosen = paintedClassOf(arguments, "--of", labelling);
    const ClassId fill = paintedClassOf(arguments, "--fill", labelling);
    // A colour page is cleaned in all its channels.
    if (what != "cleaned") {
        input.keepChosenBand(arguments);
    }
    const ScoreSheet sheet = input.score(true);
    const int index = chosenBand(arguments, sheet);
    const Segmentation segmentation = input.segmentation(sheet, index);
    if (what == "segmentation") {
        return segmentationImage(input.page, labelling.classes, segmentation);
    }
    if (what == "isolated") {
        return isolatedImage(input.page, segmentation,
                             chosen != noClass ? chosen : labelling.labels.classes().front());
    }
    if (what == "overlay") {
        return pictureImage(input.page,
                            {{input.band(index), input.project.view.levelsOf(input.page.bands[index].name)}},
                            labelling.classes, {}, segmentation);
    }
    Cleaning cleaning =
        usualCleaning(labelling, segmentation, input.project.settings.regionOf(input.page.size()), chosen);
    cleaning.parchment = fill != noClass ? fill : cleaning.parchment;
    std::vector<BandPtr> channels;
    std::ranges::transform(bandsToClean(input.page, index), std::back_inserter(channels),
                           [&](int band) { return input.band(band); });
    std::cerr << "replacing " << labelling.classes.get(cleaning.removed).name << " with "
              << labelling.classes.get(cleaning.parchment).name << '\n';
    return cleanedImage(input.page, channels, labelling.classes, segmentation, cleaning);
}

int exportMasks(const Arguments& arguments) {
    const OpenedPage input(arguments, OpenedPage::Need::Labels);
    printWarnings(input.allWarnings());
    if (input.project.labelling.labels.labelledPixels() == 0) {
        throw Error(input.labelOrigin + ": nothing is labelled, so there are no masks");
    }
    for (const Path& file : writeMasks(pathFromUtf8(*arguments.one("--output")), input.page,
                                       input.project.labelling, input.inputFiles, terminalJob("Writing"))) {
        std::cout << toUtf8(file) << '\n';
    }
    return done;
}

int exportImage(const Path& output, const StreamedImage& image) {
    writeImage(output, image, terminalJob("Writing"));
    std::cout << toUtf8(output) << '\n';
    return done;
}

int exportBand(OpenedPage& input, int index, const Path& output) {
    return exportImage(output, cropped(bandImage(input.page, index, input.band(index), output),
                                       input.project.settings.region));
}

int runExport(const Arguments& arguments) {
    const std::string what = arguments.one("--what").value();
    if (what == "masks") {
        return exportMasks(arguments);
    }
    requireOutputName(arguments, requireImageName);
    if (what == "labels") {
        const OpenedPage input(arguments, OpenedPage::Need::Labels);
        printWarnings(input.allWarnings());
        return exportImage(input.output(arguments), labelsImage(input.page, input.project.labelling));
    }
    // A band that is named needs no labels.
    if (const auto name = arguments.one("--band"); name && what == "band") {
        OpenedPage input(checkScoreOptions(arguments), OpenedPage::Need::Bands);
        input.prepare(arguments);
        printWarnings(input.allWarnings());
        return exportBand(input, input.page.indexOf(*name), input.output(arguments));
    }
    LabelledPage input(arguments);
    const Path output = input.output(arguments);
    if (what == "band") {
        return exportBand(input, chosenBand(arguments, input.score(true)), output);
    }
    StreamedImage image = cropped(imageOfSegmentation(what, arguments, input), input.project.settings.region);
    if (what == "overlay") {
        const auto qt = ui::startHeadlessQt();
        image = ui::withKey(image, arguments.has("--legend") ? input.project.labelling.classes : ClassList());
    }
    return exportImage(output, image);
}

} // namespace

Command exportCommand() {
    const Options own{{"--what",
                       "KIND",
                       "labels, masks, segmentation, overlay, isolated, cleaned or band",
                       Option::Count::One,
                       {"labels", "masks", "segmentation", "overlay", "isolated", "cleaned", "band"}},
                      {"-o,--output", "OUT", "A PNG or TIFF file; for masks, a folder or a name to number",
                       Option::Count::One},
                      {"--band", "NAME", "The band to write or to segment by (default: the best)"},
                      {"--of", "CLASS",
                       "The class to isolate (default: the first) or to clean away (default: bleed-through, "
                       "or else the last that is not the parchment)"},
                      {"--fill", "CLASS", "The class to clean with (default: the one that covers most)"},
                      {"--legend", "", "Put the classes' names on the overlay"}};
    return {"export",
            "Write labels, masks, an overlay, one class, the cleaned page or a band",
            inputOptions() + labelOptions() + own + segmentOptions() + scoreOptions(),
            {"npc export page.npc --what cleaned --of Bleed-through -o cleaned.png",
             "npc export page.npc --what masks -o masks",
             "npc export page.npc --what band --derive cva --band cva:1 -o cva.tif"},
            runExport};
}

} // namespace npc::cli
