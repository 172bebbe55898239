#pragma once

#include "core/analysis/analysis.hpp"
#include "tests/support/fixtures.hpp"

// For seeded simulations. NPC_FULL_SIMULATIONS=1 runs many more trials of each, from other seeds.
namespace npc::test {

inline bool inFull() {
    return std::getenv("NPC_FULL_SIMULATIONS") != nullptr;
}

inline Analysis studied(const std::vector<BandPtr>& bands, const LabelMap& labels,
                        const Method& method = {}) {
    Analysis analysis = analyse(bands, labels, method);
    addStatistics(analysis);
    return analysis;
}

struct Mean {
    double sum = 0;
    int count = 0;

    void add(double value) {
        sum += value;
        ++count;
    }
    double value() const { return sum / count; }
};

} // namespace npc::test
