#pragma once

#include "core/pipeline/comparison_sheet.hpp"

#include <QTimer>
#include <QWidget>

class QLineEdit;
class QListWidget;
class QPushButton;

namespace npc::ui {

class Canvas;
class Document;
class SwipeHandle;

/// What has changed between the page and its later capture.
class ChangesPanel : public QWidget {
    Q_OBJECT

public:
    ChangesPanel(Document& document, Canvas& canvas, SwipeHandle& swipe);

    void showNext();
    /// Dismisses the chosen change, and goes to the next.
    void dismissChosen();

signals:
    void captureAsked();
    /// The user is working with the list, so it should be on view.
    void wanted();

private:
    QLayout* viewButtons();
    void setBlinking(bool blinking);
    void showSheet();
    void choose(int row);
    int chosenRow() const;
    void keepNote();

    Document& document_;
    Canvas& canvas_;
    SwipeHandle& swipe_;
    std::vector<ComparisonSheet::Entry> entries_;
    std::optional<Change> chosen_;
    QWidget* empty_;
    QWidget* filled_;
    QListWidget* list_;
    QLineEdit* note_;
    QPushButton* dismiss_;
    QPushButton* restore_;
    QTimer blink_;
    bool showsBefore_ = false;
    double swipeBeforeBlinking_ = 0;
};

} // namespace npc::ui
