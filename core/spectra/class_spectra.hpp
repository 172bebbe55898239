#pragma once

#include "core/labels/label_map.hpp"
#include "core/page/method.hpp"
#include "core/raster/band.hpp"

namespace npc {

/// A value for each band; NaN where it has no data.
using Spectrum = std::vector<double>;

struct StrokeSpectrum {
    Spectrum values;
    Spectrum ground; ///< Of the unpainted pixels around the stroke.
};

struct ClassSpectrum {
    ClassId id = noClass;
    bool isWriting =
        false; ///< Then it is taken from the middle of the lines, so that spilt paint does not count.
    std::vector<StrokeSpectrum> strokes{};
    Spectrum mean{}; ///< Each stroke counts once.
    /// The 95% interval of the mean. Empty with a single stroke.
    Spectrum low{};
    Spectrum high{};
};

/// One for each painted class that has data. A class that `kinds` does not list is writing if its strokes
/// stand out from what lies around them.
std::vector<ClassSpectrum> classSpectraOf(const std::vector<BandPtr>& bands, const LabelMap& labels,
                                          const ClassKinds& kinds, std::optional<double> penWidth,
                                          const Job& job = {});

/// The mean of the pixel and its eight neighbours.
Spectrum spectrumAt(const std::vector<BandPtr>& bands, cv::Point pixel);

/// Band by band, without the values that are missing.
Spectrum meanSpectrumOf(const std::vector<Spectrum>& spectra);

} // namespace npc
