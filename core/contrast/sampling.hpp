#pragma once

#include "core/contrast/class_histograms.hpp"

#include <array>

namespace npc {

/// Labelled pixels grouped into *places* on the page. Neighbouring pixels are not independent, so
/// a place, not a pixel, is what gets held out or resampled. A *patch* is one class in one place.
struct Sampling {
    static constexpr int foldCount = 5;
    static constexpr int repeatCount = 4;
    static constexpr int replicateCount = 1000;
    /// A class in fewer places gives no held-out score.
    static constexpr int fewestPlaces = 3;

    struct Patch {
        int place = 0;
        int classIndex = 0; ///< Into `classes`.
    };

    /// Pixels that follow each other in label order and lie in one patch; -1 for those that take no part.
    struct Piece {
        int patch = -1;
        int length = 0;
    };

    std::vector<ClassId> classes;
    std::vector<Patch> patches;
    std::vector<Piece> pieces;
    int placeCount = 0;

    /// Drawn once from a fixed seed, and shared by all bands so that they can be compared.
    std::array<std::vector<int>, repeatCount> foldOfPlace;
    /// For each replicate: a weight for each place, two for each class, and one number in [0, 1].
    std::vector<std::vector<float>> replicates;
    /// Each gives the patches one another's classes.
    std::vector<std::vector<int>> shuffles;

    /// Fills the random parts, once the rest is there.
    void draw();

    int placesOf(int classIndex) const;
    bool sufficient() const;
    int foldOf(int patch, int repeat = 0) const { return foldOfPlace[repeat][patches[patch].place]; }
};

} // namespace npc
