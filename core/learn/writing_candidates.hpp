#pragma once

#include "core/learn/class_samples.hpp"
#include "core/learn/line_measurement.hpp"

namespace npc {

/// A guess that a class is writing on a certain ground.
struct WritingCandidate {
    Writing writing;
    double evidence = 0; ///< Higher for lines that are strong, thin, and surrounded by that ground.
};

/// Tests classes for being writing. It refers to its arguments, and is safe on any thread.
struct WritingTests {
    const BandStack& stack;
    const LabelMap& labels;
    const ValueRule& values;
    const std::vector<ClassSample>& samples;

    /// The grounds on which at least half of a class's strokes follow lines.
    std::vector<WritingCandidate> followed(int index, const Job& job) const;
    /// The same for strokes that cross lines, and lie mostly on the ground between them. If the class
    /// `isKnown` to be writing, weak evidence is enough.
    std::vector<WritingCandidate> crossed(int index, bool isKnown, const Job& job) const;
    /// Strokes through dense writing touch so many lines that they pass for following them. If most of their
    /// paint is on the ground, this takes the writing's level from the paint that is on the lines.
    void reviseIfCrossed(Writing& writing) const;
};

} // namespace npc
