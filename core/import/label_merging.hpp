#pragma once

#include "core/import/label_import.hpp"

// Importing labels into a page that has classes, and perhaps strokes, already.
namespace npc {

/// Points the images' targets at the page's classes: at the one of the same name, else at the one
/// of the same id if that loses nothing, else at a new one. Returns the page's classes with those.
ClassList fitToPage(std::vector<LabelImage>& images, const Labelling& page);

/// The images laid over `page`. Of the `offered` classes, those that no value went to change nothing.
ImportedLabels mergeIntoPage(std::vector<LabelImage> images, const ClassList& offered, Labelling page);

/// Each image numbers its colours anew. Where `labelling` shares one with `known`, this gives every such
/// class the id of the known one of its colour, or else an id that is free there.
Labelling numberedByColour(Labelling labelling, const ClassList& known);

} // namespace npc
