#pragma once

#include "ui/canvas/canvas_input.hpp"
#include "ui/canvas/stroke_finder.hpp"
#include "ui/document/pointer_probe.hpp"
#include "ui/window/exporter.hpp"

class QHBoxLayout;
class QSplitter;

namespace npc::ui {

class Aligner;
class BandTools;
class AreasPanel;
class ChangesPanel;
class ClassPanel;
class Examiner;
class ExportGuard;
class FindingsPanel;
class Guide;
class Importer;
class OverviewMap;
class NoticeBar;
class ProjectControls;
class SpectraWindow;
class StatusBar;
class SwipeHandle;

/// Everything that the window shows of the open page. It stays when its document takes up another.
class Workspace : public QWidget {
    Q_OBJECT

public:
    Workspace(BandSet& bands, const Project& project);
    ~Workspace() override;

    Document& document() { return *document_; }
    Canvas& canvas() { return *canvas_; }
    StrokeFinder& finder() { return finder_; }
    Toolbox& toolbox() { return toolbox_; }
    Exporter& exporter() { return exporter_; }
    Importer& importer() { return *importer_; }
    BandTools& bandTools() { return *bandTools_; }
    Aligner& aligner() { return *aligner_; }
    ClassPanel& classPanel() { return *classPanel_; }
    FindingsPanel& findingsPanel() { return *findings_; }
    ChangesPanel& changesPanel() { return *changes_; }
    Examiner& examiner() { return *examiner_; }
    ProjectControls& project() { return *project_; }
    NoticeBar& notices() { return *notices_; }

    Guide& guide() { return *guide_; }
    OverviewMap& overviewMap() { return *map_; }
    StatusBar& status() { return *status_; }
    /// Left of the page.
    void addBesidePage(QWidget* widget);
    void resetLayout();
    void showAreas();
    void showSpectra();

    /// Calls `leave` once no export is running and no work would be lost, asking the user where need be.
    void whenSafeToLeave(const std::function<void()>& leave);

private:
    void layOut();
    void resetColumns();
    QWidget* tabsUnderRanking(SwipeHandle& swipe);
    void reportProblems();
    void offerToUndo(double changedShare, int steps);

    std::unique_ptr<Document> document_;
    Toolbox toolbox_;
    PointerProbe probe_;
    Exporter exporter_;
    ExportGuard* exportGuard_;
    Importer* importer_;
    Canvas* canvas_;
    std::unique_ptr<CanvasInput> input_;
    StrokeFinder finder_;
    ClassPanel* classPanel_;
    ProjectControls* project_;
    NoticeBar* notices_;
    BandTools* bandTools_;
    Aligner* aligner_;
    StatusBar* status_;
    QSplitter* columns_;
    QHBoxLayout* sideBySide_ = nullptr;
    FindingsPanel* findings_ = nullptr;
    ChangesPanel* changes_ = nullptr;
    AreasPanel* areas_ = nullptr;
    Examiner* examiner_ = nullptr;
    SpectraWindow* spectra_ = nullptr;
    QString undoOffer_;
    Guide* guide_ = nullptr;
    OverviewMap* map_ = nullptr;
};

} // namespace npc::ui
