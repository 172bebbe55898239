#pragma once

#include "core/view/overlay_style.hpp"
#include "core/view/stretch.hpp"

#include <array>
#include <map>

namespace npc {

/// What is drawn under the overlay.
enum class Look {
    Band, ///< Or three in false colour.
    OwnColours,
    NaturalColour,
    Infrared,
    TwoColours, ///< The revealed class, and faintly what covers it.
    Cleaned,
    Removed, ///< What the cleaning took away.
    Later,   ///< The later capture, with the page itself left of a line.
    SideBySide,
    Changes
};
inline constexpr std::array lookNames{"band",    "own-colours", "natural", "infrared",     "two-colours",
                                      "cleaned", "removed",     "later",   "side-by-side", "changes"};

/// How a page is being looked at. Bands are known by name, which outlives a change of their order.
struct ViewState {
    std::string band; ///< On view. It is the method's band, or else the best as far as that is known.
    OverlayStyle overlay;
    std::map<std::string, DisplayLevels> levels;

    std::optional<std::array<std::string, 3>> falseColour; ///< Shown as red, green and blue.
    std::string compared;                                  ///< Shown beside `band`, unless it is empty.
    int quarterTurns = 0;                                  ///< Clockwise.
    bool mirrored = false;
    Look look = Look::Band;
    ClassId removed = noClass; ///< From the cleaned page; noClass for the one called bleed-through.

    /// Two bands that are shown as a chequerboard, while their alignment is checked. It is not saved.
    std::optional<std::array<std::string, 2>> chequered{};

    /// Whether the picture is itself a result, which strokes and an overlay would only hide.
    bool showsResult() const { return look == Look::TwoColours || showsCleaning() || showsComparison(); }
    bool showsComparison() const { return look >= Look::Later; }
    bool showsCleaning() const { return look == Look::Cleaned || look == Look::Removed; }

    DisplayLevels levelsOf(const std::string& name) const {
        const auto found = levels.find(name);
        return found == levels.end() ? DisplayLevels() : found->second;
    }

    /// Gives the bands their new names. What is kept of a band that is not in `names` is dropped.
    void rename(const std::map<std::string, std::string>& names);

    bool operator==(const ViewState&) const = default;
};

} // namespace npc
