#pragma once

#include "core/contrast/class_histograms.hpp"

#include <optional>

namespace npc {

/// How errors count, for classes that are known by their index. NPC is 1 less the weighted errors over n - 1.
struct ErrorRule {
    int classCount = 0;
    std::optional<int> revealed{};

    bool isError(int painted, int found) const {
        return revealed ? (painted == revealed) != (found == revealed) : painted != found;
    }
    /// A revealed class weighs as much as all the others.
    double weightOf(int index) const { return index == revealed ? classCount - 1 : 1; }
};

/// Labelled pixels grouped into strokes and folds. The pixels of one stroke are not independent, so the
/// stroke is what gets held out or resampled.
struct Sampling {
    static constexpr int foldCount = 5;
    static constexpr int replicateCount = 1000;
    /// Three strokes of each of two classes part perfectly one time in ten by luck alone, so they can show
    /// nothing at 95%. Four do so three times in a hundred.
    static constexpr int fewestStrokes = 4;

    /// A bit for each fold.
    using Folds = unsigned;

    struct Stroke {
        int classIndex = 0; ///< Into `classes`.
        double spots = 0; ///< How many squares as wide as the gap between folds it touches, and at least one.
        double pixels = 0;
        int fold = 0;
    };

    /// The pixels of one stroke that are barred from learning in the same folds.
    struct Patch {
        int stroke = 0;
        Folds barred = 0; ///< Its own fold, and those that test a stroke close by.
    };

    /// Pixels that follow each other in label order and lie in one patch; -1 for those that take no part.
    struct Piece {
        int patch = -1;
        int length = 0;
    };

    std::vector<ClassId> classes;
    std::vector<Stroke> strokes;
    std::vector<Patch> patches;
    std::vector<Piece> pieces;

    // Drawn from a fixed seed, and shared by all bands so that they can be compared.
    /// For each bootstrap replicate: how often each stroke was drawn from its class.
    std::vector<std::vector<std::uint16_t>> replicates;
    /// Each gives the strokes one another's class indices.
    std::vector<std::vector<int>> shuffles;

    std::optional<ClassId> revealed{};

    ErrorRule errorRule() const;

    /// Deals the strokes into folds and fills the random parts.
    void draw();

    const Stroke& strokeOf(int patch) const { return strokes[patches[patch].stroke]; }
    bool learns(int patch, Folds heldOut) const { return (patches[patch].barred & heldOut) == 0; }
    /// How many more strokes a class needs for a held-out score.
    int shortfall(int classIndex) const;
    bool sufficient() const;
};

} // namespace npc
