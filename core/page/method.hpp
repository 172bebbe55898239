#pragma once

#include "core/contrast/binning.hpp"
#include "core/contrast/distributions.hpp"
#include "core/contrast/lookup_table.hpp"
#include "core/page/scale.hpp"

#include <opencv2/core/types.hpp>

#include <map>
#include <string>

namespace npc {

enum class ClassKind {
    Writing, ///< Lines on a ground. Its strokes are fitted to the lines.
    Area     ///< Its strokes are learnt as they were painted.
};
using ClassKinds = std::map<ClassId, ClassKind>;

/// How much doubtful writing a cleaning may remove.
enum class CleaningStrength { Careful, Normal, Thorough };

/// All that the user chose: everything besides pixels and labels that a result depends on. Each member has
/// an entry in methodSettings(), from which its flag, its place in a project and its line in a report follow.
struct Method {
    BinSettings bins;
    std::optional<ClassPair> pair; ///< Rank by these two classes alone.
    std::optional<ClassId> reveal; ///< Or by this class against all the others.
    Unseen unseen = Unseen::Nearest;
    bool smooth = false; ///< The continuous NPC, from smoothed densities.
    bool rankByHeldOut = false;
    std::optional<cv::Rect> region; ///< Labels, bins, segmentation and exports stop at its edge.
    std::string band;               ///< The one to segment by and to show; empty for the best.
    bool allBands = false;          ///< Segment by shape and tone instead.
    int largestSpeck = 0;           ///< That segmentation loses specks of up to this many pixels.
    bool specksByPen = false;       ///< Or those that are small beside the pen's width.
    std::optional<double> penWidth; ///< In page pixels. Found from the strokes if empty.
    ClassKinds classKinds;          ///< Found from the strokes for a class that is not listed.
    CleaningStrength cleaning = CleaningStrength::Normal;
    std::optional<Scale> scale; ///< In place of the file's resolution tag.

    static constexpr int mostSpeckPixels = 64;
    static constexpr int widestPen = 200;

    Aim aim() const { return {pair, reveal}; }
    void setAim(const Aim& aim) {
        pair = aim.pair;
        reveal = aim.revealed;
    }

    cv::Rect regionOf(cv::Size page) const {
        return region.value_or(cv::Rect({}, page)) & cv::Rect({}, page);
    }

    bool operator==(const Method&) const = default;
};

} // namespace npc
