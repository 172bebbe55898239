#pragma once

#include "core/analysis/segmenter.hpp"
#include "core/labels/classes.hpp"
#include "core/page/method.hpp"

namespace npc {

/// What is to be removed from a page, and what takes its place.
struct Cleaning {
    ClassId removed = noClass;
    ClassId parchment = noClass;
    CleaningStrength strength = CleaningStrength::Normal;

    bool operator==(const Cleaning&) const = default;
};

/// The painted class that is called bleed-through; noClass if there is none.
ClassId bleedThroughOf(const ClassList& classes, const std::vector<ClassId>& painted);

/// Fills in the classes that `wanted` leaves open. The parchment is the class that covers most of the
/// region, and the removed one is the last of the others.
Cleaning completeCleaning(Cleaning wanted, std::vector<ClassId> painted, const Segmentation& segmentation,
                          cv::Rect region);

/// A few tiles from all over the region.
std::vector<cv::Rect> probesOf(cv::Rect region);

} // namespace npc
