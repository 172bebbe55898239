#pragma once

#include "core/export/class_images.hpp"
#include "core/export/page_cleaner.hpp"

namespace npc {

/// The painted class that is called bleed-through; noClass if there is none.
ClassId bleedThroughOf(const ClassList& classes, const std::vector<ClassId>& painted);

/// The classes to clean with unless the user names them: the parchment is the class that covers most of
/// the page, and the removed one is called bleed-through, or is else the last of the others.
Cleaning usualCleaning(const ClassList& classes, std::vector<ClassId> painted,
                       const Segmentation& segmentation, cv::Rect region, ClassId removed = noClass);

/// The bands that the cleaned page is made of: red, green and blue where the page has a colour image,
/// and otherwise the band at `index`.
std::vector<int> bandsToClean(const PageSource& page, int index);

/// `channels` in 8 bits, with the removed class painted over. Its metadata says so.
StreamedImage cleanedImage(const PageSource& page, const std::vector<BandPtr>& channels,
                           const ClassList& classes, const Segmentation& segmentation, Cleaning cleaning);

} // namespace npc
