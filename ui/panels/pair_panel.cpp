#include "ui/panels/pair_panel.hpp"

#include "ui/document/document.hpp"
#include "ui/panels/score_list.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QBoxLayout>
#include <QLabel>

namespace npc::ui {

int keyOfPair(const std::optional<ClassPair>& pair) {
    return pair ? pair->first * classIdCount + pair->second : 0;
}

std::optional<ClassPair> pairOfKey(int key) {
    return key == 0 ? std::nullopt
                    : std::optional(ClassPair{static_cast<ClassId>(key / classIdCount),
                                              static_cast<ClassId>(key % classIdCount)});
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
        document_.changeMethod([key](Method& method) {
            method.pair = method.pair == pairOfKey(key) ? std::nullopt : pairOfKey(key);
        });
    });
    connect(&document.scores(), &LiveScores::figuresChanged, this, &PairPanel::showPairs);
    connect(&document, &Document::viewChanged, this, &PairPanel::showPairs);
    connect(&document.editor(), &LabelEditor::classesChanged, this, &PairPanel::showPairs);
}

void PairPanel::showPairs() {
    std::vector<ScoreRow> rows;
    if (const auto& score = document_.scores().score(document_.shownBand())) {
        for (const auto& [pair, npc] : pairScores(score->distributions)) {
            const QString name = pairName(document_.editor().classes(), pair);
            rows.push_back(
                {.key = keyOfPair(pair),
                 .title = name,
                 .score = npc,
                 .toolTip = tr("%1\nClick to rank the bands by these two alone, and again for all classes.")
                                .arg(name)});
        }
    }
    list_->setRows(std::move(rows), keyOfPair(document_.method().pair));
}

} // namespace npc::ui
