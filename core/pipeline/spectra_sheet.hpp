#pragma once

#include "core/export/json_text.hpp"
#include "core/export/table.hpp"
#include "core/pipeline/pipeline.hpp"
#include "core/spectra/resemblance.hpp"
#include "core/spectra/same_or_different.hpp"

namespace npc {

/// The spectra of a page's classes and pinned points, for the window and `npc spectra`.
struct SpectraSheet {
    /// Of a class, or of a pinned point.
    struct Curve {
        std::string name;
        std::optional<Colour> colour;
        std::optional<cv::Point> pin;
        ClassSpectrum spectrum;
        std::vector<Resemblance> resembles{};
        std::optional<cv::Vec3d> lab{};
    };

    std::vector<int> bands; ///< The page's indices of those that make a spectrum.
    std::vector<BandSource> sources;
    bool isReflectance = false;
    std::vector<Curve> curves; ///< The classes first.
    std::vector<SpectrumPair> pairs;
    std::vector<std::string> warnings;

    /// `library` may be null.
    SpectraSheet(Pipeline& pipeline, const std::vector<cv::Point>& pins,
                 const SpectralLibrary* library = nullptr);

    /// The verdict in a sentence or two.
    std::string textOf(const SpectrumPair& pair) const;
    /// What must be said with any list of resemblances.
    static std::string caution();
    /// A row for each band.
    Table table() const;
    Json record() const;

    /// `page` with a derived band of each pixel's angle to a curve, and the name of that band. It replaces an
    /// earlier one to the same curve.
    std::pair<PageSource, std::string> withAngleBand(PageSource page, const Curve& curve) const;
};

} // namespace npc
