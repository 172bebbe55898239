#include "ui/dialogs/bands_dialog.hpp"

#include "core/formats/image_file.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"
#include "core/view/source_preview.hpp"
#include "ui/document/band_set.hpp"
#include "ui/support/qt_images.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QBoxLayout>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QHeaderView>
#include <QLabel>
#include <QPushButton>
#include <QTreeWidget>

namespace npc::ui {
namespace {

enum Column { UseColumn, NameColumn, WavelengthColumn, TypeColumn, SizeColumn, NoteColumn };

Survey withOpenBands(const Survey& added, const PageSource& open) {
    Survey survey;
    survey.title = open.title;
    for (const BandSource& band : open.bands) {
        survey.candidates.push_back({band.file(), band, "", ""});
    }
    for (Candidate candidate : added.candidates) {
        candidate.page.clear();
        if (!candidate.band || std::ranges::none_of(open.bands, [&](const BandSource& band) {
                return band.sameStoredPixelsAs(*candidate.band);
            })) {
            survey.candidates.push_back(candidate);
        }
    }
    return survey;
}

std::optional<double> typedWavelength(const QString& name, QString text) {
    text = text.remove("nm", Qt::CaseInsensitive).trimmed();
    const auto value = parseNumber(QString(text).replace(',', '.').toStdString());
    if (!text.isEmpty() && !(value > 0)) {
        throw Error(BandsDialog::tr("The wavelength of %1 must be a number of nanometres, not “%2”.")
                        .arg(name, text)
                        .toStdString());
    }
    return value;
}

QIcon iconOf(const QImage& picture) {
    QIcon made(QPixmap::fromImage(picture));
    made.addPixmap(QPixmap::fromImage(picture), QIcon::Selected);
    return made;
}

} // namespace

BandsDialog::BandsDialog(Survey survey, QWidget* parent)
    : QDialog(parent), survey_(std::move(survey)), pages_(new QComboBox), table_(new QTreeWidget),
      verdict_(plainLabel()) {
    setWindowTitle(tr("Choose the Bands"));
    build(tr("Open"));
}

BandsDialog::BandsDialog(const Survey& added, const BandSet& open, QWidget* parent)
    : QDialog(parent), survey_(withOpenBands(added, open.page())), open_(open.page()), pages_(new QComboBox),
      table_(new QTreeWidget), verdict_(plainLabel()) {
    setWindowTitle(tr("Bands of This Page"));
    const QSignalBlocker quiet(table_);
    for (const Candidate& candidate : survey_.candidates) {
        addRow(candidate);
    }
    for (int row = 0; row < std::ssize(open_->bands); ++row) {
        if (!open.thumbnail(row).isNull()) {
            table_->topLevelItem(row)->setIcon(UseColumn, iconOf(open.thumbnail(row)));
        }
    }
    build(tr("Apply"));
}

void BandsDialog::build(const QString& acceptText) {
    table_->setAccessibleName(tr("Files and bands"));
    table_->setHeaderLabels(
        {tr("Use"), tr("Name"), tr("Wavelength (nm)"), tr("Type"), tr("Size"), tr("Note")});
    table_->setRootIsDecorated(false);
    table_->setIconSize({48, 36});
    table_->setUniformRowHeights(true);
    table_->setSelectionBehavior(QAbstractItemView::SelectItems);
    table_->setEditTriggers(QAbstractItemView::NoEditTriggers);
    for (std::size_t row = table_->topLevelItemCount(); row < survey_.candidates.size(); ++row) {
        addRow(survey_.candidates[row]);
    }
    table_->header()->resizeSections(QHeaderView::ResizeToContents);
    table_->setColumnWidth(UseColumn, 90);
    table_->setColumnWidth(NameColumn, std::clamp(table_->columnWidth(NameColumn) + 16, 150, 300));

    auto* layout = new QVBoxLayout(this);
    layout->addWidget(plainLabel(
        tr("Tick the bands that belong to the page. Double-click a name or a wavelength to change it.")));
    pages_->setAccessibleName(tr("Page"));
    pages_->addItems(toQt(survey_.pages()));
    auto* choice = new QHBoxLayout;
    if (pages_->count() > 0) {
        choice->addWidget(new QLabel(tr("These files look like %1 pages. Open:").arg(pages_->count())));
        pages_->addItem(tr("All of them as one page"));
    }
    choice->addWidget(pages_, 1);
    layout->addLayout(choice);
    pages_->setVisible(pages_->count() > 0);
    layout->addWidget(table_, 1);
    if (!survey_.warnings.empty()) {
        layout->addWidget(mutedLabel(toQt(survey_.warnings).mid(0, 4).join('\n')));
    }
    layout->addWidget(verdict_);
    QDialogButtonBox* buttons = dialogButtons(this, acceptText);
    accept_ = buttons->button(QDialogButtonBox::Ok);
    layout->addWidget(buttons);
    resize(920, 560);

    connect(table_, &QTreeWidget::itemActivated, this, [this](QTreeWidgetItem* item, int column) {
        if (column == NameColumn || column == WavelengthColumn) {
            table_->editItem(item, column);
        }
    });
    connect(table_, &QTreeWidget::itemChanged, this, &BandsDialog::check);
    connect(pages_, &QComboBox::currentIndexChanged, this, &BandsDialog::showPage);
    showPage();
}

void BandsDialog::addRow(const Candidate& candidate) {
    auto* item = new QTreeWidgetItem(table_);
    item->setSizeHint(UseColumn, {90, 42});
    item->setText(NameColumn,
                  candidate.band ? toQt(candidate.band->name) : pathText(candidate.file.filename()));
    item->setToolTip(NameColumn, plainToolTip(pathText(candidate.file)));
    item->setText(NoteColumn, toQt(candidate.reason));
    item->setToolTip(NoteColumn, plainToolTip(toQt(candidate.reason)));
    if (!candidate.band) {
        item->setFlags(Qt::ItemIsSelectable | (candidate.broken ? Qt::ItemIsEnabled : Qt::NoItemFlags));
        return;
    }
    const BandSource& band = *candidate.band;
    item->setFlags(item->flags() | Qt::ItemIsEditable);
    item->setCheckState(UseColumn, candidate.taken() ? Qt::Checked : Qt::Unchecked);
    item->setText(WavelengthColumn,
                  band.wavelengthNm ? QString::number(*band.wavelengthNm, 'g', QLocale::FloatingPointShortest)
                                    : QString());
    item->setText(TypeColumn, toQt(band.format().typeName()));
    item->setText(SizeColumn, toQt(sizeText(band.size())));
}

void BandsDialog::showPage() {
    const bool all = pages_->currentIndex() == pages_->count() - 1;
    for (int row = 0; row < table_->topLevelItemCount(); ++row) {
        const std::string& page = survey_.candidates[row].page;
        table_->topLevelItem(row)->setHidden(!all && !page.empty() && toQt(page) != pages_->currentText());
    }
    check();
    loadThumbnails();
}

std::vector<BandSource> BandsDialog::ticked() const {
    std::vector<BandSource> bands;
    for (int row = 0; row < table_->topLevelItemCount(); ++row) {
        const QTreeWidgetItem& item = *table_->topLevelItem(row);
        if (!item.isHidden() && item.checkState(UseColumn) == Qt::Checked) {
            BandSource& band = bands.emplace_back(survey_.candidates[row].band.value());
            const QString name = item.text(NameColumn).trimmed();
            band.name = name.isEmpty() ? band.name : name.toStdString();
            band.wavelengthNm = typedWavelength(name, item.text(WavelengthColumn));
        }
    }
    return bands;
}

cv::Size BandsDialog::pageSizeAmong(const std::vector<BandSource>& bands) const {
    const auto sharers = [&](const BandSource& band) {
        return std::ranges::count(bands, band.size(), &BandSource::size);
    };
    return open_ ? open_->size() : bands.empty() ? cv::Size() : std::ranges::max(bands, {}, sharers).size();
}

std::vector<BandSource> BandsDialog::strays() const {
    std::vector<BandSource> bands = ticked();
    std::erase_if(bands,
                  [size = pageSizeAmong(bands)](const BandSource& band) { return band.size() == size; });
    return bands;
}

PageSource BandsDialog::page() const {
    std::vector<BandSource> bands = ticked();
    std::erase_if(bands,
                  [size = pageSizeAmong(bands)](const BandSource& band) { return band.size() != size; });
    const bool onePage = pages_->currentIndex() < pages_->count() - 1;
    return makePage(onePage ? pages_->currentText().toStdString() : survey_.title, std::move(bands));
}

void BandsDialog::check() {
    try {
        const PageSource chosen = page();
        verdict_->setText(tr("%1 of %2 pixels.")
                              .arg(toQt(counted(std::ssize(chosen.bands), "{} band", "{} bands")),
                                   toQt(sizeText(chosen.size()))));
        if (const auto others = std::ssize(strays()); others > 0) {
            verdict_->setText(verdict_->text() + ' ' +
                              toQt(counted(others, "{} more has another size, and will be aligned with them.",
                                           "{} more have another size, and will be aligned with them.")));
        }
        accept_->setEnabled(true);
    } catch (const Error& error) {
        verdict_->setText(sentence(error.what()));
        accept_->setEnabled(false);
    }
}

void BandsDialog::loadThumbnails() {
    std::vector<BandSource> sources;
    std::vector<int> rows;
    for (int row = 0; row < table_->topLevelItemCount(); ++row) {
        const QTreeWidgetItem& item = *table_->topLevelItem(row);
        if (survey_.candidates[row].band && !survey_.candidates[row].band->isComputed() && !item.isHidden() &&
            item.icon(UseColumn).isNull()) {
            sources.push_back(*survey_.candidates[row].band);
            rows.push_back(row);
        }
    }
    thumbnails_.restart([this, sources, rows](const Worker::Context& context) {
        const auto show = [&](int position, const cv::Mat& greys) {
            context.post([this, row = rows[position], picture = toImage(greys)] {
                const QSignalBlocker quiet(table_);
                table_->topLevelItem(row)->setIcon(UseColumn, iconOf(picture));
            });
        };
        previewSources(sources, {96, 72}, show, context.job);
        return Worker::Result();
    });
}

} // namespace npc::ui
