#pragma once

#include <QElapsedTimer>
#include <QTimer>

namespace npc::ui {

/// Passes a change on just after the canvas has shown it, and no more often than figures can be read. Panels
/// that drew at once would keep the page waiting.
class AfterFrame : public QObject {
    Q_OBJECT

public:
    AfterFrame();

    /// due() follows the next frame, or a short wait if none comes.
    void request();
    void frameShown();
    /// Without any wait.
    void announce();
    bool waiting() const { return timer_.isActive(); }

signals:
    void due();

private:
    QTimer timer_;
    QElapsedTimer sinceLast_;
};

} // namespace npc::ui
