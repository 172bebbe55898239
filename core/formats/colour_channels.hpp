#pragma once

#include "core/page/image_plane.hpp"

#include <map>
#include <span>

// From the channels that a file stores to those that are asked for: brightness, RGB and luma.
namespace npc {

/// The stored channels that `wanted` are made from, ascending.
std::vector<int> storedChannelsFor(const ImagePlane& plane, std::span<const int> wanted);

/// `stored` holds a block of each of storedChannelsFor(plane, wanted).
std::vector<cv::Mat> convertChannels(const ImagePlane& plane, std::map<int, cv::Mat> stored,
                                     std::span<const int> wanted);

} // namespace npc
