#pragma once

#include "core/export/image_writer.hpp"

namespace npc::ui {

/// `image`, which is RGB, with a box in its lower left corner that holds the legend of `classes` and a
/// scale bar where the resolution is known. With neither, it is unchanged.
StreamedImage withKey(StreamedImage image, const ClassList& classes);

} // namespace npc::ui
