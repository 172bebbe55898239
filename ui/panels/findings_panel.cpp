#include "ui/panels/findings_panel.hpp"

#include "ui/canvas/canvas.hpp"
#include "ui/canvas/place_frame.hpp"
#include "ui/document/document.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QBoxLayout>
#include <QLabel>
#include <QListWidget>
#include <QPushButton>

namespace npc::ui {

FindingsPanel::FindingsPanel(Document& document, Canvas& canvas)
    : document_(document), canvas_(canvas), list_(wrappingList("findings", tr("Findings"))),
      state_(mutedLabel()), next_(pushButton(tr("Next"), [this] { showNext(); })),
      dismiss_(pushButton(tr("Dismiss"), [this] { dismissChosen(); })),
      keep_(pushButton(tr("Keep"), [this] { decideChosen(true); })),
      remove_(pushButton(tr("Remove"), [this] { decideChosen(false); })),
      restore_(pushButton(tr("Bring Back"),
                          [this] { document_.changeDismissed(tr("Bring Back Findings"), {}); })) {
    state_->setObjectName("findingsState");
    next_->setToolTip(tr("Go to the next finding (J)"));
    dismiss_->setToolTip(tr("The result is right here, so take this finding off the list (Shift+J)"));
    keep_->setToolTip(tr("This mark belongs on the cleaned page (Y)"));
    remove_->setToolTip(tr("This mark does not belong on the cleaned page (Delete)"));
    restore_->setToolTip(tr("List the dismissed findings again"));
    auto* buttons = new QHBoxLayout;
    for (QPushButton* button : {next_, dismiss_, keep_, remove_, restore_}) {
        buttons->addWidget(button);
    }
    buttons->addStretch();
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(4);
    layout->addWidget(state_);
    layout->addWidget(list_, 1);
    layout->addLayout(buttons);

    canvas.addDecoration([this](QPainter& painter) {
        if (chosen_ && chosen_->box) {
            drawPlaceFrame(painter, canvas_, *chosen_->box);
        }
    });
    connect(list_, &QListWidget::currentRowChanged, this, &FindingsPanel::choose);
    connect(list_, &QListWidget::itemClicked, this, [this] { choose(list_->currentRow()); });
    connect(&document.findings(), &LiveFindings::changed, this, &FindingsPanel::showFindings);
    showFindings();
}

void FindingsPanel::showNext() {
    emit wanted();
    if (!findings_.empty()) {
        choose((list_->currentRow() + 1) % static_cast<int>(findings_.size()));
    }
}

void FindingsPanel::dismissChosen() {
    const int row = list_->currentRow();
    if (row < 0) {
        return;
    }
    std::vector<Dismissal> dismissed = document_.dismissed();
    dismissed.push_back({findings_[row].kind, findings_[row].box});
    document_.changeDismissed(tr("Dismiss Finding"), dismissed);
    chooseFrom(row);
}

void FindingsPanel::decideChosen(bool keep) {
    if (!chosen_ || !chosen_->mark) {
        return;
    }
    const int row = list_->currentRow();
    Labelling decided = document_.editor().finishedLabelling();
    chosen_->mark->decide(decided.retouches, keep);
    document_.editor().replace(keep ? tr("Keep Mark") : tr("Remove Mark"), decided);
    showFindings();
    chooseFrom(row);
}

void FindingsPanel::chooseFrom(int row) {
    if (!findings_.empty()) {
        choose(row < std::ssize(findings_) ? row : 0);
    }
}

void FindingsPanel::showButtons() {
    const bool isMark = chosen_ && chosen_->mark;
    next_->setEnabled(!findings_.empty());
    dismiss_->setEnabled(chosen_.has_value());
    dismiss_->setVisible(!isMark);
    keep_->setVisible(isMark);
    remove_->setVisible(isMark);
}

void FindingsPanel::choose(int row) {
    if (row < 0) {
        return;
    }
    const QSignalBlocker quiet(list_);
    list_->setCurrentRow(row);
    chosen_ = findings_[row];
    showButtons();
    goToPlace(canvas_, chosen_->box.value_or(cv::Rect({}, document_.size())));
    canvas_.update();
}

void FindingsPanel::showFindings() {
    const std::optional<Inspection> open = document_.findings().open();
    const Inspection inspection = open.value_or(Inspection());
    const QStringList state{
        !open && !document_.shownSegmentation()
            ? tr("Paint two classes. The program then checks its result, and lists the doubtful places here.")
        : document_.shownSegmentation() && !document_.findings().isCurrent() ? tr("Checking the result…")
        : inspection.findings.empty() ? tr("The check has found nothing doubtful.")
        : inspection.openMarks() > 0
            ? tr("Press J to go to the next place, Y to keep its mark, and Delete to remove it.")
            : tr("Press J to go to the next place."),
        toQt(inspection.omissions())};
    state_->setText(state.join(' ').trimmed());
    restore_->setVisible(inspection.dismissed > 0);
    if (inspection.findings != findings_) {
        findings_ = inspection.findings;
        const QSignalBlocker quiet(list_);
        list_->clear();
        for (const Finding& finding : findings_) {
            list_->addItem(
                QStringLiteral("%1. %2").arg(QString::number(list_->count() + 1), toQt(finding.message)));
        }
        // The user stays at a finding that is still there, even if its box has moved a little.
        const auto same = std::ranges::find_if(findings_, [this](const Finding& finding) {
            return chosen_ && Dismissal{chosen_->kind, chosen_->box}.covers(finding);
        });
        chosen_ = same != findings_.end() ? std::optional(*same) : std::nullopt;
        list_->setCurrentRow(chosen_ ? static_cast<int>(same - findings_.begin()) : -1);
        canvas_.update();
        emit countChanged(static_cast<int>(findings_.size()));
    }
    showButtons();
}

} // namespace npc::ui
