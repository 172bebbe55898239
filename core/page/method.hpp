#pragma once

#include "core/contrast/binning.hpp"
#include "core/contrast/distributions.hpp"
#include "core/contrast/lookup_table.hpp"

#include <opencv2/core/types.hpp>

namespace npc {

/// Everything besides pixels and labels that the scores and the segmentation depend on.
struct ScoreSettings {
    BinSettings bins;
    std::optional<ClassPair> pair; ///< Rank by these two classes alone.
    Unseen unseen = Unseen::Nearest;
    bool smooth = false; ///< The continuous NPC, from smoothed densities.
    bool rankByHeldOut = false;
    std::optional<cv::Rect> region; ///< Labels, bins, segmentation and exports stop at its edge.
    bool allBands = false;          ///< Segment by all bands, not by one.
    int largestSpeck = 0;           ///< The all-bands segmentation loses specks of up to this many pixels.
    bool specksByPen = false;       ///< Instead, it loses those that are small beside the pen's width.
    std::optional<double> penWidth; ///< In page pixels, for the all-bands segmentation. Found if empty.

    static constexpr int mostSpeckPixels = 64;
    static constexpr int widestPen = 200;

    cv::Rect regionOf(cv::Size page) const {
        return region.value_or(cv::Rect({}, page)) & cv::Rect({}, page);
    }

    bool operator==(const ScoreSettings&) const = default;
};

} // namespace npc
