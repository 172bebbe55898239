#include "ui/panels/pair_panel.hpp"

#include "ui/document/document.hpp"
#include "ui/panels/score_list.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QBoxLayout>
#include <QLabel>

namespace npc::ui {

int keyOfAim(const Aim& aim) {
    return aim.pair ? aim.pair->first * classIdCount + aim.pair->second : aim.revealed.value_or(noClass);
}

Aim aimOfKey(int key) {
    const ClassPair pair{static_cast<ClassId>(key / classIdCount), static_cast<ClassId>(key % classIdCount)};
    return pair.first != noClass ? Aim{pair} : pair.second != noClass ? Aim{.revealed = pair.second} : Aim();
}

QString pairName(const ClassList& classes, ClassPair pair) {
    return toQt(classes.get(pair.first).name + " / " + classes.get(pair.second).name);
}

PairPanel::PairPanel(Document& document) : document_(document), list_(new ScoreList(false)) {
    list_->setObjectName("pairs");
    list_->setAccessibleName(tr("Scores of pairs of classes"));
    list_->setEmptyText(tr("Paint two classes to see how well they part."));
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(headingLabel(tr("Pairs on this band")));
    layout->addWidget(list_, 1);

    connect(list_, &ScoreList::chosen, this, [this](int key) {
        document_.changeMethod(
            [key](Method& method) { method.setAim(method.aim() == aimOfKey(key) ? Aim() : aimOfKey(key)); });
    });
    connect(&document, &Document::figuresChanged, this, &PairPanel::showPairs);
    connect(&document.editor(), &LabelEditor::classesChanged, this, &PairPanel::showPairs);
    showPairs();
}

void PairPanel::showPairs() {
    std::vector<ScoreRow> rows;
    if (const auto& score = document_.scores().score(document_.shownBand())) {
        for (const auto& [pair, npc] : pairScores(score->distributions)) {
            const QString name = pairName(document_.editor().classes(), pair);
            rows.push_back(
                {.key = keyOfAim({pair}),
                 .title = name,
                 .score = npc,
                 .toolTip = tr("%1\nClick to rank the bands by these two alone, and again for all classes.")
                                .arg(name)});
        }
    }
    list_->setRows(std::move(rows), keyOfAim(document_.method().aim()));
    // By the classes, not the scores, so that a stroke does not move the panels.
    const int classes = document_.editor().classes().size();
    list_->setFixedHeight(std::clamp(classes * (classes - 1) / 2, 2, 3) * (fontMetrics().height() + 15));
}

} // namespace npc::ui
