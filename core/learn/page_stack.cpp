#include "core/learn/page_stack.hpp"

#include <algorithm>

namespace npc {

bool isLinear(const PageSource& page) {
    return std::ranges::none_of(page.bands, [](const BandSource& band) {
        return !band.derivation && band.origin() == Origin::Own && !band.isReflectance() &&
               (band.fromColour || band.plane->format().bits <= 8);
    });
}

BandStack stackOf(const Page& page, const std::optional<cv::Rect>& region) {
    const BandStack stack(page.capturedSoFar(), region);
    return isLinear(page.source) ? stack.asLinear() : stack;
}

} // namespace npc
