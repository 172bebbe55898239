#pragma once

#include "core/change/band_pair.hpp"
#include "core/labels/label_map.hpp"
#include "core/page/method.hpp"

namespace npc {

/// A figure from the same strokes on two captures.
struct PairedFigure {
    double before = 0;
    double after = 0;
    /// The 95% interval of after less before. Empty where the strokes are too few.
    std::optional<ValueRange> interval{};

    /// Whether the interval excludes 0.
    bool hasChanged() const { return interval && (interval->low > 0 || interval->high < 0); }
};

struct ContrastChange {
    ClassId id = noClass;
    ClassId ground = noClass;
    /// The Weber contrast: the share of the ground's light that the class lacks. Negative if it is lighter.
    PairedFigure contrast;
};

struct ScoreChange {
    std::optional<PairedFigure> npc; ///< Empty unless both captures have data under two classes.
    std::vector<ContrastChange> contrasts;
};

/// Scores the strokes on each pair of bands. They are carried over to the later capture's own pixels, so that
/// neither capture is resampled, and a difference in lighting is taken out. An interval also covers the
/// difference that is found with both captures equally sharp, so focus alone shows no change.
/// `grounds` has the ground of each class that is to get a contrast.
std::vector<ScoreChange> compareScores(const std::vector<BandPair>& bands, const LabelMap& labels,
                                       const Method& method, const std::map<ClassId, ClassId>& grounds,
                                       const ComparisonScale& scale, const Job& job = {});

} // namespace npc
