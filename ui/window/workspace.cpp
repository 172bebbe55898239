#include "ui/window/workspace.hpp"

#include "ui/canvas/comparison_pane.hpp"
#include "ui/canvas/overlay_legend.hpp"
#include "ui/canvas/overview_map.hpp"
#include "ui/canvas/swipe_handle.hpp"
#include "ui/dialogs/spectra_window.hpp"
#include "ui/panels/advice_panel.hpp"
#include "ui/panels/areas_panel.hpp"
#include "ui/panels/bins_panel.hpp"
#include "ui/panels/changes_panel.hpp"
#include "ui/panels/chart_panel.hpp"
#include "ui/panels/class_panel.hpp"
#include "ui/panels/display_panel.hpp"
#include "ui/panels/findings_panel.hpp"
#include "ui/panels/look_panel.hpp"
#include "ui/panels/pair_panel.hpp"
#include "ui/panels/pen_panel.hpp"
#include "ui/panels/ranking_panel.hpp"
#include "ui/panels/score_panel.hpp"
#include "ui/support/file_dialogs.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"
#include "ui/window/aligner.hpp"
#include "ui/window/band_tools.hpp"
#include "ui/window/examiner.hpp"
#include "ui/window/export_guard.hpp"
#include "ui/window/guide.hpp"
#include "ui/window/importer.hpp"
#include "ui/window/notice_bar.hpp"
#include "ui/window/project_controls.hpp"
#include "ui/window/status_bar.hpp"
#include "ui/window/tool_bar.hpp"

#include <QAction>
#include <QBoxLayout>
#include <QLabel>
#include <QSettings>
#include <QSplitter>
#include <QTabWidget>

namespace npc::ui {
Workspace::Workspace(BandSet& bands, const Project& project)
    : document_(std::make_unique<Document>(bands, project)), toolbox_(*document_), probe_(document_->bands()),
      exporter_(*document_), exportGuard_(new ExportGuard(exporter_)),
      importer_(new Importer(*document_, this)), canvas_(new Canvas(*document_)),
      input_(std::make_unique<CanvasInput>(*canvas_, toolbox_)), finder_(*document_, *canvas_),
      classPanel_(new ClassPanel(*document_)), project_(new ProjectControls(*document_)),
      notices_(new NoticeBar), bandTools_(new BandTools(*document_, *notices_, this)),
      aligner_(new Aligner(*document_, *notices_, this)),
      status_(new StatusBar(*document_, *canvas_, probe_)), columns_(new QSplitter) {
    layOut();
    reportProblems();
    status_->addPermanentWidget(project_->stateLabel());
    status_->watch(project_->worker(), tr("Searching"));
    status_->watch(bandTools_->worker(), tr("Working on the bands"));
    status_->watch(document_->picture().worker(), tr("Drawing"));
    status_->watch(aligner_->worker(), tr("Aligning"));
    status_->watch(document_->comparison().worker(), tr("Comparing"));
    status_->watch(exporter_.worker(), tr("Exporting"));
    status_->watch(importer_->worker(), tr("Reading"));
    connect(&exporter_, &Exporter::finished, this,
            [this](const QString& message) { status_->showMessage(message, 6000); });
    connect(&finder_, &StrokeFinder::found, this,
            [this](const QString& message) { status_->showMessage(message, 8000); });
    connect(&toolbox_, &Toolbox::hinted, this,
            [this](const QString& hint) { status_->showMessage(hint, 5000); });
    connect(input_.get(), &CanvasInput::hovered, this, [this](std::optional<cv::Point2d> point) {
        const bool onPage = point && cv::Rect2d({}, cv::Size2d(document_->size())).contains(*point);
        probe_.moveTo(onPage ? std::optional(cv::Point(cvFloor(point->x), cvFloor(point->y))) : std::nullopt);
    });
    connect(document_.get(), &Document::pageReplaced, this, [this] {
        probe_.moveTo({});
        notices_->dismiss();
        guide_->dismiss();
    });
    connect(importer_, &Importer::straysChosen, this, [this](const std::vector<BandSource>& strays) {
        aligner_->add({}, capturesOf(strays, Origin::Aligned));
    });
    setFocusProxy(canvas_);
    document_->bands().announce();
}

Workspace::~Workspace() {
    QSettings().setValue("layout/columns", columns_->saveState());
    // The children show the document, so they must go before it does.
    input_.reset();
    while (!children().isEmpty()) {
        delete children().back();
    }
}

void Workspace::layOut() {
    Document& page = *document_;
    guide_ = new Guide;
    examiner_ = new Examiner(*this);
    map_ = new OverviewMap(page, *canvas_);
    canvas_->addDecoration([this](QPainter& painter) { drawOverlayLegend(painter, *document_, palette()); });
    connect(&page.picture(), &LivePicture::changed, canvas_, qOverload<>(&QWidget::update));
    connect(&page.editor(), &LabelEditor::retouchingChanged, canvas_, qOverload<>(&QWidget::update));
    connect(&page.editor(), &LabelEditor::activeClassChanged, canvas_, [this] {
        if (document_->editor().isRetouching()) {
            canvas_->update();
        }
    });
    auto* swipe = new SwipeHandle(page, *canvas_);
    auto* ranking = new RankingPanel(page);
    connect(ranking, &RankingPanel::betterBandAsked, bandTools_, &BandTools::findBetterBand);
    connect(ranking, &RankingPanel::revealAsked, bandTools_, &BandTools::reveal);
    auto* canvases = new QWidget;
    sideBySide_ = new QHBoxLayout(canvases);
    sideBySide_->setContentsMargins({});
    sideBySide_->setSpacing(0);
    sideBySide_->addWidget(canvas_, 1);
    sideBySide_->addWidget(new ComparisonPane(page, toolbox_), 1);
    columns_->addWidget(column({{classPanel_, 0},
                                {new PairPanel(page), 0},
                                {new AdvicePanel(page), 1},
                                {new PenPanel(page), 0},
                                {new BinsPanel(page), 0},
                                {new LookPanel(page), 0},
                                {new DisplayPanel(page), 0}},
                               10));
    columns_->addWidget(
        column({{guide_, 0}, {project_, 0}, {exportGuard_, 0}, {notices_, 0}, {canvases, 1}}, 0));
    columns_->addWidget(column({{new ScorePanel(page), 0}, {ranking, 5}, {tabsUnderRanking(*swipe), 6}}, 10));
    columns_->setStretchFactor(1, 1);
    columns_->setCollapsible(1, false);
    columns_->setHandleWidth(1);
    resetColumns();
    columns_->restoreState(QSettings().value("layout/columns").toByteArray());
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(new ToolBar(page, toolbox_));
    layout->addWidget(columns_, 1);
    layout->addWidget(status_);
}

QWidget* Workspace::tabsUnderRanking(SwipeHandle& swipe) {
    auto* charts = new ChartPanel(*document_, probe_);
    connect(bandTools_, &BandTools::mixAdded, charts, &ChartPanel::showWeights);
    connect(charts, &ChartPanel::saveAsked, this, [this](const std::shared_ptr<const Chart>& chart) {
        askWhereToSave(this, tr("Save the Chart"), chart->title().toStdString(),
                       {tr("PNG image (*.png)"), tr("SVG drawing (*.svg)")},
                       [this, chart](const Path& file) { exporter_.exportChart(file, chart); });
    });
    findings_ = new FindingsPanel(*document_, *canvas_);
    auto* tabs = new QTabWidget;
    tabs->setObjectName("tabs");
    tabs->setDocumentMode(true);
    tabs->addTab(charts, tr("Charts"));
    tabs->addTab(findings_, tr("Findings"));
    changes_ = new ChangesPanel(*document_, *canvas_, swipe);
    tabs->addTab(changes_, tr("Changes"));
    const auto showChanges = [this, tabs] { tabs->setCurrentWidget(changes_); };
    connect(changes_, &ChangesPanel::captureAsked, aligner_, &Aligner::askForLaterCapture);
    connect(changes_, &ChangesPanel::wanted, tabs, showChanges);
    connect(aligner_, &Aligner::laterCaptureAdded, tabs, showChanges);
    areas_ = new AreasPanel(*document_);
    tabs->addTab(areas_, tr("Areas"));
    connect(areas_, &AreasPanel::rulerAsked, toolbox_.actionFor(ExaminingTool::Purpose::Scale),
            &QAction::trigger);
    connect(areas_, &AreasPanel::resolutionAsked, examiner_, &Examiner::askForResolution);
    connect(examiner_, &Examiner::scaleSet, this, &Workspace::showAreas);
    connect(examiner_, &Examiner::pinned, this, &Workspace::showSpectra);
    connect(charts, &ChartPanel::spectraAsked, this, &Workspace::showSpectra);
    connect(findings_, &FindingsPanel::countChanged, tabs, [this, tabs](int open) {
        tabs->setTabText(tabs->indexOf(findings_), open > 0 ? tr("Findings (%1)").arg(open) : tr("Findings"));
    });
    connect(findings_, &FindingsPanel::wanted, tabs, [this, tabs] { tabs->setCurrentWidget(findings_); });
    connect(bandTools_, &BandTools::mixAdded, tabs, [tabs, charts] { tabs->setCurrentWidget(charts); });
    return tabs;
}

void Workspace::showAreas() {
    findChild<QTabWidget*>("tabs")->setCurrentWidget(areas_);
}

void Workspace::showSpectra() {
    if (spectra_ == nullptr) {
        spectra_ = new SpectraWindow(*document_, probe_, this);
        connect(spectra_, &SpectraWindow::angleMapAsked, bandTools_, &BandTools::mapAngleTo);
        connect(spectra_, &SpectraWindow::pinAsked, toolbox_.actionFor(ExaminingTool::Purpose::Pin),
                &QAction::trigger);
        connect(spectra_, &SpectraWindow::exportAsked, &exporter_, &Exporter::exportSpectra);
    }
    spectra_->show();
    spectra_->raise();
}

void Workspace::offerToUndo(double changedShare, int steps) {
    const QString share = QString::number(cvRound(100 * changedShare));
    undoOffer_ =
        steps == 1
            ? tr("Your last edit changed the class of %1% of the page. Undo it if you did not mean that.")
                  .arg(share)
            : tr("Your last %1 edits changed the class of %2% of the page. Undo them if you did not mean "
                 "that.")
                  .arg(QString::number(steps), share);
    notices_->offer(undoOffer_, tr("Undo"), [this, steps] {
        for (int step = 0; step < steps; ++step) {
            document_->undo();
        }
    });
}

void Workspace::addBesidePage(QWidget* widget) {
    sideBySide_->insertWidget(0, widget);
}

void Workspace::resetLayout() {
    resetColumns();
    toolbox_.resetOptions();
    map_->action()->setChecked(true);
}

void Workspace::resetColumns() {
    constexpr int left = 250;
    constexpr int right = 320;
    columns_->setSizes(
        {left, isVisible() ? columns_->width() - left - right - 2 * columns_->handleWidth() : 700, right});
}

void Workspace::whenSafeToLeave(const std::function<void()>& leave) {
    whenNoDialogIsOpen(this, [this, leave] {
        exportGuard_->whenSafeToLeave([this, leave] { project_->whenSafeToLeave(leave); });
    });
}

void Workspace::reportProblems() {
    const auto notify = [this](const QString& message) { notices_->add({message}); };
    connect(&document_->bands(), &BandSet::failed, this, [this, notify](int index) {
        // A project's missing bands have a notice of their own.
        if (document_->bands().source(index).plane->problem.empty()) {
            notify(document_->bands().failure(index));
        }
    });
    connect(&document_->bands().loader(), &Worker::busyChanged, this, [this] {
        if (const auto remarks = document_->bands().page().decoderRemarks(); !remarks.empty()) {
            notices_->add(toQt(remarks));
        }
    });
    connect(&document_->scores(), &LiveScores::failed, this, notify);
    connect(&document_->classifier().worker(), &Worker::failed, this, notify);
    connect(&document_->findings().worker(), &Worker::failed, this, notify);
    connect(&document_->findings(), &LiveFindings::pageChangedMuch, this, &Workspace::offerToUndo);
    connect(document_.get(), &Document::edited, this, [this] {
        if (!undoOffer_.isEmpty()) {
            notices_->withdraw(std::exchange(undoOffer_, {}));
        }
    });
    connect(&canvas_->renderer(), &FrameRenderer::failed, this, notify);
    connect(&document_->measures(), &LiveMeasures::failed, this, [this](const QString& message) {
        showError(this, tr("That could not be measured or read."), message);
    });
    connect(&exporter_, &Exporter::remarked, this, notify);
    connect(importer_, &Importer::warned, notices_, &NoticeBar::add);
    connect(&exporter_, &Exporter::failed, this,
            [this](const QString& message) { showError(this, tr("Nothing was exported."), message); });
}

} // namespace npc::ui
