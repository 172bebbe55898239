#pragma once

#include "core/labels/labelling.hpp"

#include <opencv2/core/mat.hpp>

#include <array>
#include <cmath>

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

/// How the classes look on one page. A pixel's depth is how far its tone lies from the parchment's, towards
/// the removed class.
struct ClassLooks {
    std::array<float, classIdCount> meanDepth{};
    float crisp = HUGE_VALF; ///< A ridge that is sharper than this is not of the removed class.
};

struct CleaningMasks {
    cv::Mat1b removed;
    cv::Mat1b kept;
};

/// What goes and what stays: the segmentation with its usual slips mended, and then the retouches.
CleaningMasks cleaningMasks(const SegmentedPicture& part, const cv::Mat1f& depths, const cv::Mat1f& ridges,
                            Cleaning cleaning, const ClassLooks& looks, int fringe);

} // namespace npc
