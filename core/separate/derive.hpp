#pragma once

#include "core/analysis/analysis.hpp"
#include "core/io/page_source.hpp"

namespace npc {

/// The kinds that users ask for. Ratio brings the best difference too.
inline constexpr std::array derivableKinds{DerivedKind::Flatten, DerivedKind::Ratio, DerivedKind::Pca,
                                           DerivedKind::Mnf,     DerivedKind::Ica,   DerivedKind::Cva,
                                           DerivedKind::Best};

/// A page with the pixels of all its bands.
struct LoadedPage {
    PageSource page;
    std::vector<BandPtr> bands;

    /// The captured bands that mixes are made of. The L of a colour image is itself a mix.
    std::vector<int> mixable() const;
    std::vector<BandPtr> bandsAt(const std::vector<int>& indices) const;
    std::vector<BandPtr> captured() const;
};

/// `loaded` with the bands of these kinds, in place of earlier ones of the same names.
LoadedPage withDerivedBands(LoadedPage loaded, std::span<const DerivedKind> kinds, const LabelMap& labels,
                            const ScoreSettings& settings, const Job& job = {});

/// addStatistics for a page that may have bands fitted to the labels: those are fitted again in each fold.
void studyPage(Analysis& analysis, const PageSource& page, const Job& job = {});

struct BetterBands {
    LoadedPage loaded; ///< With the best band of each kind added.
    Analysis analysis;
    int bestCaptured = 0;
    int bestDerived = 0; ///< By the held-out score where there is one.
};

/// Tries every kind.
BetterBands findBetterBands(const LoadedPage& loaded, const LabelMap& labels, const ScoreSettings& settings,
                            const Job& job = {});

} // namespace npc
