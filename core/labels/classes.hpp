#pragma once

#include "core/contrast/class_histograms.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace npc {

/// 0xRRGGBB.
using Colour = std::uint32_t;

/// As "#e69f00".
std::string colourText(Colour colour);
std::optional<Colour> parseColour(std::string_view text);

struct LabelClass {
    ClassId id = noClass;
    std::string name;
    Colour colour = 0;

    bool operator==(const LabelClass&) const = default;
};

/// "Class 4", with a colour that is safe for colour-blind readers for the first seven ids.
LabelClass defaultClass(ClassId id);

/// Whether it has a colour of its own but no name, as a class from a colour image has. Its id then means
/// nothing.
bool isKnownByColour(const LabelClass& labelClass);

/// A page's classes, ascending by id.
class ClassList {
public:
    /// Ink, Bleed-through and Background.
    static ClassList forNewPage();

    auto begin() const { return classes_.begin(); }
    auto end() const { return classes_.end(); }
    int size() const { return static_cast<int>(classes_.size()); }
    const LabelClass& operator[](int position) const { return classes_[position]; }

    const LabelClass* find(ClassId id) const;
    /// The class with this id, or else with this name in either case.
    const LabelClass* findByIdOrName(std::string_view text) const;
    /// Ignores case.
    const LabelClass* findByName(std::string_view name) const;
    const LabelClass* findByColour(Colour colour) const;
    /// The class, or a default one where the id is not listed.
    LabelClass get(ClassId id) const;
    ClassId freeId() const;

    /// Adds the class or replaces the one with its id. Throws past the limit on classes.
    void set(LabelClass labelClass);
    void remove(ClassId id);

    bool operator==(const ClassList&) const = default;

private:
    std::vector<LabelClass> classes_;
};

} // namespace npc
