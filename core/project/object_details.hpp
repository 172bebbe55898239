#pragma once

#include "core/support/translation.hpp"

#include <array>
#include <string>

namespace npc {

/// What the page is, in the user's words.
struct ObjectDetails {
    std::string institution;
    std::string shelfmark;
    std::string folio;
    std::string operatorName;
    std::string notes;
    // Each of these replaces what the photographs' own files say.
    std::string creator{};
    std::string rights{};
    std::string identifier{};

    bool operator==(const ObjectDetails&) const = default;
};

struct DetailField {
    const char* key; ///< In the project file, and as a flag of the command.
    const char* label;
    std::string ObjectDetails::* member;
};

constexpr std::array<DetailField, 8> detailFields{
    {{"institution", toTranslate("Institution"), &ObjectDetails::institution},
     {"shelfmark", toTranslate("Shelfmark"), &ObjectDetails::shelfmark},
     {"folio", toTranslate("Folio"), &ObjectDetails::folio},
     {"operator", toTranslate("Operator"), &ObjectDetails::operatorName},
     {"notes", toTranslate("Notes"), &ObjectDetails::notes},
     {"creator", toTranslate("Photographs by"), &ObjectDetails::creator},
     {"rights", toTranslate("Rights"), &ObjectDetails::rights},
     {"identifier", toTranslate("Identifier"), &ObjectDetails::identifier}}};

} // namespace npc
