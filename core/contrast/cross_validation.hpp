#pragma once

#include "core/contrast/binning.hpp"
#include "core/contrast/sampling.hpp"

#include <functional>

namespace npc {

/// One band's histogram for each patch.
class PatchHistograms {
public:
    /// `binsAt(start, bins)` gives the bins of the labelled pixels from `start` on, in label order.
    PatchHistograms(const Sampling& sampling, const Binning& binning,
                    const std::function<void(int, std::span<int>)>& binsAt);

    /// The NPC that classes get on average when the patches are dealt out among them at random.
    double chanceLevel(bool smooth) const;

    const Sampling& sampling() const { return sampling_; }
    int columnCount() const { return columnCount_; }
    /// A patch's counts, with neighbouring bins joined where there are more than 256.
    std::span<const float> columns(int patch) const {
        return std::span(columns_).subspan(patch * columnCount_, columnCount_);
    }

private:
    const Sampling& sampling_;
    const Binning& binning_;
    std::vector<std::vector<std::pair<int, int>>> counts_; ///< Bin and count, of the bins that have one.
    int columnCount_;
    std::vector<float> columns_;
};

/// For each patch: its valid pixels, and how many of them a rule gave to another class.
struct Tally {
    std::vector<double> pixels;
    std::vector<double> wrongHeldOut; ///< By rules that had not seen the patch's place.
    std::vector<double> wrongFitted;  ///< By a rule that had seen everything.

    explicit Tally(const Sampling& sampling)
        : pixels(sampling.patches.size()), wrongHeldOut(pixels.size()), wrongFitted(pixels.size()) {}
};

/// Fits lookup tables on some places and counts their errors on the others.
Tally crossValidate(const PatchHistograms& histograms);

/// For a band that is itself fitted to the labels. `withoutFold(fold)` is that band fitted again
/// without the fold's places; held-out errors are counted on those, perhaps on a sample of the pixels.
Tally crossValidate(const PatchHistograms& histograms, const std::function<Tally(int fold)>& withoutFold);

/// The held-out errors of one fold's patches alone.
Tally validateFold(const PatchHistograms& histograms, int fold);

} // namespace npc
