#pragma once

#include <string>
#include <string_view>

namespace npc {

/// `text` as it is, in an element or an attribute.
std::string htmlEscaped(std::string_view text);

/// A picture that needs no other file.
std::string dataUri(std::string_view mediaType, std::string_view bytes);

/// A relative path, with slashes, as the target of a link.
std::string relativeUrl(std::string_view path);

enum class HtmlPictures { Embedded, Linked };

/// A whole page that can load nothing from anywhere, except linked pictures beside it. `body` is markup.
std::string htmlPage(const std::string& title, const std::string& style, const std::string& body,
                     HtmlPictures pictures = HtmlPictures::Embedded);

} // namespace npc
