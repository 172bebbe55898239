#pragma once

#include "core/pagelist/page_list.hpp"
#include "ui/support/worker.hpp"

#include <QDialog>

class QLabel;
class QPushButton;
class QTableWidget;

namespace npc::ui {

/// Shows which files form which page of a book, and lets the user correct that.
class PageListDialog : public QDialog {
    Q_OBJECT
public:
    /// `alsoLeftOut` are shown with the list's own. With a reason to be read-only, the list cannot be
    /// applied.
    PageListDialog(PageList list, std::vector<LeftOutFile> alsoLeftOut, Path book, const QString& whyReadOnly,
                   QWidget* parent);

    const PageList& list() const { return list_; }

private:
    QWidget* createButtons();
    /// Shows the list after `change`, with `rows` selected, or says why the change was refused.
    void edit(const std::function<void()>& change, const std::vector<std::size_t>& rows);
    void moveSelected(int step);
    void splitSelected();
    void takeCell(int row, int column);
    void showList(const std::vector<std::size_t>& rows);
    void enableButtons();

    PageList list_;
    std::vector<LeftOutFile> alsoLeftOut_;
    Path book_;
    bool readOnly_;
    QTableWidget* pages_;
    QTableWidget* leftOut_;
    QLabel* leftOutHeading_;
    QLabel* message_;
    std::vector<QPushButton*> needSelection_;
    QPushButton* merge_ = nullptr;
    QPushButton* add_ = nullptr;
    QPushButton* apply_ = nullptr;
    Worker splitter_;
};

} // namespace npc::ui
