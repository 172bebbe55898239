#include "ui/dialogs/book_dialogs.hpp"

#include "core/book/book_report.hpp"
#include "core/pipeline/page_cleaning.hpp"
#include "ui/report/page_report.hpp"
#include "ui/report/picture_key.hpp"
#include "ui/support/file_dialogs.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QCheckBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QHeaderView>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>
#include <QTableWidget>

namespace npc::ui {

void BookDialogs::showRanking(const BookRanking& ranking, QWidget* parent) {
    auto* dialog = new QDialog(parent);
    dialog->setWindowTitle(tr("Bands of the Book"));
    auto* table =
        new QTableWidget(static_cast<int>(ranking.bands.size()), static_cast<int>(ranking.pages.size()) + 2);
    table->setAccessibleName(tr("NPC by band and page"));
    table->setEditTriggers(QAbstractItemView::NoEditTriggers);
    table->setHorizontalHeaderLabels(QStringList{tr("Held out"), tr("Mean NPC")} + toQt(ranking.pages));
    for (int row = 0; const BookRanking::Row& band : ranking.bands) {
        table->setVerticalHeaderItem(row, new QTableWidgetItem(toQt(band.name)));
        std::vector<std::optional<double>> figures{band.meanHeldOut(), band.meanNpc()};
        figures.insert(figures.end(), band.npc.begin(), band.npc.end());
        for (int column = 0; const auto& figure : figures) {
            auto* item = new QTableWidgetItem(scoreText(figure));
            item->setTextAlignment(Qt::AlignCenter);
            item->setBackground(QColor(0, 114, 178, qRound(150 * std::pow(figure.value_or(0), 2))));
            table->setItem(row, column++, item);
        }
        ++row;
    }
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    auto* layout = new QVBoxLayout(dialog);
    layout->addWidget(plainLabel(toQt(findingOf(ranking))));
    layout->addWidget(table, 1);
    layout->addWidget(
        mutedLabel(tr("Export Pages writes this table too, into the book's report and bands.csv.")));
    layout->addWidget(buttons);
    dialog->resize(680, 440);
    openDialog(dialog);
}

void BookDialogs::askWhatToExport(const Book& book, QWidget* parent,
                                  const std::function<void(BatchRequest)>& run) {
    auto* dialog = new QDialog(parent);
    dialog->setWindowTitle(tr("Export Pages"));
    auto* pages = new QListWidget;
    pages->setAccessibleName(tr("Pages"));
    for (const BookPage& page : book.folder()->pages()) {
        (new QListWidgetItem(toQt(page.name), pages))->setCheckState(Qt::Checked);
    }
    auto* ticks = new QHBoxLayout;
    const auto offerTicks = [&](const QString& text, const std::function<bool(int)>& wanted) {
        QPushButton* button = pushButton(text, [pages, wanted] {
            for (int row = 0; row < pages->count(); ++row) {
                pages->item(row)->setCheckState(wanted(row) ? Qt::Checked : Qt::Unchecked);
            }
        });
        button->setAutoDefault(false);
        ticks->addWidget(button);
    };
    offerTicks(tr("&All"), [](int) { return true; });
    offerTicks(tr("&None"), [](int) { return false; });
    offerTicks(tr("Those Marked as &Checked"),
               [book](int page) { return book.checkedResultOf(page) != nullptr; });

    const Project& settings = book.settings();
    const bool canClean = book.rule() && chosenForRemoval(settings.view, settings.labelling.classes,
                                                          book.rule()->classes()) != noClass;
    auto* kinds = new QGridLayout;
    for (const auto& [kind, text] : {std::pair("cleaned", tr("Cleaned page")),
                                     {"removed", tr("What was removed")},
                                     {"revealed", tr("Revealed page")},
                                     {"overlay", tr("Picture as shown")},
                                     {"isolated", tr("One class alone")},
                                     {"band", tr("The band's values")},
                                     {"labels", tr("Labels")},
                                     {"masks", tr("A mask for each class")},
                                     {"retouches", tr("Retouches")},
                                     {"report", tr("A report on each painted page")}}) {
        auto* box = new QCheckBox(text);
        box->setObjectName(kind);
        if ((box->objectName() == "cleaned" || box->objectName() == "removed") && !canClean) {
            box->setEnabled(false);
            box->setToolTip(tr("Paint some bleed-through first, or choose the class to remove under Show."));
        }
        kinds->addWidget(box, kinds->count() / 2, kinds->count() % 2);
    }
    const BookFolder& folder = *book.folder();
    auto* output = new QLineEdit(
        folder.store() == folder.folder() ? pathText(folder.folder()) + tr("-results") : QString());
    output->setAccessibleName(tr("Folder for the results"));
    QDialogButtonBox* buttons = dialogButtons(dialog, tr("Start"));
    auto* form = new QFormLayout(dialog);
    form->addRow(plainLabel(tr("Each page gets its segmentation, and the book gets one report. You can go on "
                               "working meanwhile. A later run redoes only what has changed.")));
    form->addRow(pages);
    form->addRow(ticks);
    form->addRow(tr("Also"), kinds);
    form->addRow(tr("Results in"), withButton(output, tr("C&hoose…"), [dialog, output] {
                     askForFolder(dialog, tr("Folder for the Results"),
                                  [output](const Path& place) { output->setText(pathText(place)); });
                 }));
    form->addRow(buttons);

    const auto ticked = [pages] {
        std::set<std::string> names;
        for (int row = 0; row < pages->count(); ++row) {
            if (pages->item(row)->checkState() == Qt::Checked) {
                names.insert(pages->item(row)->text().toStdString());
            }
        }
        return names;
    };
    const auto enable = [=] {
        buttons->button(QDialogButtonBox::Ok)->setEnabled(!output->text().isEmpty() && !ticked().empty());
    };
    QObject::connect(pages, &QListWidget::itemChanged, dialog, enable);
    QObject::connect(output, &QLineEdit::textChanged, dialog, enable);
    enable();
    QObject::connect(dialog, &QDialog::accepted, parent, [=] {
        BatchRequest request;
        request.output = toPath(output->text());
        request.addKey = withKey;
        request.asShown = true;
        request.only = std::ssize(ticked()) == pages->count() ? std::set<std::string>() : ticked();
        for (const QCheckBox* box : dialog->findChildren<QCheckBox*>()) {
            if (box->isChecked() && box->objectName() == "report") {
                request.writeReport = writePageReport;
            } else if (box->isChecked()) {
                request.kinds.push_back(box->objectName().toStdString());
            }
        }
        run(request);
    });
    dialog->resize(560, 560);
    openDialog(dialog);
}

} // namespace npc::ui
