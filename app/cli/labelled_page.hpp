#pragma once

#include "app/cli/opened_page.hpp"
#include "core/export/score_sheet.hpp"

namespace npc::cli {

/// An opened page whose labels can give a score, under the call's settings.
struct LabelledPage : OpenedPage {
    std::vector<BandPtr> bands; ///< Null until a band's pixels are needed.

    explicit LabelledPage(const Arguments& arguments);

    /// Scores every band, and prints the warnings. With `keepBands`, a small page is decoded only once.
    ScoreSheet score(bool keepBands = false);
    BandPtr band(int index);
    /// Drops all other bands, which then need not be read.
    void keepOnly(int index);
};

/// The band that --band names, or else the best.
int chosenBand(const Arguments& arguments, const ScoreSheet& sheet);

} // namespace npc::cli
