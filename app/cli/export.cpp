#include "app/cli/call_input.hpp"
#include "app/cli/commands.hpp"
#include "app/cli/detail_options.hpp"
#include "app/cli/label_options.hpp"
#include "app/cli/terminal.hpp"
#include "core/page/method_settings.hpp"
#include "core/pipeline/export_kinds.hpp"
#include "core/support/error.hpp"
#include "ui/report/headless_qt.hpp"
#include "ui/report/picture_key.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iostream>

namespace npc::cli {
namespace {

cv::Rect partOf(const std::string& text) {
    const auto part = parseRectangle(text);
    if (!part) {
        throw UsageError("--crop takes X,Y,WIDTH,HEIGHT in pixels, not \"" + text + "\"");
    }
    return *part;
}

void takePictureOptions(const Arguments& arguments, const PageSource& page, ExportRequest& request) {
    ViewState& view = request.view;
    if (const auto look = arguments.one("--look")) {
        view.look = static_cast<Look>(std::ranges::find(lookNames, *look) - lookNames.begin());
        view.falseColour.reset();
        view.overlay.mode = OverlayMode::Off;
        view.removed = request.of != noClass ? request.of : view.removed;
    }
    for (const BandSource& band :
         arguments.has("--local-contrast") ? page.bands : std::vector<BandSource>()) {
        view.levels[band.name].localContrast = true;
    }
    request.asShown = arguments.has("--as-shown") || arguments.has("--turn") || arguments.has("--mirror");
    if (arguments.has("--turn") || arguments.has("--mirror")) {
        view.quarterTurns = parseInteger(arguments.one("--turn").value_or("0")).value() / 90;
        view.mirrored = arguments.has("--mirror");
    }
    if (arguments.has("--scale-bar")) {
        request.scaleBar = arguments.one("--scale-bar") == "yes";
    }
    request.bothBands = arguments.has("--both-bands");
    request.keepDepth = arguments.has("--keep-depth");
}

int runExport(const Arguments& arguments) {
    const std::string what = arguments.one("--what").value();
    const ExportKind& kind = exportKind(what);
    if (what != "masks") {
        requireOutputName(arguments, requireImageName);
    }
    const auto part =
        arguments.has("--crop") ? std::optional(partOf(*arguments.one("--crop"))) : std::nullopt;
    // A band that is named needs no labels, and nor does a colour view.
    const std::string look = what == "overlay" ? arguments.one("--look").value_or("") : "";
    const bool namedBand =
        ((kind.needs == ExportKind::Needs::OneBand || look == "band") && arguments.has("--band")) ||
        look == "own-colours" || look == "natural" || look == "infrared";
    const bool labelsAlone = kind.needs == ExportKind::Needs::Labels;
    CallInput input(arguments, labelsAlone         ? CallInput::Need::Labels
                               : namedBand         ? CallInput::Need::Bands
                               : what == "overlay" ? CallInput::Need::Comparison
                                                   : CallInput::Need::Everything);
    Pipeline pipeline = input.pipeline(
        labelsAlone                                                                      ? ViewUse::Nothing
        : what == "overlay"                                                              ? ViewUse::Picture
        : what == "cleaned" || what == "removed" || what == "band" || what == "revealed" ? ViewUse::ChosenBand
                                                                                         : ViewUse::Classes);
    ExportRequest request{.output =
                              what == "masks" ? pathFromUtf8(*arguments.one("--output")) : input.output(),
                          .view = input.project.view,
                          .legend = arguments.has("--legend"),
                          .part = part,
                          .addKey = ui::withKey,
                          .tell = [](const std::string& line) { std::cerr << line << '\n'; },
                          .inputs = input.inputFiles,
                          .details = detailsOf(arguments, input.project.details)};
    if (kind.needs == ExportKind::Needs::Classes) {
        request.of = paintedClassOf(arguments, "--of", input.page.labelling);
        request.fill = paintedClassOf(arguments, "--fill", input.page.labelling);
    }
    takePictureOptions(arguments, input.page.source, request);
    const auto qt = what == "overlay" || request.scaleBar ? ui::startHeadlessQt() : nullptr;
    for (const Path& file : kind.write(pipeline, request, terminalJob("Writing"))) {
        std::cout << toUtf8(file) << '\n';
    }
    return done;
}

} // namespace

Command exportCommand() {
    const Options own{
        {"--what", "KIND", fmt::format("{}", fmt::join(exportKindNames(), ", ")), Option::Count::One,
         exportKindNames()},
        {"-o,--output", "OUT", "A PNG or TIFF file; for masks, a folder or a name to number",
         Option::Count::One},
        {"--of", "CLASS",
         "The class to isolate or reveal (default: the revealed one, or else the first) or to clean away "
         "(default: bleed-through, "
         "or else the last that is not the parchment)"},
        {"--fill", "CLASS", "The class to clean with (default: the one that covers most)"},
        {"--legend", "", "Put the names of the classes and of false colour's bands on the overlay"},
        {"--look",
         "LOOK",
         fmt::format("Draw this as the overlay, without the classes: {}", fmt::join(lookNames, ", ")),
         Option::Count::AtMostOne,
         {lookNames.begin(), lookNames.end()}},
        {"--both-bands", "", "Also draw the band that the project shows beside the first"},
        {"--local-contrast", "", "Stretch each part of the page for itself"},
        {"--as-shown", "", "Turn and mirror a picture as the project's view is"},
        {"--turn",
         "0|90|180|270",
         "Turn a picture clockwise",
         Option::Count::AtMostOne,
         {"0", "90", "180", "270"}},
        {"--mirror", "", "Mirror a picture, after turning it"},
        {"--crop", "X,Y,W,H", "Write only this part of a picture; unlike --region, it changes no result"},
        {"--scale-bar",
         "yes|no",
         "Draw a scale bar where the resolution is known (default: on the overlay alone)",
         Option::Count::AtMostOne,
         {"yes", "no"}},
        {"--keep-depth", "", "Give the cleaned page the source's values and depth, instead of 8 bits"}};
    return {"export",
            "Write labels, masks, an overlay, one class, the cleaned or revealed page, what was removed, or "
            "a band",
            inputOptions() + labelOptions() + laterOptions() + own + detailOptions() + segmentOptions() +
                scoreOptions(),
            {"npc export page.npc --what cleaned --of Bleed-through -o cleaned.png",
             "npc export page.npc --what masks -o masks",
             "npc export page.npc --what band --derive cva --band cva:1 -o cva.tif"},
            runExport};
}

} // namespace npc::cli
