#pragma once

#include "core/page/image_plane.hpp"

#include <map>
#include <span>

// The names and wavelengths that OME and ImageJ keep in a TIFF stack's first directory.
namespace npc {

/// By the number of the directory in the file of this name. Empty when `description` is not OME-XML.
std::map<int, ChannelInfo> omePlanes(const std::string& description, const std::string& fileName);

/// An entry for each slice label in ImageJ's two private tags.
std::vector<ChannelInfo> imageJPlanes(std::span<const std::uint32_t> byteCounts,
                                      std::span<const std::uint8_t> data);

/// How many slices an ImageJ description announces; 1 for any other text.
int imageJSliceCount(const std::string& description);

/// The shape that tifffile notes as JSON; empty for any other text.
std::vector<std::int64_t> shapeIn(const std::string& description);
/// The "Title=" line that X-ray fluorescence programs give each map.
std::string titleIn(const std::string& description);

std::string fromUtf16(std::string_view bytes, bool bigEndian);

/// A wavelength in nanometres, from a number and its unit as headers spell them. Without a unit,
/// a small number is in micrometres. Empty for what is not a length.
std::optional<double> nanometres(std::string_view number, std::string_view unit);

} // namespace npc
