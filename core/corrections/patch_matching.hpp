#pragma once

#include "core/page/warp.hpp"
#include "core/raster/band.hpp"
#include "core/support/job.hpp"

namespace npc {

/// A place on the page, and the same place in a capture.
struct Match {
    cv::Point2d onPage;
    cv::Point2d inCapture;
};

/// Two pictures to be brought into line.
struct PicturePair {
    const Band& page;
    const Band& capture;
    /// The capture is of the other side, so what is strong in one picture is faint in the other.
    bool otherSide = false;
};

struct PatchSearch {
    int level = 0;
    int side = 0;  ///< Of a patch, in the level's pixels.
    int reach = 0; ///< How far from its expected place it is sought.
    int count = 0; ///< Roughly.
};

struct Matches {
    std::vector<Match> found; ///< Of the patches that had one clear best place.
    int tried = 0;
};

/// The part of the page that the capture covers, roughly.
cv::Rect coveredBy(const Warp& warp);

/// Seeks patches from all over that part near where `warp` puts them. Only the directions of edges count, so
/// ink that is dark in one picture may be light in the other.
Matches matchPatches(const PicturePair& pair, const Warp& warp, const PatchSearch& search, const Job& job);

} // namespace npc
