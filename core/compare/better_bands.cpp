#include "core/compare/better_bands.hpp"

#include "core/bands/derive.hpp"
#include "core/compare/page_statistics.hpp"

#include <algorithm>
#include <map>

namespace npc {
namespace {

double standingOf(const Analysis& analysis, int index) {
    return analysis.heldOut(index) != nullptr ? analysis.heldOut(index)->npc
                                              : analysis.scores[index]->npc.value_or(-1) - 1;
}

} // namespace

BetterBands findBetterBands(const LoadedPage& loaded, const LabelMap& labels, const ScoreSettings& settings,
                            const Job& job) {
    const LoadedPage all = withDerivedBands(loaded, derivableKinds, labels, settings, job.part(0, 0.7));
    const Analysis tried = analyse(all.bands, labels, settings, nullptr, job.part(0.7, 0.8));
    std::map<DerivedKind, int> bestOfKind;
    for (const int index : tried.ranking) {
        if (const auto& derivation = all.page.bands[index].derivation) {
            bestOfKind.try_emplace(derivation->recipe.kind, index);
        }
    }
    BetterBands found{{loaded.page, {}}, {}};
    found.loaded.page.bands.clear();
    for (int index = 0; index < std::ssize(all.bands); ++index) {
        if (index < std::ssize(loaded.bands) ||
            bestOfKind.at(all.page.bands[index].derivation->recipe.kind) == index) {
            found.loaded.page.bands.push_back(all.page.bands[index]);
            found.loaded.bands.push_back(all.bands[index]);
        }
    }
    found.analysis = analyse(found.loaded.bands, labels, settings, &tried, job.silent());
    addPageStatistics(found.analysis, found.loaded.page, job.part(0.8, 1));
    std::vector<int> order = found.analysis.ranking;
    std::ranges::stable_sort(order, std::greater{},
                             [&](int index) { return standingOf(found.analysis, index); });
    const auto isDerived = [&](int index) { return found.loaded.page.bands[index].derivation != nullptr; };
    found.bestDerived = *std::ranges::find_if(order, isDerived);
    found.bestCaptured = *std::ranges::find_if_not(order, isDerived);
    return found;
}

} // namespace npc
