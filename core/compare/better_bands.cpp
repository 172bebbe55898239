#include "core/compare/better_bands.hpp"

#include "core/bands/derive.hpp"
#include "core/compare/page_statistics.hpp"

#include <algorithm>
#include <map>

namespace npc {
BetterBands findBetterBands(const Page& page, const Method& method, const Job& job) {
    const Page all =
        withDerivedBands(page, derivableKinds, method, job.part(0, 0.7), Earlier::KeptIfOfAnotherAim);
    Method byHeldOut = method;
    byHeldOut.rankByHeldOut = true;
    Analysis tried = analyse(all.bands, page.labelling.labels, byHeldOut, nullptr, job.part(0.7, 0.8));
    addPageStatistics(tried, all.source, job.part(0.8, 1));
    std::vector<int> derived;
    std::map<DerivedKind, int> bestOfKind;
    for (const int index : tried.ranking) {
        if (const auto& derivation = all.source.bands[index].derivation;
            derivation && (!derivation->recipe.fittedToLabels() || derivation->recipe.aim == method.aim())) {
            derived.push_back(index);
            bestOfKind.try_emplace(derivation->recipe.kind, index);
        }
    }
    BetterBands found{{page.source, {}, page.labelling}, {}};
    found.page.source.bands.clear();
    std::vector<BandStatistics> statistics;
    for (int index = 0; index < std::ssize(all.bands); ++index) {
        if (index < std::ssize(page.bands) ||
            bestOfKind.at(all.source.bands[index].derivation->recipe.kind) == index) {
            found.page.source.bands.push_back(all.source.bands[index]);
            found.page.bands.push_back(all.bands[index]);
            statistics.push_back(tried.statistics[index]);
        }
    }
    found.analysis = analyse(found.page.bands, page.labelling.labels, byHeldOut, &tried, job.silent());
    found.analysis.setStatistics(std::move(statistics), tried.sampling);
    found.gain =
        estimateGain(*tried.sampling, tried.choosingAmong(derived), tried.choosingAmong(all.captured()));
    const std::vector<int>& order = found.analysis.ranking;
    const auto isDerived = [&](int index) { return found.page.source.bands[index].derivation != nullptr; };
    found.bestDerived = *std::ranges::find_if(order, isDerived);
    found.bestCaptured = *std::ranges::find_if_not(order, isDerived);
    return found;
}

int BetterBands::mostLegible() const {
    const auto variate = std::ranges::find_if(analysis.ranking, [this](int index) {
        const auto& derivation = page.source.bands[index].derivation;
        return derivation && derivation->inputs.size() > 1 && derivation->recipe.kind == DerivedKind::Cva &&
               derivation->recipe.aim == analysis.method.aim();
    });
    return variate != analysis.ranking.end() ? *variate : analysis.ranking.front();
}

} // namespace npc
