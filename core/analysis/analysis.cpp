#include "core/analysis/analysis.hpp"

#include "core/analysis/labelled_values.hpp"

#include <algorithm>

namespace npc {
namespace {

const BandScore* reusableScore(const Analysis* previous, const BandPtr& band, const ScoreSettings& settings) {
    if (previous == nullptr || previous->settings.bins != settings.bins) {
        return nullptr;
    }
    const auto found = std::ranges::find(previous->bands, band);
    return found == previous->bands.end() ? nullptr : previous->scores[found - previous->bands.begin()].get();
}

} // namespace

BandScore::BandScore(BandCounts bandCounts, const ScoreSettings& settings)
    : counts(std::move(bandCounts)), distributions(relativeHistograms(counts.histograms)),
      npcAllClasses(normalizedPotentialContrast(distributions)),
      span(settings.bins.range ? settings.bins.range->width() : counts.format.span(counts.summary)) {
    npc = settings.pair ? normalizedPotentialContrast(restrictedTo(distributions, settings.pair))
                        : npcAllClasses;
}

std::optional<double> BandScore::pc() const {
    return npc ? std::optional(potentialContrast(*npc, span)) : std::nullopt;
}

std::optional<int> Analysis::bestBand() const {
    const bool scored = !ranking.empty() && scores[ranking.front()] && scores[ranking.front()]->npc;
    return scored ? std::optional(ranking.front()) : std::nullopt;
}

void Analysis::rank() {
    std::vector<std::optional<double>> figures;
    figures.reserve(scores.size());
    for (const auto& score : scores) {
        figures.push_back(score ? score->npc : std::nullopt);
    }
    ranking = rankingOf(figures);
}

Analysis analyse(const std::vector<BandPtr>& bands, const LabelMap& labels, const ScoreSettings& settings,
                 const Analysis* previous, const Job& job) {
    Analysis analysis{labels, settings, bands, {bands.size(), nullptr}, {}};
    const LabelEdit edit = previous != nullptr ? previous->labels.editTo(labels) : LabelEdit();
    const Relabelling relabelling(edit);
    const auto score = [&](int index) {
        const BandPtr& band = bands[index];
        if (!band) {
            return;
        }
        const BandScore* before = reusableScore(previous, band, settings);
        const bool follow = before != nullptr && (relabelling.empty() || before->counts.canFollowEdits());
        BandCounts counts = follow
                                ? before->counts
                                : countLabels(band->format(), band->summary(),
                                              LabelledValues::of(*band, labels, job), labels, settings.bins);
        if (follow) {
            relabelling.applyTo(counts, *band, job);
        }
        analysis.scores[index] = std::make_shared<const BandScore>(std::move(counts), settings);
    };
    // For one dab of the brush, starting a thread would take longer than the counting.
    const bool small = previous != nullptr && previous->settings.bins == settings.bins && edit.size() <= 16;
    parallelFor(static_cast<int>(bands.size()), job, score, small ? 1 : coreCount());
    analysis.rank();
    return analysis;
}

} // namespace npc
