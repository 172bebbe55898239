#pragma once

#include "core/labels/classes.hpp"

#include <QWidget>

class QCheckBox;
class QComboBox;

namespace npc::ui {

class Document;
class ScoreList;

/// All bands, best first.
class RankingPanel : public QWidget {
    Q_OBJECT

public:
    explicit RankingPanel(Document& document);

signals:
    void betterBandAsked();
    void revealAsked(ClassId id);

private:
    void showRanking();
    void listPairs();

    Document& document_;
    QComboBox* rankBy_;
    QCheckBox* heldOut_;
    QCheckBox* follow_;
    ScoreList* list_;
};

} // namespace npc::ui
