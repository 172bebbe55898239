#pragma once

class QPainter;
class QPalette;

namespace npc::ui {

class Document;

/// Says in the canvas's corner what the picture is and what its colours mean, where they are not the
/// classes'.
void drawOverlayLegend(QPainter& painter, Document& document, const QPalette& palette);

} // namespace npc::ui
