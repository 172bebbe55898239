#pragma once

#include "core/corrections/warp_fitting.hpp"

namespace npc {

// Finding the warp between two pictures, from coarse to fine. Only patches are read, whatever the page's
// size.

/// For pictures of any size, framing and turn. Empty where no match can be trusted.
std::optional<FittedWarp> findWarp(const PicturePair& pair, const Job& job = {});

/// For pictures that `start` puts within a few hundredths of the page of each other.
std::optional<FittedWarp> findWarpNear(const PicturePair& pair, const Warp& start, const Job& job = {});

/// Quickly, from so many patches of two bands of one size. Empty unless they differ by a shift of a few
/// pixels at most.
std::optional<FittedWarp> findSlightShift(const PicturePair& pair, int patches, const Job& job = {});

/// As findWarp, for two bands of one camera, which need no search through scales and turns. One may be upside
/// down.
std::optional<FittedWarp> findWarpOfSameFraming(const PicturePair& pair, const Job& job = {});

} // namespace npc
