#include "ui/canvas/frame_renderer.hpp"

#include "core/analysis/doubt.hpp"
#include "core/view/label_plane.hpp"
#include "core/view/screen_sampling.hpp"
#include "ui/support/qt_images.hpp"
#include "ui/support/theme.hpp"

namespace npc::ui {

FrameRenderer::FrameRenderer(Document& document)
    : document_(document), style_(style()), compositor_(document.editor().classes(), style_) {
    connect(&worker_, &Worker::failed, this, &FrameRenderer::failed);
    connect(&document, &Document::viewChanged, this, &FrameRenderer::refresh);
    connect(&document.bands(), &BandSet::arrived, this, &FrameRenderer::refresh);
    connect(&document.scores(), &LiveScores::changed, this, &FrameRenderer::refresh);
    connect(&document.editor(), &LabelEditor::labelsChanged, this, &FrameRenderer::updateLabels);
    connect(&document.editor(), &LabelEditor::classesChanged, this, &FrameRenderer::restyle);
}

void FrameRenderer::setViewport(const Viewport& viewport) {
    viewport_ = viewport;
    refresh();
}

void FrameRenderer::setOverlaysHidden(bool hidden) {
    overlaysHidden_ = hidden;
    refresh();
}

OverlayStyle FrameRenderer::style() const {
    OverlayStyle style = document_.view().overlay;
    if (overlaysHidden_) {
        style.mode = OverlayMode::Off;
        style.showLabels = false;
    }
    return style;
}

void FrameRenderer::restyle() {
    style_ = style();
    compositor_ = Compositor(document_.editor().classes(), style_);
    compositor_.setLookupTable(table_);
    invalidate(shown_.viewport.bounds());
}

void FrameRenderer::refresh() {
    const int index = document_.shownBand();
    const auto& score = document_.scores().score(index);
    const bool segmented = score && score->npcAllClasses && document_.view().overlay.mode != OverlayMode::Off;
    const Request wanted{viewport_, document_.bands().band(index),
                         document_.view().levelsOf(document_.view().band),
                         segmented ? score->counts.mapper : nullptr};
    if (wanted != requested_ && !viewport_.screen.empty()) {
        requested_ = wanted;
        sample(false);
    }
    if (style() != style_) {
        restyle();
    }
    updateTable();
}

void FrameRenderer::sample(bool redrawLabels) {
    const bool sameView = requested_.viewport == shown_.viewport;
    const bool sameBand = sameView && requested_.band == shown_.band;
    const bool keepLabels = sameView && !redrawLabels && !planes_.labels.empty();
    Planes kept;
    kept.greys = sameBand && requested_.levels == shown_.levels ? planes_.greys : cv::Mat();
    kept.bins = sameBand && requested_.mapper == shown_.mapper ? planes_.bins : cv::Mat();
    // The label plane is patched in place by each stroke, so the frame in the making takes a copy.
    kept.labels = keepLabels ? planes_.labels.clone() : cv::Mat();
    worker_.queue([this, request = requested_, kept,
                   labels = keepLabels ? drawnLabels_ : document_.editor().labels(),
                   score = document_.scores().score(document_.shownBand())](const Worker::Context&) {
        Planes planes = kept;
        const Viewport& viewport = request.viewport;
        planes.page = pageOnScreen(viewport, labels.size());
        if (request.band && planes.greys.empty()) {
            planes.greys = sampleGreys(*request.band, Stretch(*request.band, request.levels), viewport);
        }
        if (request.mapper && planes.bins.empty()) {
            planes.bins = sampleBins(*request.band, *request.mapper, viewport);
        }
        if (planes.labels.empty()) {
            planes.labels.create(viewport.screen, CV_8U);
            drawLabels(labels, viewport, viewport.bounds(), planes.labels);
        }
        return [this, request, planes, labels, score] {
            shown_ = request;
            planes_ = planes;
            drawnLabels_ = labels;
            score_ = score;
            updateTable();
            updateLabels();
            invalidate(shown_.viewport.bounds());
        };
    });
}

void FrameRenderer::updateTable() {
    const auto& newest = document_.scores().score(document_.shownBand());
    if (newest && newest->counts.mapper == shown_.mapper) {
        score_ = newest;
    }
    LookupTable table;
    if (shown_.mapper && score_->npcAllClasses) {
        table = style_.mode == OverlayMode::Doubt
                    ? doubtTable(*score_)
                    : makeLookupTable(score_->distributions, shown_.mapper->binning(),
                                      document_.scores().settings().unseen);
    }
    if (table != table_) {
        table_ = std::move(table);
        compositor_.setLookupTable(table_);
        invalidate(planes_.page);
    }
}

void FrameRenderer::updateLabels() {
    if (planes_.labels.empty()) {
        return;
    }
    const LabelMap& labels = document_.editor().labels();
    const LabelEdit edit = drawnLabels_.editTo(labels);
    constexpr std::size_t mostTilesAtOnce = 256;
    if (edit.size() > mostTilesAtOnce) {
        sample(true);
        return;
    }
    drawnLabels_ = labels;
    if (!edit.empty()) {
        // Two more pixels all round: for a thin stroke's least width, and for its outline.
        const cv::Rect area = (shown_.viewport.screenRect(changedArea(edit, labels.grid())) + cv::Size(4, 4) -
                               cv::Point(2, 2)) &
                              shown_.viewport.bounds();
        drawLabels(labels, shown_.viewport, area, planes_.labels);
        invalidate(area);
    }
}

void FrameRenderer::invalidate(cv::Rect area) {
    stale_ |= area;
    emit changed(toQRect(area));
}

QImage FrameRenderer::picture() {
    if (planes_.greys.empty()) {
        return {};
    }
    picture_.create(shown_.viewport.screen, CV_8UC4);
    compositor_.compose(planes_, std::exchange(stale_, {}) & shown_.viewport.bounds(),
                        toColour(surroundColour()), picture_);
    return {picture_.data, picture_.cols, picture_.rows, static_cast<qsizetype>(picture_.step),
            QImage::Format_RGB32};
}

} // namespace npc::ui
