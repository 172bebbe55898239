#pragma once

#include "core/contrast/binning.hpp"
#include "core/contrast/distributions.hpp"
#include "core/contrast/lookup_table.hpp"

namespace npc {

/// Everything besides pixels and labels that the scores and the segmentation depend on.
struct ScoreSettings {
    BinSettings bins;
    std::optional<ClassPair> pair; ///< Rank by these two classes alone.
    Unseen unseen = Unseen::Nearest;
    bool smooth = false; ///< The continuous NPC, from smoothed densities.
    bool rankByHeldOut = false;

    bool operator==(const ScoreSettings&) const = default;
};

} // namespace npc
