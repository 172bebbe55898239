#pragma once

#include "core/clean/cleaning.hpp"
#include "core/page/finding.hpp"
#include "core/view/layers.hpp"

namespace npc {

/// A page with one class removed. Any part of it can be had, on any thread, and does not depend on which
/// parts were asked for. Copies share what has been worked out.
class CleanedPage {
public:
    struct Input {
        Layers source; ///< One or three, with one range for all.
        Segmentation segmentation;
        LabelMap labels; ///< They show the colours of the removed class. There may be none.
        cv::Rect region;
        double penWidth = 0; ///< In page pixels.
        Cleaning cleaning;
    };

    /// Learns how the page looks from a sample of it.
    explicit CleanedPage(Input input);

    /// Only the surroundings of the retouches that differ are worked out again.
    CleanedPage withRetouches(LabelMap retouches) const;

    const Layers& source() const;
    const Cleaning& cleaning() const;
    /// The level of the pyramid at which it is decided what goes.
    int workingLevel() const;

    /// Above the working level it is reduced from that level, so it costs more for each pixel.
    cv::Mat bytes(cv::Rect area, int level = 0) const;
    /// In the type and on the scale of the source's bands.
    cv::Mat stored(cv::Rect area) const;
    /// A quick likeness of `bytes` at a coarse level, from that level's class ids alone.
    cv::Mat sketch(const LevelArea& part, const std::function<cv::Mat(const LevelArea&)>& idsOf) const;

    /// The places where writing may have gone, and the scraps that are left.
    Inspection inspect(const ClassList& classes, const Job& job) const;

private:
    class Shared;

    cv::Mat restored(cv::Mat light, cv::Rect area, int level) const;

    std::shared_ptr<const Shared> shared_;
    LabelMap retouches_;
};

/// What a cleaning took away, dark on white: each channel is 255 less the size of its change.
cv::Mat removedFrom(const cv::Mat& before, const cv::Mat& after);

} // namespace npc
