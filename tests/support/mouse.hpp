#pragma once

#include <QCoreApplication>
#include <QMouseEvent>
#include <QWidget>

namespace npc::test {

/// A press, a move or a release in a drag with the left button.
inline void sendMouse(QWidget& widget, QEvent::Type type, QPointF at, Qt::KeyboardModifiers modifiers = {}) {
    QMouseEvent event(type, at, widget.mapToGlobal(at),
                      type == QEvent::MouseMove ? Qt::NoButton : Qt::LeftButton,
                      type == QEvent::MouseButtonRelease ? Qt::NoButton : Qt::LeftButton, modifiers);
    QCoreApplication::sendEvent(&widget, &event);
}

} // namespace npc::test
