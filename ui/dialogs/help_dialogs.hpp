#pragma once

class QMenuBar;
class QWidget;

namespace npc::ui {

void explainNpc(QWidget* parent);
/// Lists the keys of the menus as they are, and those that are held.
void showShortcuts(const QMenuBar& menus, QWidget* parent);

} // namespace npc::ui
