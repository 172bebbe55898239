#include "core/view/view_state.hpp"

#include <algorithm>

namespace npc {

void ViewState::rename(const std::map<std::string, std::string>& names) {
    const auto renew = [&](std::string& name) { name = names.contains(name) ? names.at(name) : ""; };
    renew(band);
    renew(compared);
    chequered.reset();
    for (const auto& [name, one] : std::exchange(levels, {})) {
        if (names.contains(name)) {
            levels[names.at(name)] = one;
        }
    }
    if (falseColour) {
        std::ranges::for_each(*falseColour, renew);
        if (std::ranges::any_of(*falseColour, &std::string::empty)) {
            falseColour.reset();
        }
    }
}

} // namespace npc
