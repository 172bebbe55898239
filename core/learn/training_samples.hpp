#pragma once

#include "core/learn/sites.hpp"
#include "core/learn/solid_areas.hpp"
#include "core/learn/stroke_analysis.hpp"

// The pixels that a forest learns from, in the pixels of the level at which it works.
namespace npc {

/// A sample of the strokes as they are fitted to the writing, and of the ground beside it.
Sites strokeSample(const BandStack& stack, const LabelMap& labels, const StrokeAnalysis& strokes, int level,
                   const Job& job);

/// One for each writing class, from what `sample` has in solid areas.
std::vector<SolidAreaRule> solidAreaRules(const BandStack& stack, const Sites& sample,
                                          const StrokeAnalysis& strokes, int level, const Job& job);

/// Pixels that nobody painted. A backdrop that the rules drop is left out.
struct PageSample {
    Sites sites;
    /// For each pixel: a bit for each class that it cannot be, because that class is writing and the pixel is
    /// on no line.
    std::vector<std::uint64_t> excluded;
    /// For each pixel: whether it is part of the uniform sample. The others are hard negatives: they have the
    /// tone of writing at the edge of something wide, such as the shadow of a fragment.
    std::vector<bool> isUniform;
};

PageSample pageSample(const BandStack& stack, const std::vector<SolidAreaRule>& rules, int level,
                      const Job& job);

} // namespace npc
