#pragma once

#include "core/inspect/tile_checks.hpp"
#include "core/page/finding.hpp"
#include "core/support/job.hpp"

namespace npc {

/// How much of a large page is checked.
enum class Thoroughness {
    Quick, ///< For going through all pages of a book.
    Full
};

/// Checks a segmentation against the image and the strokes. Deterministic.
Inspection inspect(const CheckedPage& page, Thoroughness thoroughness, const Job& job);

} // namespace npc
