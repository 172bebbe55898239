#pragma once

#include <QStringList>

namespace npc::ui {

/// The names of the scripts in `text` that no font of this computer can draw.
QStringList scriptsWithoutFont(const QString& text);

} // namespace npc::ui
