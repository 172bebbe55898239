#include "app/cli/label_options.hpp"

#include "core/project/project_reader.hpp"

#include <algorithm>

namespace npc::cli {
namespace {

/// Names and paths may both hold "=", so the cut is where it leaves a file that exists.
MaskFile parseMask(const std::string& text) {
    std::error_code ignored;
    std::size_t cut = text.find('=');
    if (cut == std::string::npos || std::filesystem::exists(pathFromUtf8(text), ignored)) {
        return {"", pathFromUtf8(text)};
    }
    while (cut != text.rfind('=') && !std::filesystem::exists(pathFromUtf8(text.substr(cut + 1)), ignored)) {
        cut = text.find('=', cut + 1);
    }
    return {text.substr(0, cut), pathFromUtf8(text.substr(cut + 1))};
}

} // namespace

Options readingOptions() {
    return {{"--alpha-as-band", "", "Take a channel that is tagged as transparency as a band"},
            {"--array", "NAME", "The cube in an HDF5 or MATLAB file that holds several"},
            {"--axes",
             "ORDER",
             "The order of an array's axes, from y, x and b for the bands, such as yxb",
             Option::Count::AtMostOne,
             {"yxb", "byx", "ybx", "xyb", "bxy", "xby"}},
            {"--gains", "", "Apply the gains and offsets of an ENVI header"}};
}

Options inputOptions(Option::Count count) {
    return Options{
               {"INPUT", "PATH", "Image files, a folder of them, a stack, an ENVI cube or a project", count},
               {"--bands-in", "FOLDER", "Where a project's bands are now, if they have moved"},
               {"--page", "NAME", "The page to take from a folder that holds several"},
               {"--one-page", "", "Take all the captures in a folder as one page"},
               {"--take", "NAME", "A file or a band to take although it would be left out; repeated",
                Option::Count::Any},
           } +
           readingOptions() +
           Options{
               {"--align", "PATH",
                "A capture of the same side with another size or framing, to be aligned and added; repeated",
                Option::Count::Any},
               {"--back", "PATH",
                "The other side of the leaf, to be mirrored, aligned and added as back:NAME"},
               {"--point", "X,Y=X,Y",
                "A mark on the page and the same one in the capture, where no match is found; three or four "
                "times",
                Option::Count::Any}};
}

std::vector<Path> inputsOf(const Arguments& arguments) {
    std::vector<Path> inputs;
    std::ranges::transform(arguments.all("INPUT"), std::back_inserter(inputs), pathFromUtf8);
    if (std::ranges::any_of(inputs, &Path::empty)) {
        throw UsageError("an INPUT is empty");
    }
    if (inputs.size() > 1 && std::ranges::any_of(inputs, isProjectFile)) {
        throw UsageError("a project must be the only INPUT");
    }
    if (arguments.has("--bands-in") && (inputs.empty() || !isProjectFile(inputs.front()))) {
        throw UsageError("--bands-in goes with a project");
    }
    return inputs;
}

std::vector<CaptureRequest> captureRequestsOf(const Arguments& arguments) {
    std::vector<CaptureRequest> requests;
    for (const auto& [flag, origin] : {std::pair("--align", Origin::Aligned), {"--back", Origin::Back}}) {
        for (const std::string& text : arguments.all(flag)) {
            requests.push_back({{pathFromUtf8(text)}, origin});
        }
    }
    if (const std::vector<Match> points = matchingPointsOf(arguments); !points.empty()) {
        if (requests.size() + (arguments.has("--after") ? 1 : 0) != 1 || points.size() < 3) {
            throw UsageError(
                "--point is given at least three times, and goes with one --align, --back or --after");
        }
        std::ranges::for_each(requests, [&](CaptureRequest& request) { request.points = points; });
    }
    return requests;
}

std::vector<Match> matchingPointsOf(const Arguments& arguments) {
    std::vector<Match> points;
    for (std::string text : arguments.all("--point")) {
        std::ranges::replace(text, '=', ',');
        std::vector<std::optional<double>> numbers;
        std::ranges::transform(split(text, ','), std::back_inserter(numbers), parseNumber);
        if (numbers.size() != 4 ||
            std::ranges::any_of(numbers, [](const auto& one) { return !one || std::abs(*one) > 1e6; })) {
            throw UsageError("--point takes X,Y=X,Y in pixels: first on the page, then in the capture");
        }
        points.push_back({{*numbers[0], *numbers[1]}, {*numbers[2], *numbers[3]}});
    }
    return points;
}

Options laterOptions() {
    return {
        {"--after", "PATH",
         "A later capture to compare the page with: a folder, a project, or an image for each band, repeated",
         Option::Count::Any}};
}

ReadingChoices readingChoicesOf(const Arguments& arguments) {
    arguments.forbidTogether("--page", "--one-page");
    return {arguments.one("--array").value_or(""),
            arguments.one("--axes").value_or(""),
            arguments.has("--alpha-as-band") ? ReadingChoices::Alpha::Always : ReadingChoices::Alpha::Never,
            arguments.has("--gains"),
            arguments.has("--one-page"),
            arguments.all("--take")};
}

Options labelMeaningOptions() {
    return {{"--unlabelled", "VALUE",
             "A value or a colour (#rrggbb) of the label image that is no class; repeated",
             Option::Count::Any},
            {"--black-is-class", "", "Opaque black in the label image is a class"}};
}

Options labelOptions() {
    return Options{{"--labels", "FILE",
                    "One image of class ids or colours; 0, black or transparent is unlabelled"},
                   {"--mask", "[NAME=]FILE", "A mask for each class, repeated; what is not black is labelled",
                    Option::Count::Any},
                   {"--retouch", "FILE",
                    "An image of class ids that overrule the segmentation; they are never scored"},
                   {"--invert-masks", "", "Black is the label in the masks"},
                   {"--class", "ID=NAME", "Names a class, repeated", Option::Count::Any},
                   {"--labels-unrotated", "",
                    "The labels were drawn without the bands' orientation tag; turn them alike"}} +
           labelMeaningOptions();
}

LabelRequest labelRequestOf(const Arguments& arguments) {
    arguments.forbidTogether("--labels", "--mask");
    if (arguments.has("--invert-masks") && !arguments.has("--mask")) {
        throw UsageError("--invert-masks goes with --mask");
    }
    LabelRequest request;
    request.indexImage = pathFromUtf8(arguments.one("--labels").value_or(""));
    std::ranges::transform(arguments.all("--mask"), std::back_inserter(request.masks), parseMask);
    request.retouches = pathFromUtf8(arguments.one("--retouch").value_or(""));
    request.meaning = {arguments.all("--unlabelled"), arguments.has("--black-is-class")};
    request.invertMasks = arguments.has("--invert-masks");
    request.unrotated = arguments.has("--labels-unrotated");
    for (const std::string& text : arguments.all("--class")) {
        const std::size_t cut = text.find('=');
        const int id = parseInteger(text.substr(0, cut)).value_or(0);
        if (cut == std::string::npos || cut + 1 == text.size() || id < 1 || id >= classIdCount) {
            throw UsageError("--class takes ID=NAME with an id from 1 to 255, not \"" + text + "\"");
        }
        request.names[static_cast<ClassId>(id)] = text.substr(cut + 1);
    }
    return request;
}

ClassId paintedClassOf(const Arguments& arguments, const char* key, const Labelling& labelling) {
    const auto text = arguments.one(key);
    const LabelClass* found = text ? labelling.classes.findByIdOrName(*text) : nullptr;
    if (text && (found == nullptr || labelling.labels.pixels(found->id) == 0)) {
        throw Error(std::string(key) + " " + *text + ": no class of that id or name is painted");
    }
    return text ? found->id : noClass;
}

} // namespace npc::cli
