#include "core/analysis/analysis.hpp"

#include "core/analysis/labelled_values.hpp"
#include "core/analysis/strokes.hpp"
#include "core/contrast/smoothing.hpp"

#include <algorithm>

namespace npc {
namespace {

const BandScore* reusableScore(const Analysis* previous, const BandPtr& band, const Method& method) {
    if (previous == nullptr || previous->method.bins != method.bins ||
        previous->method.region != method.region) {
        return nullptr;
    }
    const auto found = std::ranges::find(previous->bands, band);
    return found == previous->bands.end() ? nullptr : previous->scores[found - previous->bands.begin()].get();
}

} // namespace

BandScore::BandScore(BandCounts bandCounts, const Method& method)
    : counts(std::move(bandCounts)),
      distributions(distributionsOf(counts.histograms, counts.binning(), method.smooth)),
      npcAllClasses(normalizedPotentialContrast(distributions)),
      span(method.bins.range ? method.bins.range->width() : counts.format.span(counts.summary)) {
    npc = method.aim() != Aim() ? normalizedPotentialContrast(restrictedTo(distributions, method.aim()))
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
    if (method.rankByHeldOut) {
        // Bands with equal held-out scores, or none, keep the order of the paper's figure.
        std::ranges::stable_sort(ranking, std::greater{}, [this](int band) {
            return heldOut(band) != nullptr ? std::round(heldOut(band)->npc * 1e12) : -1;
        });
    }
}

void Analysis::setStatistics(std::vector<BandStatistics> all, std::shared_ptr<const Sampling> strokes) {
    sampling = std::move(strokes);
    statistics = std::move(all);
    std::vector<HeldOut*> estimates;
    for (BandStatistics& one : statistics) {
        if (one.heldOut) {
            estimates.push_back(&*one.heldOut);
        }
    }
    shareProbabilityOfBest(estimates);
    rank();
}

Tally Analysis::choosingAmong(const std::vector<int>& candidates) const {
    std::vector<const Tally*> tallies;
    // In the page's order, so that ties are not settled by the strokes that are tested.
    for (int band = 0; band < std::ssize(statistics); ++band) {
        if (statistics[band].tally && std::ranges::count(candidates, band) > 0) {
            tallies.push_back(statistics[band].tally.get());
        }
    }
    return chooseInFolds(*sampling, tallies);
}

std::optional<HeldOut> Analysis::heldOutOfChoice() const {
    return sampling ? estimateHeldOut(*sampling, choosingAmong(ranking)) : std::nullopt;
}

void addStatistics(Analysis& analysis, const Job& job,
                   const std::function<FoldRefit(int, const Sampling&)>& refitOf) {
    const auto sampling =
        std::make_shared<const Sampling>(findStrokes(analysis.labels, analysis.method.aim()).sampling);
    std::vector<BandStatistics> all = analysis.statistics;
    all.resize(analysis.bands.size());
    const auto study = [&](int index) {
        if (const BandPtr& band = analysis.bands[index]) {
            all[index] = statisticsOf(LabelledValues::of(*band, analysis.labels, job),
                                      analysis.scores[index]->counts, analysis.labels, *sampling,
                                      analysis.method, refitOf ? refitOf(index, *sampling) : FoldRefit());
        }
    };
    // Each thread holds all of a band's labelled values, which under page-wide labels are most of the band.
    constexpr std::int64_t mostValuesAtOnce = 64'000'000;
    const std::int64_t affordable =
        mostValuesAtOnce / std::max<std::int64_t>(1, analysis.labels.labelledPixels());
    parallelFor(static_cast<int>(all.size()), job, study,
                static_cast<int>(std::clamp<std::int64_t>(affordable, 1, coreCount())));
    analysis.setStatistics(std::move(all), sampling);
}

Analysis analyse(const std::vector<BandPtr>& bands, const LabelMap& labels, const Method& method,
                 const Analysis* previous, const Job& job) {
    const cv::Rect region = method.regionOf(labels.size());
    Analysis analysis{labels.within(region), method, bands, {bands.size(), nullptr}, {}};
    const LabelEdit edit = previous != nullptr ? previous->labels.editTo(analysis.labels) : LabelEdit();
    const Relabelling relabelling(edit);
    const auto score = [&](int index) {
        const BandPtr& band = bands[index];
        if (!band) {
            return;
        }
        const BandScore* before = reusableScore(previous, band, method);
        const bool follow = before != nullptr && (relabelling.empty() || before->counts.canFollowEdits());
        const auto recount = [&] {
            const ValueSummary summary = before != nullptr ? before->counts.summary
                                         : method.region   ? band->summaryOf(region, 0, job)
                                                           : band->summary();
            return countLabels(band->format(), summary, LabelledValues::of(*band, analysis.labels, job),
                               analysis.labels, method.bins);
        };
        BandCounts counts = follow ? before->counts : recount();
        if (follow) {
            relabelling.applyTo(counts, *band, job);
        }
        analysis.scores[index] = std::make_shared<const BandScore>(std::move(counts), method);
    };
    // For one dab of the brush, waking a thread would take longer than the counting.
    const bool small = previous != nullptr && previous->method.bins == method.bins && edit.size() <= 16;
    parallelFor(static_cast<int>(bands.size()), job, score, small ? 1 : coreCount());
    analysis.rank();
    return analysis;
}

} // namespace npc
