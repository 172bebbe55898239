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

/// A part of a page, with the class of each pixel.
struct SegmentedPicture {
    cv::Mat pixels; ///< Bytes, or floats on the same scale.
    cv::Mat1b ids;
    cv::Mat1b retouched{}; ///< The classes that the user gave, which overrule those and are never doubted.
};

/// Paints one class over with the parchment around it. It follows that class's faint outskirts, which a
/// segmentation leaves to the parchment, and lightens other writing only where that class shows through it.
class PageCleaner {
public:
    /// A result depends on nothing further away than this, so it is the same wherever a page is cut.
    static constexpr int margin = 128;

    /// `probes` come from all over the page. `fringe` is the width of a soft edge, in pixels.
    PageCleaner(std::span<const SegmentedPicture> probes, Cleaning cleaning, int fringe);

    /// Of the type of the part's pixels.
    cv::Mat cleaned(const SegmentedPicture& part) const;

private:
    struct Masks {
        cv::Mat1b removed;
        cv::Mat1b kept;
    };

    cv::Mat1b openParchment(const cv::Mat1b& ids) const;
    cv::Mat1f depthsOf(const cv::Mat1f& tone, const cv::Mat1b& parchment) const;
    float doubtfulDepth(ClassId kept) const;
    void dropCrumbs(Masks& masks, const cv::Mat1b& ids, const cv::Mat1f& depths) const;
    void mendNicks(Masks& masks, const cv::Mat1b& ids, const cv::Mat1f& depths) const;

    cv::Mat paintedOver(const SegmentedPicture& part, const Masks& masks, const cv::Mat1f& depths) const;
    Masks masksOf(const SegmentedPicture& part, const cv::Mat1f& depths) const;
    float crispnessIn(std::span<const SegmentedPicture> probes) const;
    float translucencyIn(std::span<const SegmentedPicture> probes) const;

    Cleaning cleaning_;
    int fringe_;
    cv::Scalar usual_;
    cv::Scalar fineGrain_;
    double usualTone_ = 0;
    /// A pixel's depth is how far its tone lies from the parchment's, towards the removed class.
    float towardsRemoved_ = -1;
    std::array<float, classIdCount> meanDepth_{};
    float grain_ = 0;
    float crisp_ = 0; ///< A ridge that is sharper than this is not of the removed class.
    float translucency_ =
        0; ///< Of kept writing: 0 where it hides what lies under it, and 1 where it dims it.
};

} // namespace npc
