#include "core/analysis/warnings.hpp"

#include "core/support/error.hpp"
#include "core/support/translation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace npc {

std::string obstacleToScoring(const Labelling& labelling, const Method& method, const std::string& origin) {
    const LabelMap labels = labelling.labels.within(method.regionOf(labelling.labels.size()));
    const std::vector<ClassId> painted = labels.classes();
    if (painted.size() < 2) {
        const std::string where = method.region ? formatted("{}, in the region", origin) : origin;
        return painted.empty()
                   ? formatted(
                         "{}: nothing is labelled; a score needs at least two classes with labelled pixels",
                         where)
                   : formatted("{}: only \"{}\" is labelled; a score needs at least two classes with "
                               "labelled pixels",
                               where, labelling.classes.get(painted[0]).name);
    }
    if (method.reveal && labels.pixels(*method.reveal) == 0) {
        return formatted("{}: the class to reveal, \"{}\", has no labelled pixels", origin,
                         labelling.classes.get(*method.reveal).name);
    }
    for (const LabelClass& one : labelling.classes) {
        if (method.pair && method.pair->contains(one.id) && labels.pixels(one.id) == 0) {
            return formatted("{}: the class \"{}\" of the chosen pair has no labelled pixels", origin,
                             one.name);
        }
    }
    return "";
}

void requireScorable(const Labelling& labelling, const Method& method, const std::string& origin) {
    if (const std::string obstacle = obstacleToScoring(labelling, method, origin); !obstacle.empty()) {
        throw Error(obstacle);
    }
}

void requireSegmentable(const BandScore* score, const std::string& bandName) {
    if (score == nullptr || !score->npcAllClasses) {
        throw Error(formatted("{}: this band has data under fewer than two classes", bandName));
    }
}

std::vector<std::string> scoreWarnings(const Analysis& analysis, const ClassList& classes,
                                       std::span<const BandSource> bands) {
    std::vector<std::string> warnings;
    for (const LabelClass& one : classes) {
        if (analysis.labels.pixels(one.id) == 0) {
            warnings.push_back(
                formatted("the class \"{}\" has no labelled pixels, and takes no part", one.name));
            continue;
        }
        std::vector<std::string> blank;
        for (std::size_t i = 0; i < bands.size(); ++i) {
            if (analysis.scores[i] && analysis.scores[i]->counts.histograms.total(one.id) == 0) {
                blank.push_back(bands[i].name);
            }
        }
        if (!blank.empty()) {
            warnings.push_back(
                formatted("the class \"{}\" lies wholly on pixels without data, and takes no part, in {}",
                          one.name, fmt::join(blank, ", ")));
        }
    }
    if (const auto best = analysis.bestBand();
        best && analysis.method.rankByHeldOut && analysis.heldOut(*best) == nullptr) {
        warnings.emplace_back(
            translated("the labels are too few or too close together for held-out scores, so the "
                       "bands are ranked by NPC"));
    }
    const auto& range = analysis.method.bins.range;
    for (std::size_t i = 0; range && i < bands.size(); ++i) {
        const ValueRange values = analysis.scores[i] ? analysis.scores[i]->counts.summary.extremes : *range;
        if (values.low < range->low || values.high > range->high) {
            warnings.push_back(formatted(
                "{} has values from {:g} to {:g}; those outside the range {:g}:{:g} join the end bins",
                bands[i].name, values.low, values.high, range->low, range->high));
        }
    }
    return warnings;
}

} // namespace npc
