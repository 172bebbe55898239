#pragma once

#include "core/export/json_text.hpp"

namespace npc {

/// The info.json of a layer whose tiles lie under `url`. `page` is its entry in the publication.
Json iiifImageService(const std::string& url, const Json& page);

/// IIIF Presentation 3, from the publication as the viewer gets it. `baseUrl` ends in a slash.
Json iiifManifest(const std::string& baseUrl, const Json& publication);

} // namespace npc
