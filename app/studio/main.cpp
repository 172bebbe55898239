#include "app/cli/label_options.hpp"
#include "ui/window/application.hpp"
#include "ui/window/main_window.hpp"

namespace {

using namespace npc;

int showWindow(const Arguments& arguments, char** argv) {
    ui::OpenRequest request{
        cli::inputsOf(arguments), cli::labelRequestOf(arguments), arguments.one("--page").value_or(""),
        pathFromUtf8(arguments.one("--bands-in").value_or("")), cli::captureRequestsOf(arguments)};
    request.reading = cli::readingChoicesOf(arguments);
    arguments.forbidTogether("--sample", "INPUT");
    if (request.inputs.empty() && !request.labels.files().empty()) {
        throw UsageError("labels need an INPUT to go with");
    }
    int programNameOnly = 1;
    const ui::Application application(programNameOnly, argv);
    ui::MainWindow window;
    window.show();
    if (arguments.has("--sample")) {
        window.opener().openSample();
    } else if (!request.inputs.empty()) {
        window.opener().open(request);
    }
    return QApplication::exec();
}

} // namespace

int main(int argc, char** argv) {
    const cli::Command program{
        "npc-studio",
        "Paint a few strokes on a manuscript page, and see which band separates them best.",
        cli::inputOptions(Option::Count::Any) + cli::labelOptions() +
            Options{{"--sample", "", "Open the synthetic sample page"}},
        {"npc-studio --sample", "npc-studio folio-12r/", "npc-studio folio-12r/ --labels strokes.png"},
        [argv](const Arguments& arguments) { return showWindow(arguments, argv); }};
    return cli::runProgram(program, {}, argc, argv);
}
