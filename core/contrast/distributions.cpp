#include "core/contrast/distributions.hpp"

#include <algorithm>

namespace npc {

Distributions relativeHistograms(const ClassHistograms& histograms) {
    Distributions distributions;
    for (const ClassId id : histograms.classes()) {
        const auto total = static_cast<double>(histograms.total(id));
        std::vector<double> shares(histograms.binCount());
        // A true division gives equal fractions equal doubles, so ties stay ties.
        std::ranges::transform(histograms.counts(id), shares.begin(),
                               [total](int count) { return count / total; });
        distributions.push_back({id, std::move(shares)});
    }
    return distributions;
}

Distributions restrictedTo(Distributions all, const Aim& aim) {
    if (aim.pair) {
        std::erase_if(all, [&](const Distribution& one) { return !aim.pair->contains(one.id); });
    }
    if (!aim.revealed || all.size() < 2) {
        return all;
    }
    const auto revealed = std::ranges::find(all, *aim.revealed, &Distribution::id);
    if (revealed == all.end()) {
        return {};
    }
    Distribution rest{noClass, std::vector<double>(revealed->shares.size())};
    for (const Distribution& one : all) {
        for (std::size_t bin = 0; one.id != revealed->id && bin < rest.shares.size(); ++bin) {
            rest.shares[bin] += one.shares[bin] / static_cast<double>(all.size() - 1);
        }
    }
    return {rest, *revealed};
}

} // namespace npc
