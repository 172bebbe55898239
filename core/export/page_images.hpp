#pragma once

#include "core/export/class_images.hpp"
#include "core/project/object_details.hpp"
#include "core/view/compositor.hpp"
#include "core/view/layers.hpp"
#include "core/view/stretch.hpp"

namespace npc {

/// The layers with the overlay, as the window shows them. Without a segmentation, the layers alone.
StreamedImage pictureImage(const PageSource& page, const Layers& layers, const ClassList& classes,
                           const OverlayStyle& style, const Segmentation& segmentation);

/// One class in black on white.
StreamedImage isolatedImage(const PageSource& page, const Segmentation& segmentation, ClassId id);

/// The band's own values. Where `file` is a PNG, which cannot hold fractions or signs, such a band is
/// stretched to 16 bits instead.
StreamedImage bandImage(const PageSource& page, int index, const BandPtr& band, const Path& file);

/// One file a painted class. `output` is a folder, or an image's name to which each class's id and name are
/// added.
std::vector<Path> maskFiles(const Path& output, const Labelling& labelling);

/// Writes the masks, white on black, and returns their maskFiles().
std::vector<Path> writeMasks(const Path& output, const PageSource& page, const Labelling& labelling,
                             const ObjectDetails& details, std::span<const Path> inputs, const Job& job);

} // namespace npc
