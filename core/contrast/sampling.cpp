#include "core/contrast/sampling.hpp"

#include <algorithm>
#include <random>

namespace npc {
namespace {

/// The standard fixes the engine's numbers but not what its distributions make of them, so those are
/// spelled out: the same labels must give the same figures on every machine.
class Dice {
public:
    int anyOf(const std::vector<int>& values) { return values[engine_() % values.size()]; }

    void shuffle(std::vector<int>& values) {
        for (std::size_t i = values.size(); i > 1; --i) {
            std::swap(values[i - 1], values[engine_() % i]);
        }
    }

private:
    std::mt19937 engine_{2025};
};

} // namespace

ErrorRule Sampling::errorRule() const {
    const auto found = std::ranges::find(classes, revealed.value_or(noClass));
    return {static_cast<int>(classes.size()),
            found == classes.end() ? std::nullopt : std::optional(static_cast<int>(found - classes.begin()))};
}

int Sampling::shortfall(int classIndex) const {
    return std::max(0, fewestStrokes -
                           static_cast<int>(std::ranges::count(strokes, classIndex, &Stroke::classIndex)));
}

bool Sampling::sufficient() const {
    for (int index = 0; index < std::ssize(classes); ++index) {
        if (shortfall(index) > 0) {
            return false;
        }
    }
    return classes.size() >= 2 && (!revealed || errorRule().revealed);
}

void Sampling::draw() {
    Dice dice;
    std::vector<std::vector<int>> strokesOfClass(classes.size());
    for (int stroke = 0; stroke < std::ssize(strokes); ++stroke) {
        strokesOfClass[strokes[stroke].classIndex].push_back(stroke);
    }
    replicates.assign(replicateCount, std::vector<std::uint16_t>(strokes.size()));
    for (std::vector<int>& ofClass : strokesOfClass) {
        dice.shuffle(ofClass);
        for (int turn = 0; const int stroke : ofClass) {
            strokes[stroke].fold = turn++ % foldCount;
        }
        for (std::vector<std::uint16_t>& times : replicates) {
            std::ranges::for_each(ofClass, [&](int) { ++times[dice.anyOf(ofClass)]; });
        }
    }
    constexpr int shuffleCount = 16;
    shuffles.resize(shuffleCount);
    for (std::vector<int>& classOfStroke : shuffles) {
        std::ranges::transform(strokes, std::back_inserter(classOfStroke), &Stroke::classIndex);
        dice.shuffle(classOfStroke);
    }
}

} // namespace npc
