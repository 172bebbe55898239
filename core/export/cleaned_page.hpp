#pragma once

#include "core/export/class_images.hpp"
#include "core/export/page_cleaner.hpp"
#include "core/view/layers.hpp"

namespace npc {

/// The painted class that is called bleed-through; noClass if there is none.
ClassId bleedThroughOf(const ClassList& classes, const std::vector<ClassId>& painted);

/// The classes to clean with unless the user names them: the parchment is the class that covers most of
/// the page, and the removed one is called bleed-through, or is else the last of the others.
Cleaning usualCleaning(const ClassList& classes, std::vector<ClassId> painted,
                       const Segmentation& segmentation, cv::Rect region, ClassId removed = noClass);

/// A few tiles from all over the region.
std::vector<cv::Rect> probesOf(cv::Rect region);

/// A page with one class painted over. Any part of it can be had, on any thread.
class CleanedPage {
public:
    /// `source` has one range for all its layers.
    CleanedPage(Layers source, Segmentation segmentation, LabelMap retouches, Cleaning cleaning);

    cv::Mat bytes(cv::Rect area) const;
    /// In the type and on the scale of the source's bands.
    cv::Mat stored(cv::Rect area) const;
    /// A quick likeness of `bytes` at a coarser level, from that level's class ids.
    cv::Mat sketch(const LevelArea& part, const std::function<cv::Mat(const LevelArea&)>& idsOf) const;

private:
    cv::Rect around(cv::Rect area, int level = 0) const;
    SegmentedPicture partOf(cv::Rect area, cv::Mat pixels) const;
    PageCleaner cleanerFor(Cleaning cleaning) const;

    Layers source_;
    std::function<cv::Mat(const LevelArea&)> bytesOf_;
    Segmentation segmentation_;
    LabelMap retouches_;
    PageCleaner cleaner_;
};

/// What an image's metadata says of it.
std::string alterationText(const ClassList& classes, Cleaning cleaning);

} // namespace npc
