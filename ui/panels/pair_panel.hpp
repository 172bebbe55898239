#pragma once

#include "core/contrast/distributions.hpp"
#include "core/labels/classes.hpp"

#include <QWidget>

namespace npc::ui {

class Document;
class ScoreList;

/// An aim as one number, for lists and menus.
int keyOfAim(const Aim& aim);
Aim aimOfKey(int key);
QString pairName(const ClassList& classes, ClassPair pair);

/// The score of every two classes on the band in view. A click ranks the bands by that pair.
class PairPanel : public QWidget {
    Q_OBJECT

public:
    explicit PairPanel(Document& document);

private:
    void showPairs();

    Document& document_;
    ScoreList* list_;
};

} // namespace npc::ui
