#include "ui/panels/score_panel.hpp"

#include "core/analysis/advice.hpp"
#include "ui/dialogs/help_dialogs.hpp"
#include "ui/document/document.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QBoxLayout>
#include <QLabel>
#include <QLocale>
#include <QToolButton>

namespace npc::ui {

ScorePanel::ScorePanel(Document& document)
    : document_(document), figure_(plainLabel()), band_(plainLabel()), heldOut_(plainLabel()),
      standing_(mutedLabel()) {
    figure_->setObjectName("npc");
    scaleFont(figure_, 2, true);
    figure_->setWordWrap(false);
    band_->setWordWrap(false);
    standing_->setAlignment(Qt::AlignTop);
    // Fixed sizes keep a new figure from laying the window out again in mid-stroke.
    figure_->setFixedHeight(figure_->fontMetrics().height());
    heldOut_->setObjectName("heldOut");
    heldOut_->setWordWrap(false);
    heldOut_->setFixedHeight(fontMetrics().height());
    heldOut_->setToolTip(tr("The score on strokes that the rule had not seen, with its 95% interval.\nChance "
                            "is the NPC that classes which do not differ would get from this many labels."));
    band_->setFixedHeight(fontMetrics().height());
    standing_->setFixedHeight(2 * fontMetrics().lineSpacing());
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(2);
    for (QLabel* label : {figure_, band_, heldOut_, standing_}) {
        label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        layout->addWidget(label);
    }
    auto* top = new QHBoxLayout;
    top->addWidget(figure_, 1);
    top->addWidget(
        toolButton(makeAction(this, tr("What Is NPC?"), {}, [this] { explainNpc(this); }, "help")));
    layout->insertLayout(0, top);
    connect(&document, &Document::figuresChanged, this, &ScorePanel::showScore);
    connect(&document.editor(), &LabelEditor::classesChanged, this, &ScorePanel::showScore);
    connect(&document.classifier(), &LiveClassifier::changed, this, &ScorePanel::showScore);
    showScore();
}

void ScorePanel::showScore() {
    const auto& score = document_.scores().score(document_.shownBand());
    const auto brief = [](double value) { return QLocale().toString(value, 'f', 2); };
    const RuleSourcePtr source = document_.ruleSource();
    if (document_.method().allBands) {
        const LiveClassifier& classifier = document_.classifier();
        const auto& all = classifier.heldOut();
        figure_->setText(tr("NPC %1").arg(scoreText(all ? std::optional(all->npc) : std::nullopt)));
        band_->setText(source ? tr("By shape and tone, %1").arg(toQt(source->origin()))
                              : tr("By shape and tone"));
        heldOut_->setText(all ? tr("Held out; 95% interval %1–%2").arg(brief(all->low), brief(all->high))
                              : tr("Held out –"));
        figure_->setEnabled(classifier.heldOutIsCurrent());
        heldOut_->setEnabled(all && figure_->isEnabled());
        standing_->setText(
            !document_.bands().complete() ? tr("This needs all the bands, and some have not been read.")
            : !classifier.found()         ? standing()
            : classifier.sketched()       ? tr("Partly a sketch so far; zoom in for detail.")
            : classifier.currentRule() && classifier.currentRule()->rule.fixed
                ? tr("Strokes do not change a checked page.")
            : !all && classifier.heldOutIsCurrent()
                ? tr("Too few separate strokes for a score; see the advice on the left.")
                : tr("It speaks for the painted pixels, spill included, not for the outlines."));
        return;
    }
    figure_->setEnabled(true);
    figure_->setText(tr("NPC %1").arg(scoreText(score ? score->npc : std::nullopt)));
    band_->setText(
        fontMetrics().elidedText(document_.bandTitle(document_.shownBand()), Qt::ElideMiddle, width()));
    standing_->setText(source && !(score && score->npc)
                           ? tr("No score of its own; the classes are %1.").arg(toQt(source->origin()))
                           : standing());
    const HeldOut* one =
        score && score->npc ? document_.scores().analysis().heldOut(document_.shownBand()) : nullptr;
    heldOut_->setText(one != nullptr
                          ? tr("Held out %1 (%2–%3), chance %4")
                                .arg(brief(one->npc), brief(one->low), brief(one->high), brief(one->chance))
                          : tr("Held out –"));
    heldOut_->setEnabled(one != nullptr && document_.scores().statisticsCurrent());
}

QString ScorePanel::standing() const {
    const Analysis& analysis = document_.scores().analysis();
    const ClassList& classes = document_.editor().classes();
    const auto& pair = analysis.method.pair;
    QStringList unpainted;
    for (const LabelClass& one : classes) {
        if (analysis.labels.pixels(one.id) == 0 && (!pair || pair->contains(one.id))) {
            unpainted << toQt(one.name);
        }
    }
    const std::size_t painted = analysis.labels.classes().size();
    const auto& score = analysis.scores[document_.shownBand()];
    if (painted < 2) {
        return painted == 0 ? tr("Paint a few strokes of at least two classes to get a score.")
                            : tr("Now choose another class and paint that too.");
    }
    if (!score || !score->npc) {
        return !score                         ? tr("This band has not been read yet.")
               : pair && !unpainted.isEmpty() ? tr("Paint %1 to score this pair.").arg(unpainted.join(", "))
               : analysis.method.reveal && analysis.labels.pixels(*analysis.method.reveal) == 0
                   ? tr("Paint %1 to reveal it.").arg(toQt(classes.get(*analysis.method.reveal).name))
                   : tr("This band has no data under the strokes.");
    }
    const auto place =
        std::ranges::find(analysis.ranking, document_.shownBand()) - analysis.ranking.begin() + 1;
    const int count = document_.bands().count();
    QString rank = count == 1   ? QString()
                   : place == 1 ? tr("The best of %1 bands.").arg(count)
                                : tr("Number %1 of %2 bands.").arg(place).arg(count);
    if (const std::vector<int> tied = bandsTiedForBest(analysis);
        tied.size() > 1 && std::ranges::count(tied, document_.shownBand()) > 0) {
        rank = tr("%1 bands tie (≈); %2% likely the best.")
                   .arg(tied.size())
                   .arg(cvRound(100 * analysis.heldOut(document_.shownBand())->probabilityBest));
    }
    return (rank + ' ' +
            (unpainted.isEmpty() ? QString() : tr("Unpainted, not counted: %1.").arg(unpainted.join(", "))))
        .trimmed();
}

} // namespace npc::ui
