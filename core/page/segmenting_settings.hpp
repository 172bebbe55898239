#pragma once

#include "core/page/method_settings.hpp"

namespace npc {

/// The part of methodSettings() that is about segmenting and cleaning.
std::vector<Setting> segmentingSettings();

} // namespace npc
