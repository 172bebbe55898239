#pragma once

#include "core/support/text.hpp"

#include <fmt/core.h>

#include <cstdint>

// Text for users, through gettext. It stays English until a program asks for translations, so that what
// the commands print does not depend on the locale.
namespace npc {

/// From now on, text is looked up in `folder`/LANGUAGE/LC_MESSAGES/npc-studio.mo.
void useTranslationsIn(const Path& folder);

const char* translated(const char* english);

/// The form that goes with `count`, which takes the place of its "{}".
std::string counted(std::int64_t count, const char* one, const char* several);

/// Marks a constant for the catalogue; `translated` is called where it is shown.
constexpr const char* toTranslate(const char* english) {
    return english;
}

/// A translation whose fields do not fit the arguments is passed over.
std::string formatTranslated(fmt::string_view english, fmt::format_args arguments);

/// fmt::format with a translated pattern.
template <typename... Arguments>
std::string formatted(fmt::format_string<Arguments...> english,
                      Arguments&&... arguments) { // NOLINT(*-missing-std-forward)
    return formatTranslated(english, fmt::make_format_args(arguments...));
}

} // namespace npc
