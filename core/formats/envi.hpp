#pragma once

#include "core/formats/envi_files.hpp"
#include "core/formats/envi_header.hpp"
#include "core/formats/reading_choices.hpp"
#include "core/page/image_plane.hpp"

namespace npc {

/// The length of the data file that `header` describes. Throws if it is not valid, or is past a limit.
std::uint64_t bytesDescribedBy(const EnviHeader& header, const Path& headerFile);

/// Throws if the data is shorter than the header claims.
ImagePlane describeEnvi(const EnviFiles& files);
/// Gives the planes of an image the names and wavelengths of the header beside it.
void addEnviMetadata(const EnviFiles& files, std::vector<ImagePlane>& planes);

/// Applies the header's gains to its `planes` if that is the choice, and warns of them otherwise.
void settleGains(std::vector<ImagePlane>& planes, const ReadingChoices& choices);

} // namespace npc
