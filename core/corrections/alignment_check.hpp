#pragma once

#include "core/corrections/patch_matching.hpp"

namespace npc {

/// Compares the page with the warped capture all over, and gives the parts that are still out of line, the
/// largest first. Where either picture is blank, nothing can be seen and nothing is said.
std::vector<Misalignment> checkAlignment(const PicturePair& pair, const Warp& warp, const Job& job = {});

} // namespace npc
