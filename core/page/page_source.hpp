#pragma once

#include "core/page/band_source.hpp"
#include "core/page/scale.hpp"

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
    std::optional<Scale> scale{}; ///< The method's, which a pipeline puts here.

    cv::Size size() const { return bands.front().size(); }
    bool isSynthetic() const { return bands.front().plane->synthetic; }
    /// By the scale, or else by a file's tag. A camera's tag is a fixed number, and does not count.
    std::optional<double> pixelsPerInch() const;
    /// Whether lengths can be given in millimetres.
    bool hasScale() const;
    /// Where the scale came from, or why there is none, in a sentence.
    std::string scaleText() const;
    std::optional<double> millimetresOf(cv::Point2d offset) const;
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

/// Puts `bands` in their order. Throws if there are none or too many, or if their sizes differ.
PageSource makePage(std::string title, std::vector<BandSource> bands);

} // namespace npc
