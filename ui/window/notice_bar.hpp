#pragma once

#include <QFrame>

#include <functional>

class QLabel;
class QPushButton;

namespace npc::ui {

/// A message above the page that does not interrupt the work. Hidden while it has none.
class NoticeBar : public QFrame {
    Q_OBJECT

public:
    NoticeBar();

    /// Adds to what is shown, until the user dismisses it.
    void add(const QStringList& messages);
    /// Replaces what is shown, and offers a way out.
    void offer(const QString& message, const QString& buttonText, std::function<void()> remedy);
    /// Takes back an offer that no longer holds, if it is still the one on view.
    void withdraw(const QString& message);
    void dismiss();

private:
    QLabel* text_;
    QPushButton* button_;
    QStringList messages_;
    std::function<void()> remedy_;
};

} // namespace npc::ui
