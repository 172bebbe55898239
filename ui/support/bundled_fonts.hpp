#pragma once

namespace npc::ui {

/// Adds the fonts that come with a bundle, for a system that has none. Needs a running QGuiApplication.
void addBundledFonts();

} // namespace npc::ui
