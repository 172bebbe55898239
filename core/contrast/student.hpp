#pragma once

#include <array>
#include <numeric>

namespace npc {

/// Student's t for a two-sided 95% interval, by its series in 1 / freedom. Within 0.2% from 3 degrees up.
inline double studentT(double freedom) {
    if (freedom < 2.5) {
        return freedom < 1.5 ? 12.706 : 4.303;
    }
    constexpr std::array terms{1.959964, 2.372271, 2.822499, 2.555850, 1.589534};
    return std::accumulate(terms.rbegin(), terms.rend(), 0.0,
                           [&](double sum, double term) { return sum / freedom + term; });
}

} // namespace npc
