#include "ui/panels/chart_panel.hpp"

#include "ui/charts/chart_view.hpp"
#include "ui/charts/histogram_chart.hpp"
#include "ui/document/document.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QBoxLayout>
#include <QLabel>

namespace npc::ui {

ChartPanel::ChartPanel(Document& document) : document_(document), view_(new ChartView) {
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(headingLabel(tr("Class histograms")));
    layout->addWidget(view_, 1);
    connect(&document.scores(), &LiveScores::figuresChanged, this, &ChartPanel::showChart);
    connect(&document, &Document::viewChanged, this, &ChartPanel::showChart);
    connect(&document.editor(), &LabelEditor::classesChanged, this, &ChartPanel::showChart);
    showChart();
}

void ChartPanel::showChart() {
    const auto& score = document_.scores().score(document_.shownBand());
    std::shared_ptr<const Chart> chart;
    if (score && !score->distributions.empty()) {
        chart =
            std::make_shared<HistogramChart>(toQt(document_.view().band), score, document_.editor().classes(),
                                             document_.scores().settings().unseen);
    }
    view_->setChart(chart, tr("Paint a stroke to see the values under it."));
}

} // namespace npc::ui
