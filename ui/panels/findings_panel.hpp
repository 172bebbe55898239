#pragma once

#include "core/page/finding.hpp"

#include <QWidget>

class QLabel;
class QListWidget;
class QPushButton;

namespace npc::ui {

class Canvas;
class Document;

/// The list of places where the result may be wrong. Choosing one takes the view there.
class FindingsPanel : public QWidget {
    Q_OBJECT

public:
    FindingsPanel(Document& document, Canvas& canvas);

    /// The first finding, or the one after the chosen one.
    void showNext();
    /// Dismisses the chosen finding, and goes to the next.
    void dismissChosen();
    /// Keeps or removes the chosen mark of the cleaned page, and goes to the next finding.
    void decideChosen(bool keep);

signals:
    void countChanged(int open);
    /// The user has asked for a finding, so the panel should be on view.
    void wanted();

private:
    void showFindings();
    void choose(int row);
    void chooseFrom(int row);
    void showButtons();

    Document& document_;
    Canvas& canvas_;
    std::vector<Finding> findings_;

    std::optional<Finding> chosen_;
    QListWidget* list_;
    QLabel* state_;
    QPushButton* next_;
    QPushButton* dismiss_;
    QPushButton* keep_;
    QPushButton* remove_;
    QPushButton* restore_;
};

} // namespace npc::ui
