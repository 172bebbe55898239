#pragma once

#include "core/analysis/segmenter.hpp"
#include "core/export/image_writer.hpp"
#include "core/labels/labelling.hpp"
#include "core/page/page_source.hpp"
#include "core/project/object_details.hpp"

namespace npc {

/// An image of the page's size and resolution, marked as our export of this `kind`.
StreamedImage exportOfPage(const PageSource& page, const std::string& kind);

// Palette images whose indices are the class ids, white for none. They carry the classes' names.
StreamedImage labelsImage(const PageSource& page, const Labelling& labelling);
StreamedImage segmentationImage(const PageSource& page, const ClassList& classes, Segmentation segmentation);

/// Puts the creator, the rights and the identifier that the user has given in place of the source's.
void addCredits(std::map<std::string, std::string>& metadata, const ObjectDetails& details);

} // namespace npc
