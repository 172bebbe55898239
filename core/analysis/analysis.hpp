#pragma once

#include "core/analysis/band_statistics.hpp"
#include "core/contrast/potential_contrast.hpp"

namespace npc {

/// How well one band separates the classes.
struct BandScore {
    BandCounts counts;
    Distributions distributions; ///< Of every class that has valid pixels in this band.
    std::optional<double> npc;   ///< Of what the method's aim compares.
    std::optional<double> npcAllClasses;
    double span; ///< The factor between NPC and PC.

    BandScore(BandCounts bandCounts, const Method& method);

    std::optional<double> pc() const;
};

/// The scores of all bands for one state of the labels. Immutable, and knows its own inputs.
struct Analysis {
    LabelMap labels; ///< Those in the region.
    Method method;
    std::vector<BandPtr> bands;                           ///< Null where the pixels are not at hand.
    std::vector<std::shared_ptr<const BandScore>> scores; ///< Null for a band that has not arrived.
    std::vector<int> ranking;                             ///< Every band's index, best first.

    std::vector<BandStatistics> statistics{};   ///< Empty until they have been worked out.
    std::shared_ptr<const Sampling> sampling{}; ///< The strokes that they are of.

    /// Null where there is none.
    const HeldOut* heldOut(int band) const {
        return !statistics.empty() && statistics[band].heldOut ? &*statistics[band].heldOut : nullptr;
    }
    /// Takes one for each band, compares them, and ranks again.
    void setStatistics(std::vector<BandStatistics> all, std::shared_ptr<const Sampling> strokes);
    /// The tally of taking the first in the ranking of these bands, with the ranking made again in each fold.
    Tally choosingAmong(const std::vector<int>& candidates) const;
    /// The held-out score of that among all bands: what may be expected of whichever ranks first.
    std::optional<HeldOut> heldOutOfChoice() const;
    /// Empty while no band has a score.
    std::optional<int> bestBand() const;
    void rank();
};

/// Scores `bands` under `labels`. Given the previous analysis of the page, it counts only the pixels
/// whose class has changed, so the time does not depend on the page's size.
Analysis analyse(const std::vector<BandPtr>& bands, const LabelMap& labels, const Method& method,
                 const Analysis* previous = nullptr, const Job& job = {});

/// Works out the statistics of the bands whose pixels are at hand. The same labels give the same figures.
/// `refitOf` gives nothing for a band that was not fitted to the labels.
void addStatistics(Analysis& analysis, const Job& job = {},
                   const std::function<FoldRefit(int band, const Sampling&)>& refitOf = {});

} // namespace npc
