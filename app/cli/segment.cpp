#include "app/cli/call_input.hpp"
#include "app/cli/commands.hpp"
#include "app/cli/label_options.hpp"
#include "app/cli/terminal.hpp"
#include "core/pipeline/export_kinds.hpp"

#include <fmt/core.h>

#include <iostream>

namespace npc::cli {
namespace {

std::string findingOf(Pipeline& pipeline) {
    const Rule& rule = pipeline.rule();
    if (!rule.forest) {
        return fmt::format("segmented by {}, NPC {:.4f}",
                           pipeline.page().source.bands[pipeline.chosenBand()].name,
                           rule.score->npcAllClasses.value());
    }
    const auto heldOut = pipeline.forestScore();
    return (heldOut ? fmt::format("segmented by all bands, held-out NPC {:.4f} ({:.2f} to {:.2f}) of the "
                                  "painted pixels, not the outlines",
                                  heldOut->npc, heldOut->low, heldOut->high)
                    : "segmented by all bands; the labels are too few for a held-out NPC") +
           (rule.forest->penWidth ? fmt::format("; pen width {:.1f} px", *rule.forest->penWidth) : "");
}

int runSegment(const Arguments& arguments) {
    requireOutputName(arguments, requireImageName);
    CallInput input(arguments, CallInput::Need::Everything);
    Pipeline pipeline = input.pipeline(ViewUse::Classes);
    const Path output = input.output();
    exportKind("segmentation")
        .write(pipeline, {.output = output, .details = input.project.details}, terminalJob("Writing"));
    const std::string finding = findingOf(pipeline);
    std::cout << toUtf8(output) << ": " << finding << '\n';
    return done;
}

} // namespace

Command segmentCommand() {
    const Options own{{"-o,--output", "OUT.png|tif", "A palette image whose indices are the class ids",
                       Option::Count::One}};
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
