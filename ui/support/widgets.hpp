#pragma once

#include <QKeySequence>
#include <QString>

#include <functional>

class QAction;
class QDialogButtonBox;
class QDialog;
class QDoubleSpinBox;
class QHBoxLayout;
class QLabel;
class QListWidget;
class QPushButton;
class QMenu;
class QSlider;
class QToolButton;
class QWidget;

// Makers of the small parts that every panel and dialog is built from.
namespace npc::ui {

/// A wrapping label that never reads its text as markup.
QLabel* plainLabel(const QString& text = {});
QLabel* mutedLabel(const QString& text = {});
QLabel* headingLabel(const QString& text);
void scaleFont(QWidget* widget, double factor, bool bold = false);

/// The widgets one below the other, each with its share of the spare height.
QWidget* column(std::initializer_list<std::pair<QWidget*, int>> parts, int margin);

/// A list of sentences, which takes whatever room it is given.
QListWidget* wrappingList(const QString& objectName, const QString& accessibleName);

/// Takes a decimal comma or a point, whatever the locale.
QDoubleSpinBox* decimalBox(const QString& accessibleName);
QSlider* slider(const QString& accessibleName, int least, int most);
QToolButton* toolButton(QAction* action);
QPushButton* pushButton(const QString& text, const std::function<void()>& run);
QHBoxLayout* withButton(QWidget* widget, const QString& text, const std::function<void()>& run);

/// An action whose tooltip gives its key.
QAction* makeAction(QObject* owner, const QString& text, const QList<QKeySequence>& keys,
                    const std::function<void()>& run, const QString& iconName = {});
QAction* addItem(QMenu* menu, const QString& text, const QList<QKeySequence>& keys,
                 const std::function<void()>& run);

/// Cancel, and a button called `acceptText`, both wired to `dialog`.
QDialogButtonBox* dialogButtons(QDialog* dialog, const QString& acceptText);
/// Shows `dialog` modally without blocking, and deletes it when it closes.
void openDialog(QDialog* dialog);

/// Calls `then` now, or once the user has closed the dialogs that are open, unless `owner` has gone by then.
/// What a dialog was asked about must not change under it.
void whenNoDialogIsOpen(QObject* owner, const std::function<void()>& then);
void showError(QWidget* parent, const QString& headline, const QString& message);

} // namespace npc::ui
