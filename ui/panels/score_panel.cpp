#include "ui/panels/score_panel.hpp"

#include "ui/document/document.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QBoxLayout>
#include <QLabel>

namespace npc::ui {

ScorePanel::ScorePanel(Document& document)
    : document_(document), figure_(plainLabel()), band_(plainLabel()), standing_(mutedLabel()) {
    figure_->setObjectName("npc");
    scaleFont(figure_, 2, true);
    figure_->setWordWrap(false);
    band_->setWordWrap(false);
    standing_->setAlignment(Qt::AlignTop);
    // Fixed sizes keep a new figure from laying the window out again in mid-stroke.
    figure_->setFixedHeight(figure_->fontMetrics().height());
    band_->setFixedHeight(fontMetrics().height());
    standing_->setFixedHeight(2 * fontMetrics().lineSpacing());
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(2);
    for (QLabel* label : {figure_, band_, standing_}) {
        label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        layout->addWidget(label);
    }
    connect(&document.scores(), &LiveScores::figuresChanged, this, &ScorePanel::showScore);
    connect(&document, &Document::viewChanged, this, &ScorePanel::showScore);
    connect(&document.editor(), &LabelEditor::classesChanged, this, &ScorePanel::showScore);
    showScore();
}

void ScorePanel::showScore() {
    const auto& score = document_.scores().score(document_.shownBand());
    figure_->setText(tr("NPC %1").arg(scoreText(score ? score->npc : std::nullopt)));
    band_->setText(fontMetrics().elidedText(toQt(document_.view().band), Qt::ElideMiddle, width()));
    standing_->setText(standing());
}

QString ScorePanel::standing() const {
    const Analysis& analysis = document_.scores().analysis();
    const ClassList& classes = document_.editor().classes();
    const auto& pair = analysis.settings.pair;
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
                                              : tr("This band has no data under the strokes.");
    }
    const auto place =
        std::ranges::find(analysis.ranking, document_.shownBand()) - analysis.ranking.begin() + 1;
    const int count = document_.bands().count();
    const QString rank = count == 1   ? QString()
                         : place == 1 ? tr("The best of %1 bands.").arg(count)
                                      : tr("Number %1 of %2 bands.").arg(place).arg(count);
    return (rank + ' ' +
            (unpainted.isEmpty() ? QString()
                                 : tr("Not painted, so not counted: %1.").arg(unpainted.join(", "))))
        .trimmed();
}

} // namespace npc::ui
