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

Distributions restrictedTo(Distributions all, const std::optional<ClassPair>& pair) {
    if (pair) {
        std::erase_if(all, [&](const Distribution& one) { return !pair->contains(one.id); });
    }
    return all;
}

} // namespace npc
