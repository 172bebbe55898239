#pragma once

#include "core/spectra/class_spectra.hpp"

namespace npc {

/// There is no "the same": two materials may differ where these bands do not look.
enum class Verdict { Different, NoDifferenceFound, TooFewStrokes };
/// As the commands print them.
inline constexpr std::array verdictNames{"different", "no difference found", "too few strokes"};

struct SpectrumPair {
    static constexpr std::size_t fewestStrokes = 3;

    ClassPair classes;
    double angle = 0;  ///< Between the mean spectra, in degrees.
    double spread = 0; ///< The usual angle between a stroke and its own class's mean.
    Verdict verdict{};
};

/// Compares the shapes of two classes' spectra, with the stroke as the unit. They are different only if that
/// is significant, is clearly more than the spread, and cannot be explained by the thickness of the lines.
SpectrumPair compareSpectra(const ClassSpectrum& first, const ClassSpectrum& second);

} // namespace npc
