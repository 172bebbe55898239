#include "core/labels/classes.hpp"

#include "core/support/error.hpp"
#include "core/support/limits.hpp"
#include "core/support/translation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numbers>

namespace npc {
namespace {

/// Okabe and Ito's palette without its black, which would read as unlabelled. Its second orange comes last.
constexpr std::array<Colour, 7> okabeIto{0xe69f00, 0x009e73, 0x56b4e9, 0xcc79a7,
                                         0x0072b2, 0xf0e442, 0xd55e00};

/// Steps round the hues by the golden angle, so that neighbouring ids differ most.
Colour spreadColour(ClassId id) {
    const double hue = id * 2 * std::numbers::pi * (2 - std::numbers::phi);
    Colour colour = 0;
    for (int channel = 0; channel < 3; ++channel) {
        const double level = 120 + id % 3 * 20 + 90 * std::cos(hue + channel * 2 * std::numbers::pi / 3);
        colour = colour << 8 | static_cast<Colour>(level);
    }
    return colour;
}

} // namespace

std::string colourText(Colour colour) {
    return fmt::format("#{:06x}", colour);
}

std::optional<Colour> parseColour(std::string_view text) {
    const std::string digits(text);
    if (digits.size() != 7 || digits[0] != '#') {
        return std::nullopt;
    }
    Colour colour = 0;
    const char* end = digits.data() + digits.size();
    return std::from_chars(digits.data() + 1, end, colour, 16).ptr == end ? std::optional(colour)
                                                                          : std::nullopt;
}

LabelClass defaultClass(ClassId id) {
    const bool listed = id >= 1 && id <= okabeIto.size();
    return {id, formatted("Class {}", id), listed ? okabeIto[id - 1] : spreadColour(id)};
}

ClassList ClassList::forNewPage() {
    ClassList classes;
    for (const char* name : {translated("Ink"), translated("Bleed-through"), translated("Background")}) {
        LabelClass next = defaultClass(classes.freeId());
        next.name = name;
        classes.set(next);
    }
    return classes;
}

const LabelClass* ClassList::find(ClassId id) const {
    const auto found = std::ranges::find(classes_, id, &LabelClass::id);
    return found == classes_.end() ? nullptr : &*found;
}

const LabelClass* ClassList::findByIdOrName(std::string_view text) const {
    const auto found =
        std::ranges::find_if(classes_, [&](const LabelClass& one) { return parseInteger(text) == one.id; });
    return found == classes_.end() ? findByName(text) : &*found;
}

const LabelClass* ClassList::findByName(std::string_view name) const {
    const auto found = std::ranges::find(classes_, asciiLower(name),
                                         [](const LabelClass& one) { return asciiLower(one.name); });
    return found == classes_.end() ? nullptr : &*found;
}

LabelClass ClassList::get(ClassId id) const {
    const LabelClass* found = find(id);
    return found != nullptr ? *found : defaultClass(id);
}

ClassId ClassList::freeId() const {
    ClassId id = 1;
    while (find(id) != nullptr) {
        ++id;
    }
    return id;
}

void ClassList::set(LabelClass labelClass) {
    const auto place = std::ranges::lower_bound(classes_, labelClass.id, {}, &LabelClass::id);
    if (place != classes_.end() && place->id == labelClass.id) {
        *place = std::move(labelClass);
    } else if (size() < limits::classes) {
        classes_.insert(place, std::move(labelClass));
    } else {
        throw Error(formatted("a page can have at most {} classes", limits::classes));
    }
}

void ClassList::remove(ClassId id) {
    std::erase_if(classes_, [id](const LabelClass& one) { return one.id == id; });
}

bool isKnownByColour(const LabelClass& labelClass) {
    const LabelClass usual = defaultClass(labelClass.id);
    return labelClass.name == usual.name && labelClass.colour != usual.colour;
}

const LabelClass* ClassList::findByColour(Colour colour) const {
    const auto found = std::ranges::find(classes_, colour, &LabelClass::colour);
    return found == classes_.end() ? nullptr : &*found;
}

} // namespace npc
