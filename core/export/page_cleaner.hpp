#pragma once

#include "core/export/cleaning_masks.hpp"

#include <opencv2/core/mat.hpp>

#include <span>

namespace npc {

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
    /// What is seen in one part before anything is painted.
    struct Survey {
        cv::Mat1f tone;
        cv::Mat1b pure; ///< Parchment without a trace of any class.
        cv::Mat1f depths;
        cv::Mat1f ridges;
        CleaningMasks masks;
    };

    cv::Mat1b openParchment(const cv::Mat1b& ids) const;
    cv::Mat1f depthsOf(const cv::Mat1f& tone, const cv::Mat1b& parchment) const;
    Survey surveyOf(const SegmentedPicture& part) const;
    cv::Mat1f glowOf(const cv::Mat1f& departures, const cv::Mat1b& kept) const;
    cv::Mat1f sharesToReplace(const SegmentedPicture& part, const Survey& survey) const;
    cv::Mat paintedOver(const SegmentedPicture& part, const Survey& survey) const;

    void learnParchment(std::span<const SegmentedPicture> probes);
    void learnClasses(std::span<const SegmentedPicture> probes);
    float glowIn(std::span<const Survey> surveys) const;
    float translucencyIn(std::span<const Survey> surveys, std::span<const SegmentedPicture> probes) const;

    Cleaning cleaning_;
    int fringe_;
    cv::Scalar usual_;
    cv::Scalar fineGrain_;
    double usualTone_ = 0;
    float towardsRemoved_ = -1;
    ClassLooks looks_;
    float grain_ = 0; ///< The spread of the depths of pure parchment.
    float glow_ = 0;  ///< How much of its darkness kept writing casts on the parchment beside it.
    /// Of kept writing: 0 where it hides what lies under it, and 1 where it dims it.
    float translucency_ = 0;
};

} // namespace npc
