#pragma once

#include "core/bands/labelled_spectra.hpp"
#include "core/page/recipe.hpp"

// The derived bands that are fitted to the labels.
namespace npc {

/// A recipe, and the columns of the spectra that are its inputs.
struct Fit {
    Recipe recipe;
    std::vector<int> columns;

    /// Its value for each row.
    std::vector<double> applyTo(const Spectra& spectra) const;
};

/// Canonical variates, at most three; the mix of highest NPC; or the ratio or difference of highest
/// NPC. `summaries` are the columns'.
std::vector<Fit> fitToLabels(DerivedKind kind, const Spectra& spectra,
                             std::span<const ValueSummary> summaries, const Job& job = {});

/// What to add to a band's values so that it can be divided by.
double offsetForDividing(const ValueSummary& summary);

} // namespace npc
