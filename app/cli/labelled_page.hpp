#pragma once

#include "app/cli/command.hpp"
#include "core/export/score_sheet.hpp"
#include "core/labels/labelling.hpp"

namespace npc::cli {

/// INPUT and LABELS of a call, opened.
struct LabelledPage {
    PageSource page;
    Labelling labelling;
    ScoreSettings settings;
    std::vector<std::string> labelWarnings;
    std::vector<Path> inputFiles; ///< All that an output must not replace.
    std::vector<BandPtr> bands;   ///< Null until a band's pixels are needed.

    /// Reads no pixels of the bands. Throws unless the labels can give a score.
    explicit LabelledPage(const Arguments& arguments);

    /// Scores every band, and prints the warnings. With `keepBands`, a small page is decoded only once.
    ScoreSheet score(bool keepBands = false);
    BandPtr band(int index);
    /// Drops all other bands, which then need not be read.
    void keepOnly(int index);
    /// The --output, checked before the work so that a wrong one costs no time.
    Path output(const Arguments& arguments) const;
};

/// Throws UsageError unless --output names a PNG or TIFF.
void requireImageOutput(const Arguments& arguments);

/// The band that --band names, or else the best.
int chosenBand(const Arguments& arguments, const ScoreSheet& sheet);

} // namespace npc::cli
