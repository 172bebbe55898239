#include "ui/dialogs/spectra_window.hpp"

#include "core/pipeline/spectra_sheet.hpp"
#include "ui/charts/band_charts.hpp"
#include "ui/charts/chart_view.hpp"
#include "ui/document/document.hpp"
#include "ui/document/pointer_probe.hpp"
#include "ui/support/file_dialogs.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QListWidget>
#include <QPushButton>

namespace npc::ui {

SpectraWindow::SpectraWindow(Document& document, const PointerProbe& probe, QWidget* parent)
    : QDialog(parent), document_(document), probe_(probe), chart_(new ChartView),
      verdicts_(wrappingList("verdicts", tr("Same or different?"))), curve_(new QComboBox),
      resembles_(wrappingList("resembles", tr("What it resembles"))),
      whereElse_(pushButton(tr("Where Else Is It?"),
                            [this] {
                                hide();
                                emit angleMapAsked(curve_->currentIndex());
                            })),
      export_(pushButton(tr("Export as CSV…"), [this] {
          askWhereToSave(this, tr("Export the Spectra"), document_.bands().page().title + "-spectra",
                         {tr("CSV table (*.csv)")}, [this](const Path& file) { emit exportAsked(file); });
      })) {
    setWindowTitle(tr("Spectra"));
    resize(1060, 640);
    curve_->setObjectName("curve");
    curve_->setAccessibleName(tr("The class or point to look into"));
    curve_->setPlaceholderText(tr("Choose a class or a point"));
    whereElse_->setToolTip(tr("Adds a band that is dark wherever the spectrum has this shape"));
    QPushButton* library = pushButton(tr("Load a Library…"), [this] {
        askForFile(this, tr("Load Reference Spectra"),
                   tr("Spectral libraries (*.sli *.hdr *.lib *.spl *.csv *.tsv *.txt)"),
                   [this](const Path& file) { document_.measures().loadLibrary(file); });
    });
    QPushButton* pin = pushButton(tr("Pin a Point"), [this] {
        hide();
        emit pinAsked();
    });
    auto* side = new QVBoxLayout;
    side->addWidget(headingLabel(tr("Same or different?")));
    side->addWidget(verdicts_, 1);
    side->addWidget(headingLabel(tr("One class or point")));
    side->addWidget(curve_);
    side->addWidget(resembles_, 1);
    for (const auto& pair : {std::array{whereElse_, library}, {pin, export_}}) {
        auto* row = new QHBoxLayout;
        for (QPushButton* button : pair) {
            button->setAutoDefault(false);
            row->addWidget(button);
        }
        side->addLayout(row);
    }
    auto* layout = new QHBoxLayout(this);
    layout->setSpacing(12);
    layout->addWidget(chart_, 2);
    layout->addLayout(side, 1);
    connect(&document.measures(), &LiveMeasures::spectraChanged, this, &SpectraWindow::showSheet);
    connect(curve_, &QComboBox::currentIndexChanged, this, &SpectraWindow::showCurve);
    connect(&probe, &PointerProbe::changed, this, &SpectraWindow::showChart);
}

void SpectraWindow::showEvent(QShowEvent* event) {
    QDialog::showEvent(event);
    document_.measures().wantSpectra(this, true);
    showSheet();
}

void SpectraWindow::hideEvent(QHideEvent* event) {
    QDialog::hideEvent(event);
    document_.measures().wantSpectra(this, false);
}

void SpectraWindow::showSheet() {
    const auto& sheet = document_.measures().spectra();
    const QString chosen = curve_->currentText();
    {
        const QSignalBlocker quiet(curve_);
        verdicts_->clear();
        curve_->clear();
        if (sheet) {
            std::ranges::for_each(sheet->pairs, [&](const SpectrumPair& pair) {
                verdicts_->addItem(toQt(sheet->textOf(pair)));
            });
            std::ranges::for_each(
                sheet->curves, [&](const SpectraSheet::Curve& curve) { curve_->addItem(toQt(curve.name)); });
            if (sheet->pairs.empty()) {
                verdicts_->addItem(
                    tr("To compare two inks, paint each as a class of its own, with six separate strokes."));
            }
            std::ranges::for_each(sheet->warnings,
                                  [&](const std::string& text) { verdicts_->addItem(sentence(toQt(text))); });
        }
        curve_->setCurrentIndex(std::max(0, curve_->findText(chosen)));
    }
    export_->setEnabled(curve_->count() > 0);
    showCurve();
}

void SpectraWindow::showCurve() {
    resembles_->clear();
    whereElse_->setEnabled(curve_->currentIndex() >= 0);
    if (curve_->currentIndex() >= 0) {
        const SpectraSheet::Curve& curve = document_.measures().spectra()->curves.at(curve_->currentIndex());
        if (curve.lab) {
            resembles_->addItem(labText(*curve.lab));
        }
        for (const Resemblance& like : curve.resembles) {
            resembles_->addItem(
                tr("Resembles %1 (%2°)").arg(toQt(like.name), QString::number(like.angle, 'f', 1)));
        }
        resembles_->addItem(curve.resembles.empty() ? tr("To see what it resembles, mark the white target "
                                                         "and load a library of reference spectra.")
                                                    : toQt(SpectraSheet::caution()));
    }
    showChart();
}

void SpectraWindow::showChart() {
    if (isVisible()) {
        const auto& sheet = document_.measures().spectra();
        const int focused = curve_->currentIndex();
        chart_->setChart(sheet ? spectraChart(*sheet, probe_.values(),
                                              focused >= 0 ? std::optional(focused) : std::nullopt)
                               : nullptr,
                         tr("Paint a stroke or pin a point to see its spectrum."));
    }
}

} // namespace npc::ui
