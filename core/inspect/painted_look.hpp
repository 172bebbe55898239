#pragma once

#include "core/learn/stroke_analysis.hpp"

namespace npc {

/// What the painted marks look like, so that others can be compared with them. It holds no pixels, so it
/// serves for every page of a book.
struct PaintedLook {
    /// The range of one writing class. Contrasts are those of markContrast().
    struct Lines {
        Writing writing;
        float mostOnGround = 0; ///< The ground's strokes cover hardly any mark that stands out more.
        float leastOfLines = 0; ///< Few of the painted lines stand out less.
    };

    std::vector<ClassId> classes;
    std::vector<ClassId> writingClasses;
    std::vector<Lines> lines; ///< Of the writing that is no paler kind of other writing.
    int level = 0;            ///< At which the page is checked: the one at which a forest works.
    double pen = 0;           ///< In pixels of that level.
    float colourSpread = 0;   ///< Nearly all painted pixels have a lower colourDistance().

    /// `labels` lie in the stack's region.
    static PaintedLook of(const BandStack& stack, const LabelMap& labels, const Method& method,
                          const Job& job);

    /// How far a spectrum lies from every blend of the ground with one painted class, as a share of the
    /// difference between the first writing and its ground. `lines` must not be empty.
    float colourDistance(const cv::Mat1f& spectrum) const;
};

/// How far each pixel of `area` stands out as a line of this writing would. The grain of the ground, which is
/// finer than the pen, is smoothed away.
cv::Mat1f markContrast(const BandStack& stack, const Writing& writing, cv::Rect area, int level);

} // namespace npc
