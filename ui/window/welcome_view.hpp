#pragma once

#include <QWidget>

namespace npc::ui {

/// What the window shows with nothing open.
class WelcomeView : public QWidget {
    Q_OBJECT

public:
    /// Each action becomes a button; the first is the one to press.
    explicit WelcomeView(const QList<QAction*>& actions);
};

} // namespace npc::ui
