#pragma once

#include <memory>

namespace npc::ui {

/// Fonts and painting for the command, with no display, for as long as the result lives.
std::shared_ptr<void> startHeadlessQt();

} // namespace npc::ui
