#pragma once

#include "core/clean/cleaning.hpp"
#include "core/learn/band_stack.hpp"

#include <span>

// The stages of cleaning work on patches of the level at which the pen is a few pixels wide.
namespace npc {

/// A part of a page, with the class of each pixel.
struct Patch {
    ChannelImages light; ///< One or three channels from 0 to 255, in which the removed marks are dark.
    cv::Mat1b ids;
    cv::Mat1b retouches; ///< The classes that the user gave. They overrule the ids and are never doubted.
};

/// The colours of the removed class, as its share of lost light in each channel against the mean share.
/// They lie along a line.
struct ColourRange {
    cv::Vec3f middle{1, 1, 1};
    cv::Vec3f axis{};
    float low = 0;
    float high = 0;
    float spread = HUGE_VALF; ///< The usual distance from that line.

    /// `loss` is the share of the light that a pixel has lost in each channel.
    float distanceOf(const cv::Vec3f& loss) const;
};

/// How the paper, the kept writing and the removed class look on one page. Darkness is the share of the
/// paper's light that a pixel has lost.
struct PageModel {
    Cleaning cleaning;
    double pen = 0; ///< In pixels of the level.

    cv::Scalar paper;
    float grain = 0;     ///< The spread of the darkness of bare paper.
    float fineGrain = 0; ///< The mean size of its finest detail.

    float inkDarkness = 1;
    float inkSharpness = HUGE_VALF;

    float removedDarkness = 0;
    float darkestRemoved = 1;
    float sharpestRemoved = 0;
    ColourRange removedColours;

    /// So many pen widths, in whole pixels and at least one.
    int pixels(double pens) const { return std::max(1, cvRound(pens * pen)); }
};

/// A sample of the page, with the strokes that were painted there.
struct Probe {
    Patch patch;
    cv::Mat1b painted;
};

/// Whether the removed class is lighter than the parchment, so that the page must be inverted for cleaning.
bool removesLightMarks(std::span<const Probe> probes, const Cleaning& cleaning);

PageModel learnPageModel(std::span<const Probe> probes, const Cleaning& cleaning, double pen);

} // namespace npc
