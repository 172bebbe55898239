#pragma once

#include "core/formats/xmp.hpp"
#include "core/page/page_source.hpp"

namespace npc {

/// The creator, the rights and the identifier that the page's files state. Nothing else is passed on, so no
/// export tells where a photograph was taken.
ImageMetadata creditsOf(const PageSource& page);

} // namespace npc
