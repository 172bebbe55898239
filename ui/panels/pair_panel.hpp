#pragma once

#include "core/contrast/distributions.hpp"
#include "core/labels/classes.hpp"

#include <QWidget>

namespace npc::ui {

class Document;
class ScoreList;

/// A pair as one number, for lists and menus; 0 stands for all classes.
int keyOfPair(const std::optional<ClassPair>& pair);
std::optional<ClassPair> pairOfKey(int key);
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
