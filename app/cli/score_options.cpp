#include "app/cli/score_options.hpp"

#include "core/bands/derive.hpp"
#include "core/formats/image_file.hpp"
#include "core/support/error.hpp"
#include "core/support/limits.hpp"

#include <fmt/core.h>

namespace npc::cli {
namespace {

BinSettings binSettingsOf(const Arguments& arguments) {
    BinSettings bins;
    if (const auto text = arguments.one("--bins"); text == "exact") {
        bins.exact = true;
        if (arguments.has("--smooth")) {
            throw UsageError("--smooth has no meaning with --bins exact");
        }
    } else if (text) {
        bins.count = parseInteger(*text);
        if (!bins.count || *bins.count < 1 || *bins.count > limits::bins) {
            throw UsageError(fmt::format(R"(--bins takes "exact" or a number from 1 to {}, not "{}")",
                                         limits::bins, *text));
        }
    }
    if (const auto text = arguments.one("--range")) {
        const std::vector<std::string> ends = split(*text, ':');
        const auto low = parseNumber(ends.front());
        const auto high = parseNumber(ends.back());
        if (ends.size() != 2 || !low || !high || *low >= *high || !std::isfinite(*high - *low)) {
            throw UsageError("--range takes LO:HI with LO below HI, and a point for decimals, not \"" +
                             *text + "\"");
        }
        if (bins.exact) {
            throw UsageError("--range has no meaning with --bins exact");
        }
        bins.range = {*low, *high};
    }
    return bins;
}

ClassPair pairOf(const std::string& text, const ClassList& classes) {
    // A name may hold a comma itself.
    for (std::size_t cut = text.find(','); cut != std::string::npos; cut = text.find(',', cut + 1)) {
        const LabelClass* a = classes.findByIdOrName(trimmed(text.substr(0, cut)));
        const LabelClass* b = classes.findByIdOrName(trimmed(text.substr(cut + 1)));
        if (a != nullptr && a == b) {
            throw UsageError("--pair needs two different classes");
        }
        if (a != nullptr && b != nullptr) {
            return {std::min(a->id, b->id), std::max(a->id, b->id)};
        }
    }
    std::string known;
    for (const LabelClass& one : classes) {
        known += fmt::format("{}{} ({})", known.empty() ? "" : ", ", one.id, one.name);
    }
    throw Error(fmt::format("--pair {} does not name two classes of these labels; they are {}", text, known));
}

std::optional<cv::Rect> regionOf(const Arguments& arguments) {
    const std::string text = arguments.one("--region").value_or("all");
    std::vector<int> numbers;
    for (const std::string& part : split(text, ',')) {
        numbers.push_back(std::min(parseInteger(part).value_or(-1), 2 * limits::pixelsPerSide));
    }
    if (text != "all" &&
        (numbers.size() != 4 || std::ranges::min(numbers) < 0 || numbers[2] == 0 || numbers[3] == 0)) {
        throw UsageError("--region takes X,Y,WIDTH,HEIGHT in pixels, not \"" + text + "\"");
    }
    return text == "all" ? std::nullopt
                         : std::optional(cv::Rect(numbers[0], numbers[1], numbers[2], numbers[3]));
}

int largestSpeckOf(const Arguments& arguments) {
    const std::string text = arguments.one("--remove-specks").value_or("auto");
    const int pixels = text == "auto" ? 0 : parseInteger(text).value_or(-1);
    if (pixels < 0 || pixels > ScoreSettings::mostSpeckPixels) {
        throw UsageError(fmt::format("--remove-specks takes auto, or a number of pixels from 0 to {}",
                                     ScoreSettings::mostSpeckPixels));
    }
    return pixels;
}

std::optional<double> penWidthOf(const Arguments& arguments) {
    const std::string text = arguments.one("--pen-width").value_or("auto");
    const std::optional<double> width = parseNumber(text);
    if (text != "auto" && !(width >= 1 && width <= ScoreSettings::widestPen)) {
        throw UsageError(fmt::format("--pen-width takes auto, or a number of pixels from 1 to {}",
                                     ScoreSettings::widestPen));
    }
    return width;
}

} // namespace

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

Options scoreOptions() {
    return {{"--pair", "A,B|all", "Score and rank by these two classes alone, given by id or name"},
            {"--rank-by",
             "npc|held-out",
             "The figure that orders the bands (default: npc)",
             Option::Count::AtMostOne,
             {"npc", "held-out"}},
            {"--smooth", "", "The continuous NPC: score and segment by smoothed densities"},
            {"--bins", "N|exact", "N equal bins, or one bin a value"},
            {"--range", "LO:HI", "The range of the bins; values outside join the end bins"},
            {"--region", "X,Y,W,H|all", "Leave out all that lies outside this rectangle"},
            {"--derive", "KIND,...", "Add derived bands: flatten, ratio, pca, mnf, ica, cva, best"},
            {"--flat", "PATH", "Flat fields to correct by: a folder of them, or one image for all bands"},
            {"--dark", "PATH", "Dark frames to subtract, given the same way"},
            {"--register", "", "Take out shifts between the bands, and report them"}};
}

Options segmentOptions() {
    return {
        {"--all-bands", "", "Segment by shape and tone: from all bands and each pixel's surroundings"},
        {"--pen-width", "PIXELS|auto",
         "With --all-bands: the width of the scribe's lines (default: found from the strokes)"},
        {"--remove-specks", "PIXELS|auto",
         "With --all-bands: give specks of up to this size to the class around them; auto follows the pen"},
        {"--unseen",
         "nearest|none|first",
         "The class of values that no label has hit (default: nearest)",
         Option::Count::AtMostOne,
         {"nearest", "none", "first"}}};
}

Arguments checkScoreOptions(const Arguments& arguments) {
    binSettingsOf(arguments);
    regionOf(arguments);
    largestSpeckOf(arguments);
    penWidthOf(arguments);
    derivedKindsOf(arguments);
    arguments.forbidTogether("--band", "--all-bands");
    if (const auto pair = arguments.one("--pair");
        pair && pair != "all" && pair->find(',') == std::string::npos) {
        throw UsageError("--pair takes two classes with a comma between them, as in --pair 1,2");
    }
    return arguments;
}

ScoreSettings scoreSettingsOf(const Arguments& arguments, const Labelling& labelling,
                              ScoreSettings settings) {
    if (arguments.has("--region")) {
        settings.region = regionOf(arguments);
        if (settings.region && settings.regionOf(labelling.labels.size()) != settings.region) {
            throw Error("--region reaches past the page, which is " + sizeText(labelling.labels.size()));
        }
    }
    settings.allBands = (settings.allBands || arguments.has("--all-bands")) && !arguments.has("--band");
    for (const std::string option : {"--remove-specks", "--pen-width"}) {
        if (arguments.has(option) && !settings.allBands) {
            throw UsageError(option + " goes with --all-bands");
        }
    }
    if (const auto size = arguments.one("--remove-specks")) {
        settings.largestSpeck = largestSpeckOf(arguments);
        settings.specksByPen = size == "auto";
    }
    if (arguments.has("--pen-width")) {
        settings.penWidth = penWidthOf(arguments);
    }
    if (arguments.has("--bins") || arguments.has("--range")) {
        settings.bins = binSettingsOf(arguments);
    }
    if (const auto pair = arguments.one("--pair")) {
        settings.pair = pair == "all" ? std::nullopt : std::optional(pairOf(*pair, labelling.classes));
    }
    settings.bins.exact = settings.bins.exact && !arguments.has("--smooth");
    settings.smooth = (settings.smooth || arguments.has("--smooth")) && !settings.bins.exact;
    if (const auto figure = arguments.one("--rank-by")) {
        settings.rankByHeldOut = figure == "held-out";
    }
    if (const auto unseen = arguments.one("--unseen")) {
        settings.unseen = unseen == "none"    ? Unseen::None
                          : unseen == "first" ? Unseen::First
                                              : Unseen::Nearest;
    }
    return settings;
}

} // namespace npc::cli
