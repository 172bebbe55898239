#pragma once

#include "core/contrast/distributions.hpp"

#include <array>
#include <string>
#include <vector>

namespace npc {

enum class DerivedKind { Flatten, Ratio, Difference, Pca, Mnf, Ica, Cva, Best, Angle };
inline constexpr std::array derivedKindNames{"flatten", "ratio", "difference", "pca",  "mnf",
                                             "ica",     "cva",   "best",       "angle"};

/// How a derived band is computed from its inputs, with every number that it takes:
///   flatten      (a + offset) / the median of a + offset within `radius` pixels
///   ratio        (a + offset) / (b + offset)
///   angle        the spectral angle, in degrees, between the inputs and the weights
///   all others   offset + the sum of each input times its weight
struct Recipe {
    DerivedKind kind = DerivedKind::Flatten;
    int component = 0; ///< Which of its kind's results this is, from 0.
    std::vector<double> weights{};
    double offset = 0;
    double radius = 0;
    Aim aim{}; ///< What it was fitted to tell apart, if it was fitted to the labels.

    const char* kindName() const { return derivedKindNames.at(static_cast<std::size_t>(kind)); }
    /// Then it must be fitted again inside each fold, or its held-out score would cheat.
    bool fittedToLabels() const {
        return kind == DerivedKind::Ratio || kind == DerivedKind::Difference || kind == DerivedKind::Cva ||
               kind == DerivedKind::Best || (kind == DerivedKind::Angle && aim.revealed);
    }
    bool operator==(const Recipe&) const = default;
};

} // namespace npc
