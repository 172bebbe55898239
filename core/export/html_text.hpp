#pragma once

#include <string>
#include <string_view>

namespace npc {

/// `text` as it is, in an element or an attribute.
std::string htmlEscaped(std::string_view text);

/// A picture that needs no other file.
std::string dataUri(std::string_view mediaType, std::string_view bytes);

/// A whole page that can load nothing from anywhere. `body` is markup.
std::string htmlPage(const std::string& title, const std::string& style, const std::string& body);

} // namespace npc
