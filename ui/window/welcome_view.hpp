#pragma once

#include <QWidget>

namespace npc::ui {

/// What the window shows with nothing open.
class WelcomeView : public QWidget {
    Q_OBJECT

public:
    /// Each action becomes a button; the first is the one to press.
    WelcomeView(const QList<QAction*>& actions, std::function<void(const QString&)> openProject);

protected:
    void showEvent(QShowEvent* event) override;

private:
    std::function<void(const QString&)> openProject_;
    QWidget* recent_;
};

} // namespace npc::ui
