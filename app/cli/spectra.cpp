#include "app/cli/call_input.hpp"
#include "app/cli/commands.hpp"
#include "app/cli/label_options.hpp"
#include "core/pipeline/spectra_sheet.hpp"

#include <fmt/core.h>

#include <iostream>

namespace npc::cli {
namespace {

std::string textOfSpectra(const SpectraSheet& sheet) {
    std::string text = plainText(sheet.table()) + "\n";
    for (const SpectrumPair& pair : sheet.pairs) {
        text += sheet.textOf(pair) + "\n";
    }
    std::string resemblances;
    for (const SpectraSheet::Curve& curve : sheet.curves) {
        resemblances += curve.resembles.empty() ? "" : "\n" + curve.name + " resembles:\n";
        for (const Resemblance& like : curve.resembles) {
            resemblances += fmt::format("{:7.1f}°  {}\n", like.angle, like.name);
        }
    }
    return resemblances.empty() ? text : text + resemblances + "\n" + SpectraSheet::caution() + "\n";
}

int runSpectra(const Arguments& arguments) {
    arguments.forbidTogether("--json", "--csv");
    CallInput input(arguments, CallInput::Need::Page);
    std::vector<cv::Point> pins = input.project.pins;
    for (const std::string& text : arguments.all("--pin")) {
        pins.push_back(pointOnPage("--pin", text, input.page.source.size()));
    }
    if (pins.empty() && input.labelOrigin.empty()) {
        throw UsageError("labels or points are needed: give --labels FILE, --mask FILE or --pin X,Y");
    }
    const auto library = arguments.has("--library")
                             ? std::optional(SpectralLibrary::read(pathFromUtf8(*arguments.one("--library"))))
                             : std::nullopt;
    Pipeline pipeline = input.pipeline();
    const SpectraSheet sheet(pipeline, pins, library ? &*library : nullptr);
    if (sheet.curves.empty()) {
        throw Error(input.labelOrigin +
                    ": nothing is painted where the bands have data, so there is no spectrum");
    }
    Json document{{"schema", jsonSchema}};
    document.update(sheet.record());
    document["caution"] = SpectraSheet::caution();
    document["warnings"] = pipeline.warnings();
    std::cout << (arguments.has("--json")  ? jsonText(document)
                  : arguments.has("--csv") ? csvText(sheet.table())
                                           : textOfSpectra(sheet));
    return done;
}

} // namespace

Command spectraCommand() {
    const Options own{
        {"--library", "FILE", "Reference spectra to compare with: an ENVI spectral library or a CSV table"},
        {"--pin", "X,Y", "Also give the spectrum of this point; repeated", Option::Count::Any},
        {"--json", "", "Print JSON"},
        {"--csv", "", "Print CSV"}};
    return {"spectra",
            "Give each class's spectrum, and say which classes are different",
            inputOptions() + labelOptions() + own + segmentOptions() + scoreOptions(),
            {"npc spectra sample/bands --labels sample/strokes.png"},
            runSpectra};
}

} // namespace npc::cli
