#include "ui/panels/ranking_panel.hpp"

#include "core/analysis/advice.hpp"
#include "core/bands/derived_band.hpp"
#include "ui/document/document.hpp"
#include "ui/panels/pair_panel.hpp"
#include "ui/panels/score_list.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QPushButton>

namespace npc::ui {

RankingPanel::RankingPanel(Document& document)
    : document_(document), rankBy_(new QComboBox), heldOut_(new QCheckBox(tr("Held out"))),
      follow_(new QCheckBox(tr("Follow the best band"))), list_(new ScoreList(true)) {
    list_->setObjectName("ranking");
    list_->setAccessibleName(tr("Bands, best first"));
    rankBy_->setAccessibleName(tr("Rank by"));
    rankBy_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    follow_->setToolTip(tr("After each stroke, show the band that ranks first"));

    auto* top = new QHBoxLayout;
    top->addWidget(headingLabel(tr("Bands")), 1);
    top->addWidget(follow_);
    auto* choice = new QHBoxLayout;
    choice->addWidget(new QLabel(tr("Rank by")));
    choice->addWidget(rankBy_, 1);
    choice->addWidget(heldOut_);
    heldOut_->setToolTip(
        tr("Rank by the score on strokes that were held out, which few labels do not flatter"));
    connect(heldOut_, &QCheckBox::clicked, this,
            [this](bool on) { document_.changeMethod([on](Method& method) { method.rankByHeldOut = on; }); });
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addLayout(top);
    layout->addLayout(choice);
    layout->addWidget(list_, 1);
    layout->addWidget(pushButton(tr("Find a Better Band"), [this] { emit betterBandAsked(); }));

    connect(list_, &ScoreList::chosen, &document, &Document::chooseBand);
    connect(follow_, &QCheckBox::clicked, &document, &Document::setFollowsBest);
    connect(rankBy_, &QComboBox::activated, this, [this] {
        const Aim aim = aimOfKey(rankBy_->currentData().toInt());
        document_.changeMethod([&](Method& method) { method.setAim(aim); });
        if (aim.revealed) {
            emit revealAsked(*aim.revealed);
        }
    });
    connect(&document, &Document::figuresChanged, this, &RankingPanel::showRanking);
    connect(&document.bands(), &BandSet::failed, this, &RankingPanel::showRanking);
    connect(&document.bands().loader(), &Worker::busyChanged, this, &RankingPanel::showRanking);
    connect(&document, &Document::choicesChanged, this, &RankingPanel::listPairs);
    connect(&document.editor(), &LabelEditor::classesChanged, this, &RankingPanel::listPairs);
    listPairs();
    showRanking();
}

void RankingPanel::listPairs() {
    const ClassList& classes = document_.editor().classes();
    rankBy_->clear();
    rankBy_->addItem(tr("All classes"), keyOfAim({}));
    for (const LabelClass& one : classes) {
        rankBy_->addItem(tr("Reveal %1").arg(toQt(one.name)), keyOfAim({.revealed = one.id}));
    }
    for (auto a = classes.begin(); a != classes.end(); ++a) {
        for (auto b = a + 1; b != classes.end(); ++b) {
            rankBy_->addItem(pairName(classes, {a->id, b->id}), keyOfAim({ClassPair{a->id, b->id}}));
        }
    }
    rankBy_->setCurrentIndex(rankBy_->findData(keyOfAim(document_.method().aim())));
}

void RankingPanel::showRanking() {
    BandSet& bands = document_.bands();
    std::vector<ScoreRow> rows;
    const Analysis& analysis = document_.scores().analysis();
    const std::vector<int> tied = bandsTiedForBest(analysis);
    const bool stale = !document_.scores().statisticsCurrent();
    for (const int index : analysis.ranking) {
        const BandSource& source = bands.source(index);
        const auto& score = document_.scores().score(index);
        const QString name = toQt(source.name);
        ScoreRow row{
            .key = index, .picture = bands.thumbnail(index), .score = score ? score->npc : std::nullopt};
        row.rank = row.score ? QString::number(rows.size() + 1) : QString();
        row.title = source.derivation     ? document_.bandTitle(index)
                    : source.wavelengthNm ? wavelengthText(source)
                                          : name;
        row.detail = source.wavelengthNm ? name : QString();
        if (source.origin() == Origin::Back) {
            row.title = tr("Back: %1")
                            .arg(source.wavelengthNm ? row.title
                                                     : name.section(':', name.startsWith("back:") ? 1 : 0));
        }
        row.toolTip = (source.derivation ? tr("%1 (derived; “%2” in commands)").arg(row.title, name) : name) +
                      '\n' +
                      (!bands.failure(index).isEmpty() ? bands.failure(index)
                       : source.isComputed() ? (source.derivation && source.derivation->inputs.size() > 4
                                                    ? tr("Its weights are in the chart below.")
                                                    : toQt(recipeText(source)))
                                             : pathText(source.file()));
        if (const HeldOut* one = analysis.heldOut(index); one != nullptr && row.score) {
            row.toolTip += '\n' + tr("NPC %1\nHeld out %2, between %3 and %4\nChance level %5\nThe best band "
                                     "with probability %6%")
                                      .arg(scoreText(row.score), scoreText(one->npc), scoreText(one->low),
                                           scoreText(one->high), scoreText(one->chance))
                                      .arg(cvRound(100 * one->probabilityBest));
            row.interval = {one->low, one->high};
            row.staleInterval = stale;
            row.staleScore = stale && analysis.method.rankByHeldOut;
            row.score = analysis.method.rankByHeldOut ? one->npc : row.score;
            row.rank.prepend(tied.size() > 1 && std::ranges::count(tied, index) > 0 ? "≈" : "");
        }
        if (!bands.band(index)) {
            row.detail = !bands.failure(index).isEmpty() ? tr("cannot be read")
                         : bands.loader().busy()         ? tr("reading…")
                                                         : tr("not read");
        }
        rows.push_back(row);
    }
    list_->setRows(std::move(rows), document_.shownBand());
    heldOut_->setChecked(document_.method().rankByHeldOut);
    follow_->setChecked(document_.method().band.empty());
}

} // namespace npc::ui
