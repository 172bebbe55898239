#pragma once

#include "core/import/label_census.hpp"

namespace npc {

/// Takes the blends of a soft brush, or the noise of a JPEG, back to the shades that were painted.
class EdgeHardener {
public:
    /// Empty when every shade of the image is meant. Shades of at most `opacityCut` are passed over.
    static std::optional<EdgeHardener> ifNeeded(const LabelCensus& census, float opacityCut);

    Shade harden(const Shade& shade) const;

private:
    std::vector<Shade> painted_;
    std::optional<float> halfway_; ///< Set for a grey image, which is one mask.
};

} // namespace npc
