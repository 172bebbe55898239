#pragma once

#include "core/export/image_writer.hpp"
#include "core/view/layers.hpp"

namespace npc::ui {

/// `image` with a box in its lower left corner that holds the legend and, if wanted, a
/// scale bar where the resolution is known. With neither, it is unchanged.
StreamedImage withKey(StreamedImage image, const std::vector<KeyLine>& legend, bool scaleBar);

} // namespace npc::ui
