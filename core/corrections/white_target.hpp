#pragma once

#include "core/page/page.hpp"
#include "core/support/job.hpp"

namespace npc {

struct WhiteCorrection {
    PageSource page;
    std::vector<std::string> warnings; ///< If the target is clipped or uneven, and what was assumed.
};

/// `page` with the bands of its front as reflectance. Flats and darks are applied first, whenever they are
/// set.
WhiteCorrection withWhiteTarget(const PageSource& page, const WhiteTarget& target, const Job& job = {});

} // namespace npc
