#pragma once

#include "core/page/image_plane.hpp"

#include <span>

// The names and wavelengths that OME and ImageJ keep in a TIFF stack's first directory.
namespace npc {

/// An entry for each plane, in the file's order. Empty when `description` is not OME-XML.
std::vector<ChannelInfo> omePlanes(const std::string& description);

/// An entry for each slice label in ImageJ's two private tags.
std::vector<ChannelInfo> imageJPlanes(std::span<const std::uint32_t> byteCounts,
                                      std::span<const std::uint8_t> data);

/// How many slices an ImageJ description announces; 1 for any other text.
int imageJSliceCount(const std::string& description);

/// A wavelength in nanometres, from a number and its unit as headers spell them. Without a unit,
/// a small number is in micrometres. Empty for what is not a length.
std::optional<double> nanometres(std::string_view number, std::string_view unit);

} // namespace npc
