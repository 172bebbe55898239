#include "ui/panels/chart_panel.hpp"

#include "ui/charts/band_charts.hpp"
#include "ui/charts/chart_view.hpp"
#include "ui/charts/confusion_chart.hpp"
#include "ui/charts/histogram_chart.hpp"
#include "ui/charts/weights_chart.hpp"
#include "ui/document/document.hpp"
#include "ui/document/pointer_probe.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QBoxLayout>
#include <QComboBox>
#include <QDialog>
#include <QToolButton>

namespace npc::ui {
namespace {

enum Choice { Histograms, ByWavelength, Spectra, Confusion, Weights };

} // namespace

ChartPanel::ChartPanel(Document& document, const PointerProbe& probe)
    : document_(document), probe_(probe), choice_(new QComboBox),
      save_(makeAction(
          this, tr("Save the Chart as PNG or SVG…"), {}, [this] { emit saveAsked(view_->chart()); }, "save")),
      view_(new ChartView) {
    choice_->setObjectName("chart");
    choice_->setAccessibleName(tr("Chart"));
    choice_->addItems({tr("Class histograms"), tr("NPC by wavelength"), tr("Spectra"), tr("Confusion matrix"),
                       tr("Weights of the mix")});
    auto* top = new QHBoxLayout;
    top->addWidget(choice_, 1);
    top->addWidget(
        toolButton(makeAction(this, tr("Open the Chart Large"), {}, [this] { openLarge(); }, "enlarge")));
    top->addWidget(toolButton(save_));
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(4);
    layout->addLayout(top);
    layout->addWidget(view_, 1);
    connect(choice_, &QComboBox::currentIndexChanged, this, &ChartPanel::showChart);
    connect(choice_, &QComboBox::currentIndexChanged, this,
            [this](int choice) { document_.measures().wantSpectra(this, choice == Spectra); });
    connect(&document.measures(), &LiveMeasures::spectraChanged, this, &ChartPanel::showChart);
    connect(&document, &Document::figuresChanged, this, &ChartPanel::showChart);
    connect(&document.editor(), &LabelEditor::classesChanged, this, &ChartPanel::showChart);
    connect(&probe, &PointerProbe::changed, this, [this] {
        if (choice_->currentIndex() == Spectra) {
            showChart();
        }
    });
    showChart();
}

void ChartPanel::openLarge() {
    if (choice_->currentIndex() == Spectra) {
        emit spectraAsked();
        return;
    }
    if (large_ == nullptr) {
        auto* window = new QDialog(this);
        window->setWindowTitle(tr("Chart"));
        window->resize(900, 560);
        (new QVBoxLayout(window))->addWidget(large_ = new ChartView);
    }
    showChart();
    large_->window()->show();
    large_->window()->raise();
}

void ChartPanel::showWeights() {
    choice_->setCurrentIndex(Weights);
}

void ChartPanel::showChart() {
    const Analysis& analysis = document_.scores().analysis();
    const auto& score = analysis.scores[document_.shownBand()];
    const ClassList& classes = document_.editor().classes();
    const std::vector<BandSource>& bands = document_.bands().page().bands;
    const QString bandName = document_.bandTitle(document_.shownBand());
    const int choice = choice_->currentIndex();
    std::shared_ptr<const Chart> chart;
    if (choice == Histograms && score && !score->distributions.empty()) {
        chart = std::make_shared<HistogramChart>(bandName, score, classes, analysis.method.unseen);
    } else if (choice == ByWavelength) {
        chart = npcChart(analysis, bands);
    } else if (choice == Spectra) {
        const auto& sheet = document_.measures().spectra();
        chart = sheet ? spectraChart(*sheet, probe_.values()) : nullptr;
    } else if (choice == Weights) {
        chart = weightsChart(bands[document_.shownBand()], bandName);
    } else if (choice == Confusion && score && score->npcAllClasses) {
        chart = std::make_shared<ConfusionChart>(bandName, score->distributions, classes);
    }
    const QString whyEmpty =
        (choice == Histograms || choice == Spectra ? tr("Paint a stroke to see the values under it.")
         : choice == Weights                       ? tr("This band is not a mix of others.")
                                                   : tr("Paint two classes to see this chart."));
    view_->setChart(chart, whyEmpty);
    if (large_ != nullptr) {
        large_->setChart(chart, whyEmpty);
    }
    save_->setEnabled(chart != nullptr);
}

} // namespace npc::ui
