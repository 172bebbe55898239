#include "ui/panels/changes_panel.hpp"

#include "ui/canvas/canvas.hpp"
#include "ui/canvas/place_frame.hpp"
#include "ui/canvas/swipe_handle.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QBoxLayout>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>
#include <QToolButton>

namespace npc::ui {
namespace {

/// The list starts with the summary, and ends with the other sentences.
constexpr int firstChangeRow = 1;
constexpr std::size_t mostChangeRows = 500;

} // namespace

ChangesPanel::ChangesPanel(Document& document, Canvas& canvas, SwipeHandle& swipe)
    : document_(document), canvas_(canvas), swipe_(swipe),
      empty_(column({{mutedLabel(tr("Choose a photograph of this page from after a treatment, a loan or an "
                                    "exhibition. The program lists where the leaf has changed.")),
                      0},
                     {pushButton(tr("Compare with a Later Capture…"), [this] { emit captureAsked(); }), 0},
                     {new QWidget, 1}},
                    0)),
      filled_(new QWidget), list_(wrappingList("changes", tr("Changes"))), note_(new QLineEdit),
      dismiss_(pushButton(tr("Dismiss"), [this] { dismissChosen(); })),
      restore_(pushButton(tr("Bring Back"), [this] {
          std::vector<ChangeNote> notes = document_.changeNotes();
          std::ranges::for_each(notes, [](ChangeNote& note) { note.dismissed = false; });
          document_.noteChanges(tr("Bring Back Changes"), notes);
      })) {
    note_->setObjectName("changeNote");
    note_->setAccessibleName(tr("Note on this change"));
    note_->setPlaceholderText(tr("Note"));
    dismiss_->setToolTip(tr("The leaf has not changed here, so take this place off the list (Shift+A)"));
    restore_->setToolTip(tr("List the dismissed changes again"));
    auto* buttons = new QHBoxLayout;
    buttons->addWidget(note_, 1);
    buttons->addWidget(dismiss_);
    buttons->addWidget(restore_);
    auto* inner = new QVBoxLayout(filled_);
    inner->setContentsMargins({});
    inner->setSpacing(4);
    inner->addLayout(viewButtons());
    inner->addWidget(list_, 1);
    inner->addLayout(buttons);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(empty_);
    layout->addWidget(filled_);

    canvas.addDecoration([this](QPainter& painter) {
        if (chosen_ && isVisible()) {
            drawPlaceFrame(painter, canvas_, chosen_->box);
        }
    });
    blink_.setInterval(600);
    connect(&blink_, &QTimer::timeout, this,
            [this] { canvas_.renderer().setOtherShown(showsBefore_ = !showsBefore_); });
    connect(list_, &QListWidget::currentRowChanged, this, [this](int row) { choose(row - firstChangeRow); });
    connect(note_, &QLineEdit::editingFinished, this, &ChangesPanel::keepNote);
    connect(note_, &QLineEdit::returnPressed, &canvas, qOverload<>(&QWidget::setFocus));
    connect(&document.comparison(), &LiveComparison::changed, this, &ChangesPanel::showSheet);
    connect(&document, &Document::laterChanged, this, &ChangesPanel::showSheet);
    connect(&document, &Document::pageReplaced, this, &ChangesPanel::showSheet);
    showSheet();
}

QLayout* ChangesPanel::viewButtons() {
    auto* row = new QHBoxLayout;
    row->setSpacing(2);
    for (const auto& [title, look, blinks] : {std::tuple(tr("Map"), Look::Changes, false),
                                              {tr("Swipe"), Look::Later, false},
                                              {tr("Blink"), Look::Later, true},
                                              {tr("Side by Side"), Look::SideBySide, false}}) {
        auto* button = new QToolButton;
        button->setText(title);
        button->setObjectName(title);
        button->setCheckable(true);
        connect(button, &QToolButton::clicked, this, [this, wanted = look, blinking = blinks] {
            document_.chooseLook(wanted);
            setBlinking(blinking);
            emit document_.viewChanged();
        });
        connect(&document_, &Document::viewChanged, button, [this, button, own = look, blinking = blinks] {
            setBlinking(blink_.isActive() && document_.view().look == Look::Later);
            button->setChecked(document_.view().look == own && blink_.isActive() == blinking);
        });
        row->addWidget(button);
    }
    row->addStretch();
    return row;
}

void ChangesPanel::setBlinking(bool blinking) {
    if (blinking == blink_.isActive()) {
        return;
    }
    blinking ? blink_.start() : blink_.stop();
    swipe_.moveTo(std::exchange(swipeBeforeBlinking_, blinking ? swipe_.share() : 0));
    canvas_.renderer().setOtherShown(showsBefore_ = false);
}

int ChangesPanel::chosenRow() const {
    return static_cast<int>(std::ranges::find(entries_, chosen_, &ComparisonSheet::Entry::change) -
                            entries_.begin());
}

void ChangesPanel::showNext() {
    emit wanted();
    if (!entries_.empty()) {
        choose(chosen_ ? (chosenRow() + 1) % static_cast<int>(entries_.size()) : 0);
    }
}

void ChangesPanel::dismissChosen() {
    if (chosen_) {
        const int row = chosenRow();
        document_.noteChanges(
            tr("Dismiss Change"),
            withNote(document_.changeNotes(), {chosen_->box, true, note_->text().toStdString()}));
        choose(row < std::ssize(entries_) ? row : 0);
    }
}

void ChangesPanel::keepNote() {
    if (const std::string text = note_->text().trimmed().toStdString();
        chosen_ && text != noteOn(*chosen_, document_.changeNotes()).text) {
        document_.noteChanges(tr("Note on a Change"),
                              withNote(document_.changeNotes(), {chosen_->box, false, text}));
    }
}

void ChangesPanel::choose(int row) {
    if (row < 0 || row >= std::ssize(entries_)) {
        return;
    }
    keepNote();
    chosen_ = entries_[row].change;
    note_->setText(toQt(entries_[row].note.text));
    note_->setEnabled(true);
    dismiss_->setEnabled(true);
    const QSignalBlocker quiet(list_);
    list_->setCurrentRow(row + firstChangeRow);
    goToPlace(canvas_, withMargin(chosen_->box, 10));
    canvas_.update();
}

void ChangesPanel::showSheet() {
    empty_->setHidden(document_.later().has_value());
    filled_->setHidden(!document_.later());
    const LiveComparison& live = document_.comparison();
    const std::shared_ptr<const ComparisonSheet> sheet = document_.later() ? live.sheet() : nullptr;
    const QSignalBlocker quiet(list_);
    list_->clear();
    entries_.clear();
    const auto say = [this](const QString& text) {
        auto* item = new QListWidgetItem(text, list_);
        item->setFlags(Qt::ItemIsEnabled);
    };
    say(sheet ? toQt(sheet->summary) + (sheet->changes.empty() ? "" : " " + tr("Press A to go to the next."))
        : live.problem().isEmpty() ? tr("Comparing the captures…")
                                   : live.problem());
    if (sheet) {
        // The notes are the document's own, which the sheet follows a moment later.
        for (ComparisonSheet::Entry entry : sheet->changes) {
            entry.note = noteOn(entry.change, document_.changeNotes());
            if (!entry.note.dismissed && entries_.size() < mostChangeRows) {
                entries_.push_back(entry);
                list_->addItem(
                    QStringLiteral("%1. %2").arg(QString::number(entries_.size()), toQt(entry.text())) +
                    (entry.note.text.empty() ? "" : ": " + toQt(entry.note.text)));
            }
        }
        if (sheet->changes.size() > mostChangeRows) {
            say(tr("The smaller ones are on the map and in the report's spreadsheet."));
        }
        const QStringList onWriting = sheet->bands.empty()
                                          ? QStringList{tr("Paint the writing and the parchment to see "
                                                           "whether the writing has become harder to see.")}
                                          : toQt(sheet->onLegibility);
        std::ranges::for_each(onWriting + toQt(sheet->limits), say);
        std::ranges::for_each(live.warnings(), [&](const QString& text) { say(sentence(text)); });
    }
    const auto same = std::ranges::find(entries_, chosen_, &ComparisonSheet::Entry::change);
    chosen_ = same != entries_.end() ? chosen_ : std::nullopt;
    list_->setCurrentRow(chosen_ ? static_cast<int>(same - entries_.begin()) + firstChangeRow : -1);
    if (!chosen_ || !note_->hasFocus()) {
        note_->setText(chosen_ ? toQt(same->note.text) : "");
    }
    note_->setEnabled(chosen_.has_value());
    dismiss_->setEnabled(chosen_.has_value());
    restore_->setVisible(std::ranges::any_of(document_.changeNotes(), &ChangeNote::dismissed));
    canvas_.update();
}

} // namespace npc::ui
