#include "app/cli/call_input.hpp"

#include "app/cli/label_options.hpp"
#include "app/cli/terminal.hpp"
#include "core/analysis/warnings.hpp"
#include "core/bands/derive.hpp"
#include "core/bands/page_bands.hpp"
#include "core/corrections/band_registration.hpp"
#include "core/corrections/calibration.hpp"
#include "core/corrections/white_target.hpp"
#include "core/page/method_settings.hpp"
#include "core/pipeline/comparison.hpp"
#include "core/pipeline/spectra_sheet.hpp"
#include "core/project/band_locator.hpp"
#include "core/project/project_reader.hpp"
#include "core/support/atomic_file.hpp"
#include "core/survey/survey.hpp"

namespace npc::cli {

namespace {

std::vector<DerivedKind> derivedKindsOf(const Arguments& arguments) {
    std::vector<DerivedKind> kinds;
    for (const std::string& name :
         arguments.has("--derive") ? split(*arguments.one("--derive"), ',') : std::vector<std::string>()) {
        const auto* kind = std::ranges::find_if(
            derivableKinds, [&](DerivedKind one) { return trimmed(name) == Recipe{one}.kindName(); });
        if (kind == derivableKinds.end()) {
            throw UsageError("--derive takes flatten, ratio, pca, mnf, ica, cva and best, with commas "
                             "between them, not \"" +
                             name + "\"");
        }
        if (std::ranges::count(kinds, *kind) == 0) {
            kinds.push_back(*kind);
        }
    }
    return kinds;
}

std::optional<WhiteTarget> whiteTargetOf(const Arguments& arguments) {
    if (!arguments.has("--white")) {
        return std::nullopt;
    }
    const std::vector<std::string> parts = split(*arguments.one("--white"), ':');
    const auto box = parseRectangle(parts[0]);
    const double reflectance =
        parts.size() == 1 ? WhiteTarget::usualReflectance : parseNumber(parts[1]).value_or(0);
    if (!box || box->empty() || parts.size() > 2 || reflectance < 0.001 || reflectance > 1) {
        throw UsageError("--white takes X,Y,WIDTH,HEIGHT in pixels, and perhaps :R with a reflectance of at "
                         "most 1, not \"" +
                         *arguments.one("--white") + "\"");
    }
    return WhiteTarget{*box, reflectance};
}

Error withAdviceOnPoints(const NoMatch& error, const Arguments& arguments) {
    return Error(error.what() +
                 std::string(arguments.has("--point")
                                 ? ""
                                 : ". Give three or four matching points with --point X,Y=X,Y"));
}

} // namespace

Options scoreOptions() {
    return flagsOf(Setting::Stage::Scoring) +
           Options{
               {"--derive", "KIND,...", "Add derived bands: flatten, ratio, pca, mnf, ica, cva, best"},
               {"--flat", "PATH", "Flat fields to correct by: a folder of them, or one image for all bands"},
               {"--dark", "PATH", "Dark frames to subtract, given the same way"},
               {"--white", "X,Y,W,H[:R]",
                "A white target in the picture, of reflectance R (default: 0.99); the bands become "
                "reflectance"},
               {"--angle-to", "CLASS|X,Y",
                "Add a band of each pixel's spectral angle to a class or a point; repeated",
                Option::Count::Any},
               {"--register", "",
                "Take out shifts, turns, scale, perspective and local movement between the bands, and report "
                "them"},
               {"--register-shifts", "", "Take out shifts alone"}};
}

Options segmentOptions() {
    return flagsOf(Setting::Stage::Segmenting);
}

CallInput::CallInput(const Arguments& arguments, Need need) : arguments_(arguments), need_(need) {
    if (need != Need::Labels) {
        parseMethod(arguments, nullptr);
        derivedKindsOf(arguments);
        whiteTargetOf(arguments);
    }
    const LabelRequest request = labelRequestOf(arguments);
    const std::vector<Path> inputs = inputsOf(arguments);
    const std::vector<CaptureRequest> captures = captureRequestsOf(arguments);
    arguments.forbidTogether("--register", "--register-shifts");
    inputFiles = request.files();
    for (const Path& file : inputFiles) {
        labelOrigin += (labelOrigin.empty() ? "" : ", ") + toUtf8(file);
    }
    if (isProjectFile(inputs.front())) {
        openProject(inputs.front());
    } else if (request.empty() && (need == Need::Labels || needsLabels())) {
        throw UsageError(
            "labels are needed: give --labels FILE, or --mask FILE for each class, or a project as INPUT");
    } else {
        Survey survey = surveyInputs(inputs, inputFiles, {}, readingChoicesOf(arguments));
        setAside(survey, captures);
        page.source = proposedPage(survey, arguments.one("--page").value_or(""));
        page.labelling = {ClassList::forNewPage(), LabelMap(page.source.size())};
        printSkipped(page.source);
        if ((!survey.flat.empty() || !survey.dark.empty()) && !arguments.has("--flat") &&
            !arguments.has("--dark")) {
            const auto flag = [](const std::string& name, const Path& file) {
                return file.empty() ? "" : " " + name + " " + shellQuoted(toUtf8(file));
            };
            warnings.push_back("there are references beside the capture; to correct by them, use" +
                               flag("--flat", survey.flat) + flag("--dark", survey.dark));
        }
    }
    ImportedLabels imported = importOver(page.labelling, request, LabelTarget::of(page.source));
    page.labelling = std::move(imported.labelling);
    std::ranges::move(imported.warnings, std::back_inserter(warnings));
    if (!request.empty()) {
        project.method.setAim({});
    }
    std::ranges::copy(page.source.files(), std::back_inserter(inputFiles));
}

void CallInput::openProject(const Path& file) {
    LoadedProject loaded = readProject(file);
    if (loaded.anythingLost && needsAll()) {
        throw Error(loaded.damage + ". To go on with it, save it anew: npc init " +
                    shellQuoted(toUtf8(file)) + " -o NEW.npc");
    }
    const BandSearch located = locateBands(loaded.project, recordedPath(file).parent_path(),
                                           pathFromUtf8(arguments_.one("--bands-in").value_or("")));
    std::vector<std::string> problems = located.unusable;
    if (!located.missing.empty()) {
        problems.insert(problems.begin(),
                        located.missingMessage() + ". Say where the bands are now with --bands-in FOLDER");
    }
    if (!problems.empty() && needsAll()) {
        throw FileError(file, problems.front());
    }
    warnings = {loaded.damage, problems.empty() ? "" : problems.front(), located.changedMessage(),
                located.readAnewMessage(loaded.version)};
    std::erase(warnings, "");
    page = {located.page, {}, loaded.project.labelling};
    projectVersion_ = loaded.version;
    project = std::move(loaded.project);
    project.files = located.files;
    inputFiles.push_back(file);
    labelOrigin = labelOrigin.empty() ? toUtf8(file) : labelOrigin;
}

void CallInput::readBands() {
    page.bands = loadPageBands(page.source.bands, page.bands, terminalJob("Reading"));
}

void CallInput::addCaptures() {
    for (const CaptureRequest& request : captureRequestsOf(arguments_)) {
        for (const Capture& capture : capturesIn(request, terminalJob("Reading"))) {
            readBands();
            try {
                const AddedCapture added =
                    withCapture(page, capture, project.method.region, terminalJob("Aligning"));
                warnings.push_back(added.account);
                page.source = added.page;
            } catch (const NoMatch& error) {
                throw withAdviceOnPoints(error, arguments_);
            }
            page.bands.clear();
            std::ranges::copy(page.source.files(), std::back_inserter(inputFiles));
        }
    }
}

cv::Point pointOnPage(const std::string& flag, const std::string& text, cv::Size page) {
    const std::vector<double> numbers = parseNumbers(text, ",");
    if (numbers.empty()) {
        throw UsageError(flag + " takes X,Y in pixels, not \"" + text + "\"");
    }
    if (!cv::Rect2d({}, cv::Size2d(page)).contains({numbers[0], numbers[1]})) {
        throw Error(flag + " " + text + " lies outside the page, which is " + sizeText(page));
    }
    return {cvFloor(numbers[0]), cvFloor(numbers[1])};
}

void CallInput::addAngleBands() {
    for (const std::string& text : arguments_.all("--angle-to")) {
        const LabelClass* named = page.labelling.classes.findByIdOrName(text);
        const bool isPoint = named == nullptr && !parseNumbers(text, ",").empty();
        readBands();
        Pipeline measuring(page, project.method, {terminalJob});
        const SpectraSheet sheet(measuring,
                                 isPoint ? std::vector{pointOnPage("--angle-to", text, page.source.size())}
                                         : std::vector<cv::Point>());
        const auto curve = std::ranges::find_if(sheet.curves, [&](const SpectraSheet::Curve& one) {
            return one.pin || (named != nullptr && one.spectrum.id == named->id);
        });
        if (curve == sheet.curves.end()) {
            throw Error("--angle-to " + text + ": no class of that id or name is painted");
        }
        page.source = sheet.withAngleBand(page.source, *curve).first;
        page.bands.clear();
    }
}

bool CallInput::needsLabels() const {
    return need_ == Need::Everything ||
           (need_ == Need::Comparison && !project.later && !arguments_.has("--after"));
}

void CallInput::addLaterCapture() {
    if (arguments_.has("--after")) {
        std::vector<Path> inputs;
        std::ranges::transform(arguments_.all("--after"), std::back_inserter(inputs), pathFromUtf8);
        const Page later = readLaterPage(inputs, warnings, terminalJob("Reading"));
        readBands();
        Pipeline aligning(page, project.method, {terminalJob});
        try {
            project.setLater(
                alignLaterPage(aligning, later, matchingPointsOf(arguments_), terminalJob("Aligning")));
        } catch (const NoMatch& error) {
            throw withAdviceOnPoints(error, arguments_);
        }
        std::ranges::copy_if(inputs, std::back_inserter(inputFiles), isProjectFile);
    }
    for (const FileRecord& file : project.later ? project.later->files : std::vector<FileRecord>()) {
        if (std::filesystem::exists(file.absolute)) {
            inputFiles.push_back(file.absolute);
        }
    }
}

void CallInput::prepare() {
    project.method = parseMethod(arguments_, &page.labelling, project.method);
    if (arguments_.has("--band")) {
        project.view.falseColour.reset();
        project.view.look = project.view.showsResult() ? project.view.look : Look::Band;
    }
    if (arguments_.has("--flat") || arguments_.has("--dark")) {
        const auto placeOf = [&](const char* key) {
            const auto text = arguments_.one(key);
            return text ? std::optional(pathFromUtf8(*text)) : std::nullopt;
        };
        page.source = withCalibration(page.source, {placeOf("--flat"), placeOf("--dark")});
        std::ranges::copy(page.source.files(), std::back_inserter(inputFiles));
    }
    if (const bool shiftsAlone = arguments_.has("--register-shifts");
        shiftsAlone || arguments_.has("--register")) {
        readBands();
        const Registration registration =
            registerBands(page, {project.method.region, shiftsAlone}, terminalJob("Registering"));
        warnings.push_back(registration.account());
        page.source = registration.page;
        page.bands.clear();
    }
    addCaptures();
    if (const auto target = whiteTargetOf(arguments_)) {
        const WhiteCorrection corrected = withWhiteTarget(page.source, *target, terminalJob("Reading"));
        std::ranges::copy(corrected.warnings, std::back_inserter(warnings));
        page.source = corrected.page;
        page.bands.clear();
    }
    addAngleBands();
    if (const std::vector<DerivedKind> kinds = derivedKindsOf(arguments_); !kinds.empty()) {
        if (std::ranges::any_of(kinds, [](DerivedKind kind) { return Recipe{kind}.fittedToLabels(); })) {
            requireScorable(page.labelling, project.method,
                            labelOrigin.empty() ? page.source.title : labelOrigin);
        }
        readBands();
        page = withDerivedBands(page, kinds, project.method, terminalJob("Deriving"));
    }
    if (!project.method.band.empty()) {
        project.view.band = page.source.bands[page.source.indexOf(project.method.band)].name;
    }
    addLaterCapture();
    project.labelling = page.labelling;
    project.setPage(page.source, project.files);
}

Pipeline CallInput::pipeline(ViewUse uses) {
    if (const std::string warning = projectVersion_ == 1 ? treatAsVersion1(project, uses, arguments_) : "";
        !warning.empty()) {
        printWarnings({warning});
    }
    try {
        if (needsLabels()) {
            requireScorable(page.labelling, {}, labelOrigin);
            prepare();
            requireScorable(page.labelling, project.method, labelOrigin);
        } else if (need_ != Need::Labels) {
            prepare();
        }
    } catch (const Error&) {
        // They may well hold the reason.
        printWarnings(warnings);
        throw;
    }
    Pipeline made(page, project.method,
                  {terminalJob, [](const std::string& warning) { printWarnings({warning}); }}, warnings);
    made.compareAsIn(project);
    return made;
}

Path CallInput::output() const {
    Path file = pathFromUtf8(arguments_.one("--output").value());
    refuseToOverwrite(file, inputFiles);
    const AtomicFile trial(file);
    return file;
}

void requireOutputName(const Arguments& arguments, const std::function<void(const Path&)>& check) {
    try {
        check(pathFromUtf8(arguments.one("--output").value()));
    } catch (const FileError& error) {
        throw UsageError(error.what());
    }
}

} // namespace npc::cli
