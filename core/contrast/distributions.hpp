#pragma once

#include "core/contrast/class_histograms.hpp"

#include <optional>
#include <vector>

namespace npc {

struct ClassPair {
    ClassId first = noClass;
    ClassId second = noClass;

    bool contains(ClassId id) const { return id == first || id == second; }
    bool operator==(const ClassPair&) const = default;
};

/// The paper's P_i: the share of one class's labelled pixels in each bin. Sums to 1.
struct Distribution {
    ClassId id = noClass;
    std::vector<double> shares;
};

/// One for each class that has pixels, ascending by id, all over the same bins.
using Distributions = std::vector<Distribution>;

Distributions relativeHistograms(const ClassHistograms& histograms);

/// The distributions of the pair's classes alone, or all of them when there is no pair.
Distributions restrictedTo(Distributions all, const std::optional<ClassPair>& pair);

} // namespace npc
