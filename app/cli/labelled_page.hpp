#pragma once

#include "app/cli/opened_page.hpp"
#include "core/export/score_sheet.hpp"

namespace npc::cli {

/// An opened page whose labels can give a score, prepared and with the settings that the call asks for.
struct LabelledPage : OpenedPage {
    explicit LabelledPage(const Arguments& arguments);

    /// Scores every band, and prints the warnings. With `keepBands`, a small page is decoded only once.
    ScoreSheet score(bool keepBands = false);

    /// Drops all bands but the one that --band names, where the others need not be read.
    void keepChosenBand(const Arguments& arguments);
    /// By all bands or by the band at `index`, as the settings say. `finding` gets how, and how well.
    Segmentation segmentation(const ScoreSheet& sheet, int index, std::string* finding = nullptr);
};

/// The band that --band names, or else the best.
int chosenBand(const Arguments& arguments, const ScoreSheet& sheet);

} // namespace npc::cli
