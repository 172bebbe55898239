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

/// What is to be told apart: all classes, the two of a pair, or one class and all the others.
struct Aim {
    std::optional<ClassPair> pair{};
    std::optional<ClassId> revealed{};

    /// Those that it names.
    std::vector<ClassId> classes() const {
        return pair       ? std::vector{pair->first, pair->second}
               : revealed ? std::vector{*revealed}
                          : std::vector<ClassId>();
    }
    bool operator==(const Aim&) const = default;
};

/// The paper's P_i: the share of one class's labelled pixels in each bin. Sums to 1.
struct Distribution {
    ClassId id = noClass;
    std::vector<double> shares;
};

/// One for each class that has pixels, ascending by id, all over the same bins.
using Distributions = std::vector<Distribution>;

Distributions relativeHistograms(const ClassHistograms& histograms);

/// The distributions that `aim` compares. Against a revealed class, all others count in equal shares as one,
/// whose id is noClass.
Distributions restrictedTo(Distributions all, const Aim& aim);

} // namespace npc
