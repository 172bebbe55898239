#pragma once

#include "core/contrast/cross_validation.hpp"

#include <memory>
#include <optional>

namespace npc {

/// What the labels say of the NPC of the whole page.
struct HeldOut {
    double npc = 0; ///< By the error-rate formula, from errors on places that the rule had not seen.
    double low = 0; ///< With `high`, the 95% interval.
    double high = 0;
    double chance = 0; ///< The paper's NPC as it would be if the classes did not differ.
    double probabilityBest = 1;
    /// Plausible values of the whole page's NPC. Shared, since a stroke copies the estimates of all bands.
    std::shared_ptr<const std::vector<float>> replicates;
};

/// Empty where a class has valid pixels in too few places.
std::optional<HeldOut> estimateHeldOut(const Sampling& sampling, const Tally& tally);

/// Shares the probability of being the best among estimates from one Sampling. Equals share equally.
void shareProbabilityOfBest(std::span<HeldOut* const> estimates);

} // namespace npc
