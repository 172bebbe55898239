#pragma once

#include "core/learn/sites.hpp"
#include "core/learn/writing.hpp"

// The pixels that a forest learns from, in the pixels of the level at which it works.
namespace npc {

/// A sample of the strokes as they are fitted to the writing, and of the ground beside it.
Sites fittedSample(const BandStack& stack, const LabelMap& labels, const StrokeSurvey& survey, int level,
                   const Job& job);

/// Pixels that nobody painted.
struct PageSample {
    Sites sites;
    /// For each pixel: a bit for each class that it cannot be, since that is writing and here is no line.
    std::vector<std::uint64_t> flat;
    /// For each pixel: whether it is part of the even sample. The others were sought out: they have the
    /// values of writing at the edge of something wide, as in the shadow of a fragment.
    std::vector<bool> even;
};

PageSample pageSample(const BandStack& stack, const StrokeSurvey& survey, int level, const Job& job);

} // namespace npc
