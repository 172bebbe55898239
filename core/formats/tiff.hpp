#pragma once

#include "core/formats/reading_choices.hpp"
#include "core/page/image_plane.hpp"

namespace npc {

bool isTiff(std::string_view start);

/// The full-size pictures of a TIFF, without thumbnails, overviews and masks. Each has what
/// libtiff knows and GDAL does not report: orientation, colour model, sign, names. Throws for a
/// truncated file and for camera raw.
std::vector<ImagePlane> listTiffPlanes(const Path& file, const ReadingChoices& choices);
/// Chooses a quicker or a truer decoder than GDAL, where there is one.
void describeTiff(void* dataset, ImagePlane& plane);

} // namespace npc
