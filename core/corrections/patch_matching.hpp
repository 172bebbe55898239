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
    std::optional<cv::Rect> region{}; ///< Only this part of the page is matched.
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

/// The finest level at which `size` is no more than `side` across.
int levelWithin(const Band& band, cv::Size size, double side);

/// One patch of the page, compared with its surroundings in the capture.
struct PatchComparison {
    cv::Rect area;                ///< In page pixels.
    bool tried = false;           ///< Both pictures have data here, and the page is not even.
    bool hasDetail = false;       ///< Both have edges that stand out from their grain.
    double inPlace = 0;           ///< The correlation of their edges, where the warp puts the patch.
    double best = 0;              ///< The same at the best place.
    std::optional<Match> match{}; ///< Set where that place is clear.
    cv::Point2d offset{};         ///< Of that place, in page pixels.
};

/// The part of the page's region that the capture covers, roughly.
cv::Rect coveredBy(const PicturePair& pair, const Warp& warp);

/// Seeks patches from all over that part near where `warp` puts them. Only the directions of edges count, so
/// ink that is dark in one picture may be light in the other.
std::vector<PatchComparison> comparePatches(const PicturePair& pair, const Warp& warp,
                                            const PatchSearch& search, const Job& job);
/// The matches among those.
Matches matchPatches(const PicturePair& pair, const Warp& warp, const PatchSearch& search, const Job& job);

} // namespace npc
