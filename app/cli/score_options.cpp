#include "app/cli/score_options.hpp"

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
        if (ends.size() != 2 || !low || !high || *low >= *high) {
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

} // namespace

Options scoreOptions() {
    return {{"--pair", "A,B|all", "Score and rank by these two classes alone, given by id or name"},
            {"--rank-by",
             "npc|held-out",
             "The figure that orders the bands (default: npc)",
             Option::Count::AtMostOne,
             {"npc", "held-out"}},
            {"--smooth", "", "The continuous NPC: score and segment by smoothed densities"},
            {"--bins", "N|exact", "N equal bins, or one bin a value"},
            {"--range", "LO:HI", "The range of the bins; values outside join the end bins"}};
}

Options unseenOption() {
    return {{"--unseen",
             "nearest|none|first",
             "The class of values that no label has hit (default: nearest)",
             Option::Count::AtMostOne,
             {"nearest", "none", "first"}}};
}

const Arguments& checkScoreOptions(const Arguments& arguments) {
    binSettingsOf(arguments);
    if (const auto pair = arguments.one("--pair");
        pair && pair != "all" && pair->find(',') == std::string::npos) {
        throw UsageError("--pair takes two classes with a comma between them, as in --pair 1,2");
    }
    return arguments;
}

ScoreSettings scoreSettingsOf(const Arguments& arguments, const ClassList& classes, ScoreSettings settings) {
    if (arguments.has("--bins") || arguments.has("--range")) {
        settings.bins = binSettingsOf(arguments);
    }
    if (const auto pair = arguments.one("--pair")) {
        settings.pair = pair == "all" ? std::nullopt : std::optional(pairOf(*pair, classes));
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
