#pragma once

#include "core/analysis/analysis.hpp"
#include "core/analysis/segmenter.hpp"
#include "core/learn/classifier.hpp"
#include "core/separate/loaded_page.hpp"

namespace npc {

/// The rule that segments by all captured bands, trained on the labels in the region.
struct AllBands {
    Classifier classifier;
    Segmentation segmentation; ///< With specks removed, if the settings say so.

    AllBands(const LoadedPage& loaded, const LabelMap& labels, const ScoreSettings& settings,
             const Job& job = {});
};

} // namespace npc
