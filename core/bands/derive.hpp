#pragma once

#include "core/analysis/analysis.hpp"
#include "core/page/page.hpp"

namespace npc {

/// The kinds that users ask for. Ratio brings the best difference too.
inline constexpr std::array derivableKinds{DerivedKind::Flatten, DerivedKind::Ratio, DerivedKind::Pca,
                                           DerivedKind::Mnf,     DerivedKind::Ica,   DerivedKind::Cva,
                                           DerivedKind::Best};

/// What becomes of earlier bands of the same names.
enum class Earlier { Replaced, KeptIfOfAnotherAim };

/// `page` with the bands of these kinds.
Page withDerivedBands(Page page, std::span<const DerivedKind> kinds, const Method& method,
                      const Job& job = {}, Earlier earlier = Earlier::Replaced);

} // namespace npc
