#include "core/contrast/lookup_table.hpp"

#include "core/contrast/potential_contrast.hpp"

#include <algorithm>

namespace npc {
namespace {

void fillFromNearest(LookupTable& table, const Binning& binning) {
    const int size = binning.size();
    for (int first = 0, end = 0; first < size; first = end + 1) {
        end = first;
        while (end < size && table[end] == noClass) {
            ++end;
        }
        // The gap [first, end) lies between two seen bins, or at one end of the table.
        for (int bin = first; bin < end; ++bin) {
            const double here = binning.position(bin);
            const bool lower = first > 0 && (end == size || here - binning.position(first - 1) <=
                                                                binning.position(end) - here);
            table[bin] = table[lower ? first - 1 : end];
        }
    }
}

} // namespace

LookupTable makeLookupTable(const Distributions& distributions, const Binning& binning, Unseen unseen) {
    LookupTable table(binning.size(), noClass);
    if (distributions.empty()) {
        return table;
    }
    for (std::size_t bin = 0; bin < table.size(); ++bin) {
        const Distribution& winner = distributions[winnerOf(distributions, bin)];
        table[bin] = winner.shares[bin] > 0 ? winner.id : noClass;
    }
    if (unseen == Unseen::Nearest) {
        fillFromNearest(table, binning);
    } else if (unseen == Unseen::First) {
        std::ranges::replace(table, noClass, distributions.front().id);
    }
    return table;
}

} // namespace npc
