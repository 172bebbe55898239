#pragma once

#include "core/formats/spectral_library.hpp"
#include "core/spectra/class_spectra.hpp"

namespace npc {

struct Resemblance {
    std::string name;
    double angle = 0; ///< In degrees.
    Spectrum curve;   ///< At the page's wavelengths, scaled to lie closest to the spectrum.
};

/// A library's spectra at the wavelengths of a page.
class LibraryMatcher {
public:
    /// A band without a wavelength has NaN.
    LibraryMatcher(const SpectralLibrary& library, const std::vector<double>& wavelengthsNm);

    /// How many of the bands lie in the library's range.
    int sharedBands() const { return sharedBands_; }
    /// The closest in shape first.
    std::vector<Resemblance> closestTo(const Spectrum& spectrum, std::size_t count) const;

private:
    std::vector<Resemblance> entries_;
    int sharedBands_ = 0;
};

} // namespace npc
