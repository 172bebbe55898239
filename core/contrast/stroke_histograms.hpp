#pragma once

#include "core/contrast/binning.hpp"
#include "core/contrast/sampling.hpp"

#include <functional>

namespace npc {

/// One band's histogram for each patch of each stroke.
class StrokeHistograms {
public:
    /// `binsAt(start, bins)` gives the bins of the labelled pixels from `start` on, in label order.
    StrokeHistograms(const Sampling& sampling, const Binning& binning,
                     const std::function<void(int, std::span<int>)>& binsAt);

    /// The NPC that classes get on average when the strokes are dealt out among them at random.
    double chanceLevel(bool smooth) const;
    /// The paper's NPC of the pixels that are learnt from while a fold is held out.
    double npcWithout(int fold, bool smooth) const;
    /// The NPC of those pixels by a cross-validation among themselves.
    double heldOutNpcWithout(int fold) const;

    /// Told of the valid pixels of a patch, and of how many of them went to another class.
    using Recorder = std::function<void(int patch, double tested, double wrong)>;
    /// Learns a lookup table without a fold, and tests it on that fold.
    void test(int fold, const Recorder& record) const;

private:
    using Curve = std::vector<double>;

    /// Neighbouring bins are joined into one column where there are more than 256.
    int columnOf(int bin) const {
        return static_cast<int>(std::int64_t{bin} * columnCount_ / binning_.size());
    }
    double npcOf(const std::function<int(int patch)>& classIndexOf, bool smooth) const;
    std::vector<Curve> countsOf(const std::function<bool(int patch)>& wanted) const;
    std::vector<double> blurWidthsWithout(int fold) const;
    void test(int fold, Sampling::Folds alsoHeldOut, const std::vector<double>& widths,
              const Recorder& record) const;

    const Sampling& sampling_;
    const Binning& binning_;
    std::vector<std::vector<std::pair<int, int>>> counts_; ///< Bin and count, of the bins that have one.
    int columnCount_;
};

} // namespace npc
