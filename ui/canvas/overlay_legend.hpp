#pragma once

#include "core/view/overlay_style.hpp"

class QPainter;
class QPalette;

namespace npc::ui {

/// Says in the canvas's corner what the colours mean, for the overlays whose colours are not the classes'.
void drawOverlayLegend(QPainter& painter, OverlayMode mode, const QPalette& palette);

} // namespace npc::ui
