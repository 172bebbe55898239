#pragma once

#include "core/page/band_source.hpp"

namespace npc {

struct SkippedFile {
    Path file;
    std::string reason;
};

/// The bands of one page: at least one, all of one size, with unique names.
struct PageSource {
    std::string title;
    std::vector<BandSource> bands;
    std::vector<SkippedFile> skipped;
    std::vector<std::string> warnings;

    cv::Size size() const { return bands.front().size(); }
    bool isSynthetic() const { return bands.front().plane->synthetic; }
    std::optional<double> pixelsPerInch() const;
    double pixelAspect() const;
    /// The area of so many pixels. Empty where the page has no scale.
    std::optional<double> squareMillimetresOf(double pixels) const;
    /// What the decoders have said of its files so far.
    std::vector<std::string> decoderRemarks() const;
    /// Every file that the bands are read from.
    std::vector<Path> files() const;
    /// The index of the band called `name`. Throws an error that lists the names.
    int indexOf(const std::string& name) const;
    std::vector<std::string> namesOf(const std::vector<int>& indices) const;
    /// Points the derived bands at their inputs as those are now named and corrected. Throws if one has gone.
    void refreshDerivations();
    /// Adds what the files themselves give cause to say.
    void addOwnWarnings();
};

/// Whether lengths can be measured by it.
bool isTrueResolution(std::optional<double> pixelsPerInch);

/// Puts `bands` in their order. Throws if there are none or too many, or if their sizes differ.
PageSource makePage(std::string title, std::vector<BandSource> bands);

} // namespace npc
