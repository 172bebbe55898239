#pragma once

#include <QWidget>

class QLabel;

namespace npc::ui {

class Document;

/// The score of the way of segmenting that is on view, or what to do to get one.
class ScorePanel : public QWidget {
    Q_OBJECT

public:
    explicit ScorePanel(Document& document);

private:
    void showScore();
    QString standing() const;

    Document& document_;
    QLabel* figure_;
    QLabel* band_;
    QLabel* heldOut_;
    QLabel* standing_;
};

} // namespace npc::ui
