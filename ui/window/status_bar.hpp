#pragma once

#include <QStatusBar>

class QLabel;

namespace npc::ui {

class Canvas;
class Document;
class PointerProbe;
class Worker;

/// What is under the pointer, the zoom, and the jobs that are running.
class StatusBar : public QStatusBar {
    Q_OBJECT

public:
    StatusBar(Document& document, const Canvas& canvas, const PointerProbe& probe);

    /// Shows the worker's progress, with a button to cancel it, whenever it is busy.
    void watch(Worker& worker, const QString& activity);

private:
    void showPointer();

    Document& document_;
    const PointerProbe& probe_;
    QLabel* pointer_;
};

} // namespace npc::ui
