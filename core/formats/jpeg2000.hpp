#pragma once

#include "core/formats/reading_choices.hpp"
#include "core/page/image_plane.hpp"

namespace npc {

/// With the profile and the resolution from its boxes. OpenJPEG itself decodes what GDAL 3.6 misreads: YCbCr,
/// and the high-throughput coding.
std::vector<ImagePlane> listJpeg2000Planes(const Path& file, const ReadingChoices& choices);

} // namespace npc
