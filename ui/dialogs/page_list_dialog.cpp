#include "ui/dialogs/page_list_dialog.hpp"

#include "core/support/error.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QBoxLayout>
#include <QDialogButtonBox>
#include <QHeaderView>
#include <QLabel>
#include <QPushButton>
#include <QTableWidget>

namespace npc::ui {
namespace {

enum PageColumn { PageUseColumn, PageNameColumn, PageFilesColumn };

QTableWidget* rowTable(const QString& name, const QStringList& columns) {
    auto* table = new QTableWidget(0, static_cast<int>(columns.size()));
    table->setAccessibleName(name);
    table->setHorizontalHeaderLabels(columns);
    table->setSelectionBehavior(QAbstractItemView::SelectRows);
    table->setWordWrap(false);
    table->setTextElideMode(Qt::ElideMiddle);
    table->horizontalHeader()->setStretchLastSection(true);
    table->horizontalHeader()->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    table->verticalHeader()->hide();
    return table;
}

QTableWidgetItem* fixedCell(const QString& text) {
    auto* item = new QTableWidgetItem(text);
    item->setFlags(Qt::ItemIsEnabled | Qt::ItemIsSelectable);
    item->setToolTip(plainToolTip(text));
    return item;
}

std::vector<std::size_t> selectedRowsOf(const QTableWidget& table) {
    std::vector<std::size_t> rows;
    for (const QModelIndex& index : table.selectionModel()->selectedRows()) {
        rows.push_back(index.row());
    }
    std::ranges::sort(rows);
    return rows;
}

QString filesTextOf(const BookPage& page) {
    std::vector<std::string> names;
    std::ranges::transform(page.inputs, std::back_inserter(names), nameInBook);
    const QString files = toQt(firstFewOf(names));
    return page.status == BookPage::Status::Missing ? PageListDialog::tr("Missing: %1").arg(files)
           : page.plane ? PageListDialog::tr("Page %1 of %2").arg(*page.plane + 1).arg(files)
                        : files;
}

} // namespace

PageListDialog::PageListDialog(PageList list, std::vector<LeftOutFile> alsoLeftOut, Path book,
                               const QString& whyReadOnly, QWidget* parent)
    : QDialog(parent), list_(std::move(list)), alsoLeftOut_(std::move(alsoLeftOut)), book_(std::move(book)),
      readOnly_(!whyReadOnly.isEmpty()), pages_(rowTable(tr("Pages"), {tr("Use"), tr("Name"), tr("Files")})),
      leftOut_(rowTable(tr("Files left out"), {tr("File"), tr("Why it is left out")})),
      leftOutHeading_(plainLabel()), message_(plainLabel()) {
    setWindowTitle(tr("Pages of the Book"));
    pages_->setObjectName("pages");
    pages_->setColumnWidth(PageUseColumn, fontMetrics().averageCharWidth() * 7);
    pages_->setColumnWidth(PageNameColumn, fontMetrics().averageCharWidth() * 32);
    leftOut_->setObjectName("leftOut");
    leftOut_->setColumnWidth(0, fontMetrics().averageCharWidth() * 39);
    add_ = pushButton(tr("Make a &Page of It"), [this] {
        const std::vector<std::size_t> rows = selectedRowsOf(*leftOut_);
        edit(
            [&] {
                std::for_each(rows.begin(), rows.end(),
                              [&, taken = 0U](std::size_t row) mutable { list_.addLeftOut(row - taken++); });
            },
            {list_.pages.size()});
    });
    add_->setAutoDefault(false);
    QDialogButtonBox* buttons = dialogButtons(this, tr("Use This List"));
    apply_ = buttons->button(QDialogButtonBox::Ok);

    auto* layout = new QGridLayout(this);
    layout->addWidget(
        plainLabel(tr("Each row is one page. Its files are read as the bands of that page. Double-click a "
                      "name to change it. No photograph is moved, renamed or deleted.")),
        0, 0, 1, 2);
    layout->addWidget(pages_, 1, 0);
    layout->addWidget(createButtons(), 1, 1, Qt::AlignTop);
    layout->addWidget(leftOutHeading_, 2, 0, 1, 2);
    layout->addWidget(leftOut_, 3, 0);
    layout->addWidget(add_, 3, 1, Qt::AlignTop);
    layout->addWidget(message_, 4, 0, 1, 2);
    layout->addWidget(buttons, 5, 0, 1, 2);
    layout->setRowStretch(1, 5);
    layout->setRowStretch(3, 2);
    layout->setColumnStretch(0, 1);

    connect(pages_, &QTableWidget::cellChanged, this, &PageListDialog::takeCell, Qt::QueuedConnection);
    connect(pages_, &QTableWidget::itemSelectionChanged, this, &PageListDialog::enableButtons);
    connect(leftOut_, &QTableWidget::itemSelectionChanged, this, &PageListDialog::enableButtons);
    connect(&splitter_, &Worker::failed, this,
            [this](const QString& problem) { message_->setText(sentence(problem)); });
    connect(&splitter_, &Worker::busyChanged, this, [this] { setEnabled(!splitter_.busy()); });
    showList({});
    message_->setText(readOnly_ ? tr("The list cannot be changed here, because %1.").arg(whyReadOnly) : "");
    resize(860, 620);
}

QWidget* PageListDialog::createButtons() {
    merge_ = pushButton(tr("&Merge"), [this] {
        const std::vector<std::size_t> rows = selectedRowsOf(*pages_);
        edit([&] { list_.merge(rows); }, {rows.front()});
    });
    merge_->setToolTip(tr("Makes one page of the selected rows. Their files become its bands."));
    needSelection_ = {pushButton(tr("Move &Up"), [this] { moveSelected(-1); }),
                      pushButton(tr("Move &Down"), [this] { moveSelected(1); }),
                      pushButton(tr("&Rename"),
                                 [this] {
                                     pages_->editItem(pages_->item(
                                         static_cast<int>(selectedRowsOf(*pages_).front()), PageNameColumn));
                                 }),
                      pushButton(tr("&Split"), [this] { splitSelected(); })};
    needSelection_.back()->setToolTip(tr("Makes a page of each picture in the selected rows."));
    auto* panel = new QWidget;
    auto* layout = new QVBoxLayout(panel);
    layout->setContentsMargins({});
    for (QPushButton* button : needSelection_) {
        button->setAutoDefault(false);
        layout->addWidget(button);
    }
    merge_->setAutoDefault(false);
    layout->addWidget(merge_);
    return panel;
}

void PageListDialog::edit(const std::function<void()>& change, const std::vector<std::size_t>& rows) {
    try {
        change();
        message_->clear();
    } catch (const Error& error) {
        message_->setText(sentence(QString::fromUtf8(error.what())));
    }
    showList(rows);
}

void PageListDialog::moveSelected(int step) {
    std::vector<std::size_t> rows = selectedRowsOf(*pages_);
    if (step < 0 ? rows.front() == 0 : rows.back() + 1 == list_.pages.size()) {
        return;
    }
    if (step > 0) {
        std::ranges::reverse(rows);
    }
    for (std::size_t& row : rows) {
        list_.move(row, row + step);
        row += step;
    }
    showList(rows);
}

void PageListDialog::splitSelected() {
    // Splitting a folder or a multi-page file reads the disk.
    splitter_.restart(
        [this, list = list_, book = book_, rows = selectedRowsOf(*pages_)](const Worker::Context&) {
            PageList parts = list;
            std::for_each(rows.rbegin(), rows.rend(), [&](std::size_t row) { parts.split(row, book); });
            return [this, parts, first = rows.front()] { edit([&] { list_ = parts; }, {first}); };
        });
}

void PageListDialog::takeCell(int row, int column) {
    const QTableWidgetItem& cell = *pages_->item(row, column);
    edit(
        [&] {
            if (column == PageNameColumn) {
                list_.rename(row, cell.text().toStdString());
            } else {
                list_.pages.at(row).status = cell.checkState() == Qt::Checked ? BookPage::Status::Included
                                                                              : BookPage::Status::Excluded;
            }
        },
        selectedRowsOf(*pages_));
}

void PageListDialog::showList(const std::vector<std::size_t>& rows) {
    const QSignalBlocker quiet(pages_);
    pages_->clearSelection();
    pages_->setRowCount(static_cast<int>(list_.pages.size()));
    for (int row = 0; const BookPage& page : list_.pages) {
        QTableWidgetItem* use = fixedCell({});
        if (page.status != BookPage::Status::Missing) {
            use->setFlags(use->flags() | Qt::ItemIsUserCheckable);
            use->setCheckState(page.status == BookPage::Status::Included ? Qt::Checked : Qt::Unchecked);
        }
        pages_->setItem(row, PageUseColumn, use);
        pages_->setItem(row, PageNameColumn, new QTableWidgetItem(toQt(page.name)));
        pages_->setItem(row++, PageFilesColumn, fixedCell(filesTextOf(page)));
    }
    for (const std::size_t row : rows) {
        pages_->setRangeSelected(
            {static_cast<int>(row), PageUseColumn, static_cast<int>(row), PageFilesColumn}, true);
        pages_->scrollToItem(pages_->item(static_cast<int>(row), PageNameColumn));
    }
    leftOut_->clearSelection();
    leftOut_->setRowCount(static_cast<int>(list_.leftOut.size() + alsoLeftOut_.size()));
    for (int row = 0; const auto* files : {&list_.leftOut, &alsoLeftOut_}) {
        for (const LeftOutFile& left : *files) {
            leftOut_->setItem(row, 0, fixedCell(toQt(nameInBook(left.file))));
            leftOut_->setItem(row++, 1, fixedCell(sentence(toQt(left.reason))));
        }
    }
    leftOutHeading_->setText(leftOut_->rowCount() == 0
                                 ? tr("No file is left out.")
                                 : tr("Files that are in no page: %1").arg(leftOut_->rowCount()));
    leftOut_->setVisible(leftOut_->rowCount() > 0);
    add_->setVisible(leftOut_->rowCount() > 0);
    qobject_cast<QGridLayout*>(layout())->setRowStretch(3, leftOut_->rowCount() > 0 ? 2 : 0);
    enableButtons();
}

void PageListDialog::enableButtons() {
    const std::size_t selected = selectedRowsOf(*pages_).size();
    std::ranges::for_each(needSelection_, [&](QPushButton* button) { button->setEnabled(selected > 0); });
    merge_->setEnabled(selected > 1);
    const std::vector<std::size_t> files = selectedRowsOf(*leftOut_);
    add_->setEnabled(!files.empty() && std::ranges::all_of(files, [this](std::size_t row) {
        return row < list_.leftOut.size() && list_.leftOut[row].isPicture;
    }));
    apply_->setEnabled(!readOnly_ &&
                       std::ranges::count(list_.pages, BookPage::Status::Included, &BookPage::status) > 0);
}

} // namespace npc::ui
