#include "core/contrast/sampling.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

namespace npc {
namespace {

/// The standard fixes the engine's numbers but not what its distributions make of them, so those are
/// spelled out: the same labels must give the same figures on every machine.
class Dice {
public:
    double uniform() { return (static_cast<double>(engine_()) + 0.5) / 0x1p32; }
    double exponential() { return -std::log(uniform()); }

    void shuffle(std::vector<int>& values) {
        for (std::size_t i = values.size(); i > 1; --i) {
            std::swap(values[i - 1], values[engine_() % i]);
        }
    }

private:
    std::mt19937 engine_{2025};
};

} // namespace

int Sampling::placesOf(int classIndex) const {
    return static_cast<int>(std::ranges::count(patches, classIndex, &Patch::classIndex));
}

bool Sampling::sufficient() const {
    for (int index = 0; index < std::ssize(classes); ++index) {
        if (placesOf(index) < fewestPlaces) {
            return false;
        }
    }
    return classes.size() >= 2;
}

void Sampling::draw() {
    Dice dice;
    // Places are dealt out by their rarest class, so that every fold gets its share of each.
    std::vector<std::pair<int, int>> rarest(placeCount, {placeCount + 1, 0});
    for (const Patch& patch : patches) {
        rarest[patch.place] = std::min(rarest[patch.place], {placesOf(patch.classIndex), patch.classIndex});
    }
    for (std::vector<int>& folds : foldOfPlace) {
        std::vector<int> order(placeCount);
        std::iota(order.begin(), order.end(), 0);
        dice.shuffle(order);
        std::ranges::stable_sort(order, {}, [&](int place) { return rarest[place]; });
        folds.resize(placeCount);
        for (int turn = 0; turn < placeCount; ++turn) {
            folds[order[turn]] = turn % foldCount;
        }
    }
    replicates.assign(replicateCount, std::vector<float>(placeCount + 2 * classes.size() + 1));
    for (std::vector<float>& weights : replicates) {
        std::ranges::generate(weights, [&] { return static_cast<float>(dice.exponential()); });
        weights.back() = static_cast<float>(dice.uniform());
    }
    constexpr int shuffleCount = 16;
    shuffles.resize(shuffleCount);
    for (std::vector<int>& classOfPatch : shuffles) {
        std::ranges::transform(patches, std::back_inserter(classOfPatch), &Patch::classIndex);
        dice.shuffle(classOfPatch);
    }
}

} // namespace npc
