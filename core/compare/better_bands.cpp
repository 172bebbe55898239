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

BetterBands findBetterBands(const Page& page, const Method& method, const Job& job) {
    const Page all = withDerivedBands(page, derivableKinds, method, job.part(0, 0.7));
    const Analysis tried = analyse(all.bands, page.labelling.labels, method, nullptr, job.part(0.7, 0.8));
    std::map<DerivedKind, int> bestOfKind;
    for (const int index : tried.ranking) {
        if (const auto& derivation = all.source.bands[index].derivation) {
            bestOfKind.try_emplace(derivation->recipe.kind, index);
        }
    }
    BetterBands found{{page.source, {}, page.labelling}, {}};
    found.page.source.bands.clear();
    for (int index = 0; index < std::ssize(all.bands); ++index) {
        if (index < std::ssize(page.bands) ||
            bestOfKind.at(all.source.bands[index].derivation->recipe.kind) == index) {
            found.page.source.bands.push_back(all.source.bands[index]);
            found.page.bands.push_back(all.bands[index]);
        }
    }
    found.analysis = analyse(found.page.bands, page.labelling.labels, method, &tried, job.silent());
    addPageStatistics(found.analysis, found.page.source, job.part(0.8, 1));
    std::vector<int> order = found.analysis.ranking;
    std::ranges::stable_sort(order, std::greater{},
                             [&](int index) { return standingOf(found.analysis, index); });
    const auto isDerived = [&](int index) { return found.page.source.bands[index].derivation != nullptr; };
    found.bestDerived = *std::ranges::find_if(order, isDerived);
    found.bestCaptured = *std::ranges::find_if_not(order, isDerived);
    return found;
}

} // namespace npc
