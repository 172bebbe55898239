#pragma once

#include "core/page/image_plane.hpp"
#include "core/support/job.hpp"

namespace npc {

/// Gets an area of the upright image that is made of whole tiles, and its values in each channel
/// asked for. Returns whether to go on. The values are valid only during the call.
using BlockVisitor = std::function<bool(cv::Rect area, const std::vector<cv::Mat>& channels)>;

enum class Visits { Overlapping, InTurn };

/// Decodes a plane once, in the file's own order, and hands it over in blocks. With several threads,
/// one decodes while the others visit, at once or in turn. Throws FileError for damage.
void readPlane(const ImagePlane& plane, const std::vector<int>& channels, const BlockVisitor& visit,
               const Job& job = {}, int threads = 1, Visits visits = Visits::Overlapping);

/// One channel, whole. For small images.
cv::Mat readWholeChannel(const ImagePlane& plane, int channel);

} // namespace npc
