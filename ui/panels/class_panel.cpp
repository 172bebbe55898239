#include "ui/panels/class_panel.hpp"

#include "ui/document/document.hpp"
#include "ui/panels/class_kind_panel.hpp"
#include "ui/support/qt_images.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/theme.hpp"
#include "ui/support/widgets.hpp"

#include <QBoxLayout>
#include <QColorDialog>
#include <QHeaderView>
#include <QLabel>
#include <QToolButton>
#include <QTreeWidget>

namespace npc::ui {
namespace {

enum Column { KeyColumn, NameColumn, CountColumn, KindColumn, EyeColumn, ColumnCount };

ClassId idOf(const QTreeWidgetItem* item) {
    return static_cast<ClassId>(item->data(KeyColumn, Qt::UserRole).toInt());
}

} // namespace

ClassPanel::ClassPanel(Document& document) : document_(document), list_(new QTreeWidget) {
    list_->setObjectName("classes");
    list_->setAccessibleName(tr("Classes"));
    list_->setColumnCount(ColumnCount);
    list_->setHeaderHidden(true);
    list_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    list_->setRootIsDecorated(false);
    list_->setAllColumnsShowFocus(true);
    list_->setFrameShape(QFrame::NoFrame);
    list_->setEditTriggers(QAbstractItemView::NoEditTriggers);
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->header()->setStretchLastSection(false);
    list_->header()->setMinimumSectionSize(10);
    list_->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    list_->header()->setSectionResizeMode(NameColumn, QHeaderView::Stretch);
    makeActions();
    list_->addActions(actions_);
    list_->setContextMenuPolicy(Qt::ActionsContextMenu);

    auto* top = new QHBoxLayout;
    top->setSpacing(0);
    top->addWidget(headingLabel(tr("Classes")), 1);
    for (QAction* action : actions_) {
        if (!action->icon().isNull()) {
            top->addWidget(toolButton(action));
        }
    }
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addLayout(top);
    layout->addWidget(list_);
    layout->addWidget(new ClassKindPanel(document));

    LabelEditor& editor = document.editor();
    connect(list_, &QTreeWidget::currentItemChanged, this, [&editor](const QTreeWidgetItem* item) {
        if (item != nullptr) {
            editor.setActiveClass(idOf(item));
        }
    });
    connect(list_, &QTreeWidget::itemClicked, this, [this](const QTreeWidgetItem* item, int column) {
        if (column == EyeColumn) {
            toggleHidden(idOf(item));
        }
    });
    connect(list_, &QTreeWidget::itemDoubleClicked, this, [this](QTreeWidgetItem* item, int column) {
        if (column == NameColumn) {
            list_->editItem(item, NameColumn);
        }
    });
    connect(list_, &QTreeWidget::itemChanged, this, &ClassPanel::rename);
    connect(&editor, &LabelEditor::classesChanged, this, &ClassPanel::showClasses);
    connect(&editor, &LabelEditor::activeClassChanged, this, &ClassPanel::showClasses);
    connect(&document, &Document::choicesChanged, this, &ClassPanel::showClasses);
    connect(&document, &Document::classKindsChanged, this, &ClassPanel::showKinds);
    connect(&document, &Document::figuresChanged, this, &ClassPanel::showCounts);
    showClasses();
}

void ClassPanel::makeActions() {
    LabelEditor& editor = document_.editor();
    const auto editName = [this] { list_->editItem(list_->currentItem(), NameColumn); };
    const auto add = [&editor, editName] {
        editor.addClass();
        editName();
    };
    actions_ = {makeAction(this, tr("&Add Class"), {Qt::CTRL | Qt::Key_N}, add, "add"),
                makeAction(this, tr("&Rename Class"), {Qt::Key_F2}, editName, "rename"),
                makeAction(
                    this, tr("Change C&olour…"), {}, [this] { recolour(); }, "colour"),
                makeAction(this, tr("&Hide or Show Class"), {},
                           [this, &editor] { toggleHidden(editor.activeClass()); }),
                makeAction(
                    this, tr("C&lear the Class's Strokes"), {},
                    [&editor] { editor.clearClass(editor.activeClass()); }, "clear"),
                makeAction(
                    this, tr("&Delete Class"), {}, [&editor] { editor.deleteClass(editor.activeClass()); },
                    "delete")};
}

void ClassPanel::showClasses() {
    const LabelEditor& editor = document_.editor();
    const ClassList& classes = editor.classes();
    const QSignalBlocker quiet(list_);
    while (list_->topLevelItemCount() > classes.size()) {
        delete list_->topLevelItem(list_->topLevelItemCount() - 1);
    }
    for (int row = 0; row < classes.size(); ++row) {
        QTreeWidgetItem* item =
            row < list_->topLevelItemCount() ? list_->topLevelItem(row) : new QTreeWidgetItem(list_);
        const LabelClass& one = classes[row];
        const bool hidden = document_.view().overlay.hidden.contains(one.id);
        item->setFlags(item->flags() | Qt::ItemIsEditable);
        item->setData(KeyColumn, Qt::UserRole, one.id);
        item->setText(KeyColumn, row < 9 ? QString::number(row + 1) : QString());
        item->setText(NameColumn, toQt(one.name));
        item->setToolTip(NameColumn,
                         plainToolTip(tr("%1 (class id %2)").arg(toQt(one.name), QString::number(one.id))));
        // Any new icon counts as a change, which would throw away a name that is being typed.
        if (item->data(KeyColumn, Qt::UserRole + 1) != one.colour) {
            item->setData(KeyColumn, Qt::UserRole + 1, one.colour);
            item->setIcon(NameColumn, swatchIcon(toQColor(one.colour)));
        }
        item->setTextAlignment(CountColumn, Qt::AlignRight | Qt::AlignVCenter);
        item->setToolTip(CountColumn, tr("Labelled pixels"));
        if (item->data(EyeColumn, Qt::UserRole) != hidden) {
            item->setData(EyeColumn, Qt::UserRole, hidden);
            item->setIcon(EyeColumn, icon(hidden ? "hidden" : "shown"));
        }
        item->setToolTip(EyeColumn,
                         hidden ? tr("Hidden, but still scored. Click to show.") : tr("Click to hide"));
        item->setData(EyeColumn, Qt::AccessibleTextRole, hidden ? tr("hidden") : tr("shown"));
        if (one.id == editor.activeClass() && list_->currentItem() != item) {
            list_->setCurrentItem(item);
        }
    }
    list_->setFixedHeight(
        std::clamp(classes.size(), 3, 7) * std::max(list_->sizeHintForRow(0), fontMetrics().height()) + 2);
    for (QAction* action : actions_) {
        action->setEnabled(action == actions_.front() ? editor.canAddClass() : classes.size() > 0);
    }
    showCounts();
    showKinds();
}

void ClassPanel::showKinds() {
    const QSignalBlocker quiet(list_);
    const ClassKinds kinds = document_.classKinds();
    for (int row = 0; row < list_->topLevelItemCount(); ++row) {
        QTreeWidgetItem* item = list_->topLevelItem(row);
        const auto kind = kinds.find(idOf(item));
        const bool isWriting = kind != kinds.end() && kind->second == ClassKind::Writing;
        const QString text = kind == kinds.end() ? QString()
                             : isWriting         ? tr("Counts as writing")
                                                 : tr("Counts as an area");
        if (item->toolTip(KindColumn) != text) {
            item->setToolTip(KindColumn, text);
            item->setData(KindColumn, Qt::AccessibleTextRole, text);
            item->setIcon(KindColumn, text.isEmpty() ? QIcon() : icon(isWriting ? "writing" : "area"));
        }
    }
}

void ClassPanel::showCounts() {
    const QSignalBlocker quiet(list_);
    for (int row = 0; row < list_->topLevelItemCount(); ++row) {
        QTreeWidgetItem* item = list_->topLevelItem(row);
        item->setText(CountColumn, countText(document_.editor().labels().pixels(idOf(item))));
    }
}

void ClassPanel::rename(QTreeWidgetItem* item) {
    LabelClass changed = document_.editor().classes().get(idOf(item));
    changed.name = item->text(NameColumn).trimmed().toStdString();
    if (!changed.name.empty()) {
        document_.editor().changeClass(changed);
    }
    showClasses();
}

void ClassPanel::recolour() {
    const ClassId id = document_.editor().activeClass();
    auto* dialog = new QColorDialog(toQColor(document_.editor().classes().get(id).colour), this);
    for (int i = 0; i < 7; ++i) {
        QColorDialog::setCustomColor(i, toQColor(defaultClass(static_cast<ClassId>(i + 1)).colour));
    }
    connect(dialog, &QColorDialog::colorSelected, this, [this, id](const QColor& colour) {
        LabelClass changed = document_.editor().classes().get(id);
        changed.colour = toColour(colour);
        document_.editor().changeClass(changed);
    });
    openDialog(dialog);
}

void ClassPanel::toggleHidden(ClassId id) {
    document_.changeView([id](ViewState& view) {
        if (view.overlay.hidden.erase(id) == 0) {
            view.overlay.hidden.insert(id);
        }
    });
}

} // namespace npc::ui
