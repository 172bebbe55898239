#pragma once

#include "core/view/overlay_style.hpp"
#include "core/view/stretch.hpp"

#include <array>
#include <map>

namespace npc {

/// How a page is being looked at. Bands are known by name, which outlives a change of their order.
struct ViewState {
    std::string band; ///< On view. It is the method's band, or else the best as far as that is known.
    OverlayStyle overlay;
    std::map<std::string, DisplayLevels> levels;

    std::optional<std::array<std::string, 3>> falseColour; ///< Shown as red, green and blue.
    std::string compared;                                  ///< Shown beside `band`, unless it is empty.
    int quarterTurns = 0;                                  ///< Clockwise.
    bool mirrored = false;

    DisplayLevels levelsOf(const std::string& name) const {
        const auto found = levels.find(name);
        return found == levels.end() ? DisplayLevels() : found->second;
    }

    /// Gives the bands their new names. What is kept of a band that is not in `names` is dropped.
    void rename(const std::map<std::string, std::string>& names);

    bool operator==(const ViewState&) const = default;
};

} // namespace npc
