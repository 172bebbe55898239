#include "core/support/translation.hpp"

#include <fmt/format.h>

#ifndef NPC_ENGLISH_ONLY
#include <libintl.h>
#endif

#include <atomic>

namespace npc {
namespace {

[[maybe_unused]] constexpr const char* textDomain = "npc-studio";
std::atomic<bool> translating = false;

#ifdef NPC_ENGLISH_ONLY
void bindCatalogues(const Path& /*folder*/) {}

const char* lookUp(const char* one, const char* several, std::int64_t count) {
    return several == nullptr || count == 1 ? one : several;
}
#else
void bindCatalogues(const Path& folder) {
    bindtextdomain(textDomain, toUtf8(folder).c_str());
    bind_textdomain_codeset(textDomain, "UTF-8");
}

const char* lookUp(const char* one, const char* several, std::int64_t count) {
    return several == nullptr ? dgettext(textDomain, one) : dngettext(textDomain, one, several, count);
}
#endif

} // namespace

void useTranslationsIn(const Path& folder) {
    bindCatalogues(folder);
    translating = true;
}

const char* translated(const char* english) {
    // The empty text is the key of a catalogue's header.
    return translating && *english != '\0' ? lookUp(english, nullptr, 1) : english;
}

std::string formatTranslated(fmt::string_view english, fmt::format_args arguments) {
    const std::string pattern(english.begin(), english.end());
    try {
        return fmt::vformat(translated(pattern.c_str()), arguments);
    } catch (const fmt::format_error&) {
        return fmt::vformat(english, arguments);
    }
}

std::string counted(std::int64_t count, const char* one, const char* several) {
    std::string text = translating ? lookUp(one, several, count) : count == 1 ? one : several;
    const std::size_t place = text.find("{}");
    return place == std::string::npos ? text : text.replace(place, 2, withThousands(count));
}

} // namespace npc
