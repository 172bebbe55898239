#pragma once

#include "core/labels/labelling.hpp"

#include <opencv2/core/mat.hpp>

#include <array>
#include <span>

namespace npc {

struct Cleaning {
    ClassId removed = noClass;
    ClassId parchment = noClass;
};

/// A part of a page in 8 bits, with the class of each pixel.
struct SegmentedPicture {
    cv::Mat pixels;
    cv::Mat1b ids;
};

/// Paints one class over with the parchment around it. It follows that class's faint outskirts, which a
/// segmentation leaves to the parchment, and does not alter the pixels of other writing.
class PageCleaner {
public:
    /// A result depends on nothing further away than this, so it is the same wherever a page is cut.
    static constexpr int margin = 128;

    /// `probes` come from all over the page. `fringe` is the width of a soft edge, in pixels.
    PageCleaner(std::span<const SegmentedPicture> probes, Cleaning cleaning, int fringe);

    cv::Mat cleaned(const SegmentedPicture& part) const;

private:
    struct Masks {
        cv::Mat1b removed;
        cv::Mat1b kept;
    };

    cv::Mat1b openParchment(const cv::Mat1b& ids) const;
    cv::Mat1f depthsOf(const cv::Mat1b& tone, const cv::Mat1b& parchment) const;
    float doubtfulDepth(ClassId kept) const;
    void dropCrumbs(Masks& masks, const cv::Mat1b& ids, const cv::Mat1f& depths) const;
    void mendNicks(Masks& masks, const cv::Mat1b& ids, const cv::Mat1f& depths) const;

    Cleaning cleaning_;
    int fringe_;
    cv::Scalar usual_;
    double usualTone_ = 0;
    /// A pixel's depth is how far its tone lies from the parchment's, towards the removed class.
    float towardsRemoved_ = -1;
    std::array<float, classIdCount> meanDepth_{};
    float grain_ = 0;
};

} // namespace npc
