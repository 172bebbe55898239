#pragma once

#include <QWidget>

class QLabel;
class QTreeWidget;

namespace npc::ui {

class Document;

/// The scale, and the area of each class.
class AreasPanel : public QWidget {
    Q_OBJECT

public:
    explicit AreasPanel(Document& document);

signals:
    void rulerAsked();
    void resolutionAsked();

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    void showAreas();

    Document& document_;
    QLabel* scale_;
    QLabel* state_;
    QTreeWidget* table_;
};

} // namespace npc::ui
