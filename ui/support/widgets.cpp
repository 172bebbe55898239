#include "ui/support/widgets.hpp"

#include "ui/support/qt_text.hpp"
#include "ui/support/theme.hpp"

#include <QApplication>
#include <QBoxLayout>
#include <QDialogButtonBox>
#include <QDoubleSpinBox>
#include <QGridLayout>
#include <QLabel>
#include <QListWidget>
#include <QMenu>
#include <QMessageBox>
#include <QPointer>
#include <QPushButton>
#include <QSlider>
#include <QToolButton>

namespace npc::ui {
namespace {

class DecimalBox : public QDoubleSpinBox {
public:
    QValidator::State validate(QString& text, int& position) const override {
        QString local = localised(text);
        return QDoubleSpinBox::validate(local, position);
    }

    double valueFromText(const QString& text) const override {
        return QDoubleSpinBox::valueFromText(localised(text));
    }

    QString textFromValue(double value) const override {
        QString text = QDoubleSpinBox::textFromValue(value);
        while (text.contains(locale().decimalPoint()) &&
               (text.endsWith('0') || text.endsWith(locale().decimalPoint()))) {
            text.chop(1);
        }
        return text;
    }

    QSize minimumSizeHint() const override {
        return {fontMetrics().horizontalAdvance("00000000"), QDoubleSpinBox::minimumSizeHint().height()};
    }
    QSize sizeHint() const override { return minimumSizeHint(); }

private:
    QString localised(QString text) const {
        return text.replace(',', '.').replace('.', locale().decimalPoint());
    }
};

} // namespace

QLabel* plainLabel(const QString& text) {
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    label->setText(text);
    return label;
}

QLabel* mutedLabel(const QString& text) {
    QLabel* label = plainLabel(text);
    label->setProperty("muted", true);
    return label;
}

QLabel* headingLabel(const QString& text) {
    QLabel* label = mutedLabel(text.toUpper());
    label->setWordWrap(false);
    scaleFont(label, 0.85, true);
    return label;
}

void scaleFont(QWidget* widget, double factor, bool bold) {
    QFont font = widget->font();
    font.setPointSizeF(font.pointSizeF() * factor);
    font.setBold(bold);
    widget->setFont(font);
}

QWidget* column(std::initializer_list<std::pair<QWidget*, int>> parts, int margin) {
    auto* widget = new QWidget;
    auto* layout = new QVBoxLayout(widget);
    layout->setContentsMargins(margin, margin, margin, margin);
    layout->setSpacing(margin);
    for (const auto& [part, stretch] : parts) {
        layout->addWidget(part, stretch);
    }
    return widget;
}

QListWidget* wrappingList(const QString& objectName, const QString& accessibleName) {
    auto* list = new QListWidget;
    list->setObjectName(objectName);
    list->setAccessibleName(accessibleName);
    list->setWordWrap(true);
    list->setTextElideMode(Qt::ElideNone);
    list->setResizeMode(QListView::Adjust);
    list->setVerticalScrollMode(QAbstractItemView::ScrollPerPixel);
    list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list->setSpacing(2);
    list->setFrameShape(QFrame::NoFrame);
    list->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    return list;
}

QDoubleSpinBox* decimalBox(const QString& accessibleName) {
    auto* box = new DecimalBox;
    box->setAccessibleName(accessibleName);
    box->setKeyboardTracking(false);
    box->setButtonSymbols(QAbstractSpinBox::NoButtons);
    box->setAlignment(Qt::AlignRight);
    return box;
}

QSlider* slider(const QString& accessibleName, int least, int most) {
    auto* made = new QSlider(Qt::Horizontal);
    made->setAccessibleName(accessibleName);
    made->setRange(least, most);
    made->setSingleStep(std::max(1, (most - least) / 100));
    made->setPageStep(std::max(1, (most - least) / 10));
    return made;
}

QToolButton* toolButton(QAction* action) {
    auto* button = new QToolButton;
    button->setDefaultAction(action);
    button->setAutoRaise(true);
    button->setIconSize({18, 18});
    button->setFocusPolicy(Qt::TabFocus);
    return button;
}

QPushButton* pushButton(const QString& text, const std::function<void()>& run) {
    auto* button = new QPushButton(text);
    button->setAutoDefault(false);
    QObject::connect(button, &QPushButton::clicked, button, run);
    return button;
}

QHBoxLayout* withButton(QWidget* widget, const QString& text, const std::function<void()>& run) {
    auto* row = new QHBoxLayout;
    row->addWidget(widget, 1);
    row->addWidget(pushButton(text, run));
    return row;
}

QAction* makeAction(QObject* owner, const QString& text, const QList<QKeySequence>& keys,
                    const std::function<void()>& run, const QString& iconName) {
    auto* action = new QAction(text, owner);
    action->setShortcuts(keys);
    if (!keys.isEmpty()) {
        action->setToolTip(
            QString("%1 (%2)").arg(action->iconText(), keys.front().toString(QKeySequence::NativeText)));
    }
    if (!iconName.isEmpty()) {
        action->setIcon(icon(iconName));
        action->setIconVisibleInMenu(false);
    }
    QObject::connect(action, &QAction::triggered, owner, run);
    return action;
}

QAction* addItem(QMenu* menu, const QString& text, const QList<QKeySequence>& keys,
                 const std::function<void()>& run) {
    QAction* action = makeAction(menu, text, keys, run);
    menu->addAction(action);
    return action;
}

QDialogButtonBox* dialogButtons(QDialog* dialog, const QString& acceptText) {
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    buttons->button(QDialogButtonBox::Ok)->setText(acceptText);
    QObject::connect(buttons, &QDialogButtonBox::accepted, dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    return buttons;
}

void openDialog(QDialog* dialog) {
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    // The title bar adds the program's name and its own buttons, and may be in bold.
    const int titleWidth = dialog->fontMetrics().horizontalAdvance(dialog->windowTitle() + " — " +
                                                                   QApplication::applicationDisplayName());
    const int width = titleWidth * 6 / 5 + 160;
    dialog->setMinimumWidth(std::max(dialog->minimumWidth(), width));
    if (auto* grid = qobject_cast<QGridLayout*>(dialog->layout());
        grid != nullptr && dialog->inherits("QMessageBox")) {
        // A message box sizes itself by its layout alone.
        grid->addItem(new QSpacerItem(width, 0, QSizePolicy::Minimum), grid->rowCount(), 0, 1,
                      grid->columnCount());
    }
    dialog->open();
}

void whenNoDialogIsOpen(QObject* owner, const std::function<void()>& then) {
    const QWidget* dialog = QApplication::activeModalWidget();
    if (dialog == nullptr) {
        then();
        return;
    }
    // Every dialog is deleted when it closes. The call is not the owner's, because `then` may destroy the
    // owner.
    QObject::connect(
        dialog, &QObject::destroyed, qApp,
        [alive = QPointer(owner), then] {
            if (alive) {
                whenNoDialogIsOpen(alive, then);
            }
        },
        Qt::QueuedConnection);
}

void showError(QWidget* parent, const QString& headline, const QString& message) {
    auto* box = new QMessageBox(QMessageBox::Warning, headline, {}, QMessageBox::Ok, parent);
    box->setTextFormat(Qt::PlainText);
    box->setText(headline + "\n\n" + sentence(message));
    openDialog(box);
}

} // namespace npc::ui
