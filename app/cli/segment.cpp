#include "app/cli/commands.hpp"
#include "app/cli/label_options.hpp"
#include "app/cli/labelled_page.hpp"
#include "app/cli/score_options.hpp"
#include "app/cli/terminal.hpp"
#include "core/export/class_images.hpp"

#include <iostream>

namespace npc::cli {
namespace {

int runSegment(const Arguments& arguments) {
    requireOutputName(arguments, requireImageName);
    LabelledPage input(arguments);
    const Path output = input.output(arguments);
    input.keepChosenBand(arguments);
    const ScoreSheet sheet = input.score(true);
    std::string finding;
    const Segmentation segmentation = input.segmentation(sheet, chosenBand(arguments, sheet), &finding);
    writeImage(
        output,
        cropped(segmentationImage(input.page, sheet.classes, segmentation), input.project.settings.region),
        terminalJob("Writing"));
    std::cout << toUtf8(output) << ": " << finding << '\n';
    return done;
}

} // namespace

Command segmentCommand() {
    const Options own{
        {"-o,--output", "OUT.png|tif", "A palette image whose indices are the class ids", Option::Count::One},
        {"--band", "NAME", "The band to segment by (default: the best)"}};
    return {"segment",
            "Give every pixel of the page a class",
            inputOptions() + labelOptions() + own + segmentOptions() + scoreOptions(),
            {"npc segment sample/bands --labels sample/strokes.png -o segmentation.png",
             "npc segment sample/bands --labels sample/strokes.png --band synthetic_625nm --unseen none -o "
             "red.tif",
             "npc segment sample/bands --labels sample/strokes.png --all-bands --remove-specks 8 -o all.png"},
            runSegment};
}

} // namespace npc::cli
