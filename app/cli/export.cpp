#include "app/cli/call_input.hpp"
#include "app/cli/commands.hpp"
#include "app/cli/label_options.hpp"
#include "app/cli/terminal.hpp"
#include "core/pipeline/export_kinds.hpp"
#include "core/support/error.hpp"
#include "ui/report/headless_qt.hpp"
#include "ui/report/picture_key.hpp"

#include <fmt/format.h>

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

int runExport(const Arguments& arguments) {
    const std::string what = arguments.one("--what").value();
    const ExportKind& kind = exportKind(what);
    if (what != "masks") {
        requireOutputName(arguments, requireImageName);
    }
    // A band that is named needs no labels.
    const bool namedBand = kind.needs == ExportKind::Needs::OneBand && arguments.has("--band");
    const bool labelsAlone = kind.needs == ExportKind::Needs::Labels;
    CallInput input(arguments, labelsAlone ? CallInput::Need::Labels
                               : namedBand ? CallInput::Need::Bands
                                           : CallInput::Need::Everything);
    Pipeline pipeline = input.pipeline(labelsAlone                           ? ViewUse::Nothing
                                       : what == "overlay"                   ? ViewUse::Picture
                                       : what == "cleaned" || what == "band" ? ViewUse::ChosenBand
                                                                             : ViewUse::Classes);
    ExportRequest request{.output =
                              what == "masks" ? pathFromUtf8(*arguments.one("--output")) : input.output(),
                          .view = input.project.view,
                          .legend = arguments.has("--legend"),
                          .addKey = ui::withKey,
                          .tell = [](const std::string& line) { std::cerr << line << '\n'; },
                          .inputs = input.inputFiles};
    if (kind.needs == ExportKind::Needs::Classes) {
        request.of = paintedClassOf(arguments, "--of", input.page.labelling);
        request.fill = paintedClassOf(arguments, "--fill", input.page.labelling);
    }
    const auto qt = what == "overlay" ? ui::startHeadlessQt() : nullptr;
    for (const Path& file : kind.write(pipeline, request, terminalJob("Writing"))) {
        std::cout << toUtf8(file) << '\n';
    }
    return done;
}

} // namespace

Command exportCommand() {
    const Options own{{"--what", "KIND", fmt::format("{}", fmt::join(exportKindNames(), ", ")),
                       Option::Count::One, exportKindNames()},
                      {"-o,--output", "OUT", "A PNG or TIFF file; for masks, a folder or a name to number",
                       Option::Count::One},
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
