#pragma once

#include "core/analysis/analysis.hpp"
#include "core/page/page.hpp"

namespace npc {

/// The kinds that users ask for. Ratio brings the best difference too.
inline constexpr std::array derivableKinds{DerivedKind::Flatten, DerivedKind::Ratio, DerivedKind::Pca,
                                           DerivedKind::Mnf,     DerivedKind::Ica,   DerivedKind::Cva,
                                           DerivedKind::Best};

/// `page` with the bands of these kinds, in place of earlier ones of the same names.
Page withDerivedBands(Page page, std::span<const DerivedKind> kinds, const Method& method,
                      const Job& job = {});

} // namespace npc
