#pragma once

#include <QToolBar>

class QComboBox;
class QSlider;
class QSpinBox;

namespace npc::ui {

class Document;
class Toolbox;

/// The tools with their options, and the choice of overlay.
class ToolBar : public QToolBar {
    Q_OBJECT

public:
    ToolBar(Document& document, Toolbox& toolbox);

    /// The name of each OverlayMode, in its order.
    static QStringList overlayNames();

private:
    void addToolOptions();
    void addOverlayOptions();
    void showToolOptions();
    void showOverlay();

    Document& document_;
    Toolbox& toolbox_;
    QSlider* sizeSlider_;
    QSpinBox* sizeBox_;
    QSpinBox* tolerance_;
    QList<QAction*> sizeShown_;
    QList<QAction*> toleranceShown_;
    QComboBox* overlay_;
    QSlider* opacity_;
    QComboBox* isolated_;
    QAction* opacityShown_ = nullptr;
    QAction* isolatedShown_ = nullptr;
};

} // namespace npc::ui
