#include "ui/canvas/frame_renderer.hpp"

#include "core/view/colour_views.hpp"
#include "core/view/doubt.hpp"
#include "core/view/label_plane.hpp"
#include "core/view/screen_sampling.hpp"
#include "core/view/shifted_planes.hpp"
#include "ui/support/qt_images.hpp"
#include "ui/support/theme.hpp"

namespace npc::ui {

namespace {

QImage bareImageOf(const Layers& layers, const Viewport& viewport, Colour surround) {
    if (layers.empty()) {
        return {};
    }
    Planes planes;
    planes.page = pageOnScreen(viewport, layers.front().first->size());
    sampleLayers(layers, viewport, planes);
    cv::Mat words(viewport.screen, CV_8UC4);
    Compositor({}, {}).compose(planes, viewport.bounds(), surround, words);
    return toImage(words);
}

} // namespace

FrameRenderer::FrameRenderer(Document& document, Role role)
    : document_(document), role_(role), style_(style()), compositor_(document.editor().classes(), style_) {
    connect(&worker_, &Worker::failed, this, &FrameRenderer::failed);
    connect(&document, &Document::pageReplaced, this, [this] {
        worker_.cancel();
        requested_ = shown_ = {};
        planes_ = {};
        before_ = {};
        score_.reset();
    });
    connect(&document, &Document::ruleSourceChanged, this, &FrameRenderer::refresh);
    connect(&document, &Document::viewChanged, this, &FrameRenderer::refresh);
    connect(&document.classifier(), &LiveClassifier::changed, this, &FrameRenderer::refresh);
    connect(&document.scores(), &LiveScores::methodChanged, this, &FrameRenderer::refresh);
    connect(&document.bands(), &BandSet::arrived, this, &FrameRenderer::refresh);
    connect(&document.scores(), &LiveScores::changed, this, &FrameRenderer::refresh);
    connect(&document.editor(), &LabelEditor::labelsChanged, this, &FrameRenderer::updateLabels);
    connect(&document.editor(), &LabelEditor::retouchingChanged, this, &FrameRenderer::updateLabels);
    connect(&document.editor(), &LabelEditor::editFinished, this, &FrameRenderer::refresh);
    connect(&document.picture(), &LivePicture::changed, this, &FrameRenderer::refresh);
    connect(&document.editor(), &LabelEditor::classesChanged, this, &FrameRenderer::restyle);
}

void FrameRenderer::setViewport(const Viewport& viewport) {
    viewport_ = viewport;
    refresh();
}

void FrameRenderer::setOverlaysHidden(bool hidden) {
    if (std::exchange(overlaysHidden_, hidden) != hidden) {
        refresh();
        // Over a cleaned page, the canvas shows the page as captured instead.
        emit changed(toQRect(shown_.viewport.bounds()));
    }
}

void FrameRenderer::setOtherShown(bool shown) {
    otherShown_ = shown;
    refresh();
    emit changed(toQRect(shown_.viewport.bounds()));
}

Layers FrameRenderer::otherLayers() const {
    const ViewState& view = document_.view();
    const BandSet& bands = document_.bands();
    if (view.showsComparison()) {
        return document_.picture().picture().beside;
    }
    std::vector<int> indices = view.chequered ? std::vector{bands.indexOf(view.chequered->back()).value_or(0)}
                                              : backBandsFor(bands.page(), band(), view.look != Look::Band);
    std::vector<BandPtr> channels;
    std::ranges::transform(indices, std::back_inserter(channels),
                           [&](int index) { return bands.band(index); });
    if (channels.empty() || std::ranges::count(channels, nullptr) > 0) {
        return {};
    }
    return channels.size() == 3 ? onOneScale(channels, bands.source(indices[0]))
                                : Layers{{channels[0], view.levelsOf(bands.source(indices[0]).name)}};
}

OverlayStyle FrameRenderer::style() const {
    OverlayStyle style = document_.view().overlay;
    // A stroke shows while it is drawn, even on a result.
    style.showLabels = style.showLabels || document_.editor().inStroke();
    if (otherShown_ && !otherLayers().empty()) {
        style.mode = OverlayMode::Off;
    }
    if (overlaysHidden_ || document_.view().chequered) {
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

int FrameRenderer::band() const {
    return role_ == Role::Main ? document_.shownBand()
                               : document_.bands().indexOf(document_.view().compared).value_or(0);
}

FrameRenderer::Request FrameRenderer::wanted() const {
    const ViewState& view = document_.view();
    const BandSet& bands = document_.bands();
    Request request{viewport_, {}, bands.band(band()), nullptr, document_.method().region, nullptr};
    if (const Layers other = otherShown_ && role_ == Role::Main ? otherLayers() : Layers(); !other.empty()) {
        request.layers = other;
    } else if (const Picture& picture = document_.picture().picture();
               role_ == Role::Main && !picture.layers.empty()) {
        request.layers = picture.layers;
        request.before = picture.before;
    } else if (role_ == Role::Compared && !picture.beside.empty()) {
        request.layers = picture.beside;
    } else if (request.segmented) {
        request.layers = {{request.segmented, view.levelsOf(bands.source(band()).name)}};
    }
    const auto& score = document_.scores().score(band());
    // While the forest has nothing to show, one band's classes must not pass for its own.
    const bool byForest = document_.usesClassifier() && view.overlay.mode != OverlayMode::Doubt;
    if (view.overlay.mode != OverlayMode::Off && byForest) {
        request.found = document_.classifier().found();
    }
    if (view.overlay.mode != OverlayMode::Off && !byForest && score && score->npcAllClasses) {
        request.mapper = score->counts.mapper;
    }
    if ((request.found || request.mapper) && view.overlay.mode != OverlayMode::Doubt) {
        request.retouches = document_.editor().finishedLabelling().retouches;
    }
    return request;
}

Planes FrameRenderer::sampled(const Request& request, Planes kept, const LabelMap& labels) {
    const Viewport& viewport = request.viewport;

    kept.page = pageOnScreen(viewport, labels.size());
    kept.region = request.region ? std::optional(viewport.screenRect(*request.region)) : std::nullopt;
    if (kept.greys.empty()) {
        sampleLayers(request.layers, viewport, kept);
    }
    if (kept.bins.empty() && (request.found || request.mapper)) {
        if (request.found) {
            labelPlaneOf(*request.found, viewport, ThinRuns::Skipped).convertTo(kept.bins, CV_32S);
        } else {
            kept.bins = sampleBins(*request.segmented, *request.mapper, viewport);
        }
        if (!request.retouches.tiles().empty()) {
            // The table goes on past the band's bins, with an entry for each class.
            const cv::Mat ids = labelPlaneOf(request.retouches, viewport);
            cv::add(ids, request.found ? 0 : request.mapper->binning().size(), kept.bins, ids, CV_32S);
        }
    }
    kept.labels = kept.labels.empty() ? labelPlaneOf(labels, viewport) : kept.labels;
    return kept;
}

void FrameRenderer::refresh() {
    if (role_ == Role::Compared && document_.view().compared.empty() &&
        document_.picture().picture().beside.empty()) {
        return;
    }
    if (const Request request = wanted(); request != requested_ && !viewport_.screen.empty()) {
        requested_ = request;
        sample(false);
    }
    if (style() != style_) {
        restyle();
    }
    updateTable();
}

std::optional<cv::Point> FrameRenderer::shiftTo(const Request& request) const {
    Request moved = shown_;
    moved.viewport = request.viewport;
    const bool onlyMoved = moved == request && moved != shown_ && !planes_.greys.empty();
    return onlyMoved ? request.viewport.shiftFrom(shown_.viewport) : std::nullopt;
}

void FrameRenderer::shiftPicture(cv::Point shift) {
    shiftInPlace(picture_, shift);
    for (const cv::Rect edge : uncoveredBy(shift, picture_.size())) {
        if (!edge.empty()) {
            // A stroke's outline depends on the next pixel.
            compositor_.compose(planes_, withMargin(edge, 1) & shown_.viewport.bounds(),
                                toColour(surroundColour()), picture_);
        }
    }
    emit changed(toQRect(shown_.viewport.bounds()));
}

void FrameRenderer::sample(bool redrawLabels) {
    const std::optional<cv::Point> shift = redrawLabels ? std::nullopt : shiftTo(requested_);
    const bool sameView = requested_.viewport == shown_.viewport;
    const bool keepLabels = (sameView || shift) && !redrawLabels && !planes_.labels.empty();
    Planes kept;
    if (shift || (sameView && requested_.layers == shown_.layers)) {
        kept.greys = planes_.greys;
        kept.greenAndBlue = planes_.greenAndBlue;
    }
    kept.bins = shift || (sameView && requested_.mapper == shown_.mapper &&
                          requested_.found == shown_.found && requested_.retouches == shown_.retouches)
                    ? planes_.bins
                    : cv::Mat();
    kept.labels = keepLabels ? planes_.labels : cv::Mat();
    labelsLent_ = labelsLent_ || keepLabels;
    worker_.queue([this, request = requested_, kept, shift,
                   labels = keepLabels ? drawnLabels_ : document_.editor().paintedMap(),
                   score = document_.scores().score(band()), surround = toColour(surroundColour()),
                   before = sameView && requested_.before == shown_.before ? before_ : QImage()](
                      const Worker::Context&) {
        const auto samplePart = [&](cv::Rect part) {
            Request ofPart = request;
            ofPart.viewport = {part.size(), request.viewport.zoom, request.viewport.toPage(part.tl())};
            return sampled(ofPart, {}, labels);
        };
        return [this, request,
                planes = sampled(request, shift ? shifted(kept, *shift, samplePart) : kept, labels), labels,
                score,
                before = before.isNull() ? bareImageOf(request.before, request.viewport, surround) : before] {
            const bool pictureHolds =
                stale_.empty() && drawnLabels_ == labels && picture_.size() == request.viewport.screen;
            const std::optional<cv::Point> moved = pictureHolds ? shiftTo(request) : std::nullopt;
            before_ = before;
            shown_ = request;
            planes_ = planes;
            labelsLent_ = worker_.busy();
            drawnLabels_ = labels;
            score_ = score;
            updateTable();
            updateLabels();
            moved ? shiftPicture(*moved) : invalidate(shown_.viewport.bounds());
        };
    });
}

void FrameRenderer::updateTable() {
    const auto& newest = document_.scores().score(band());
    if (newest && newest->counts.mapper == shown_.mapper) {
        score_ = newest;
    }
    LookupTable table;
    if (shown_.found) {
        table = identityTable();
    } else if (shown_.mapper && score_->npcAllClasses) {
        table =
            style_.mode == OverlayMode::Doubt
                ? doubtTable(*score_)
                : makeLookupTable(score_->distributions, shown_.mapper->binning(), document_.method().unseen);
    }
    if (shown_.mapper && !table.empty() && !shown_.retouches.tiles().empty()) {
        std::ranges::copy(identityTable(), std::back_inserter(table));
    }
    if (table != table_) {
        table_ = std::move(table);
        compositor_.setLookupTable(table_);
        invalidate(planes_.page);
    }
}

void FrameRenderer::updateLabels() {
    if (style() != style_) {
        restyle();
    }
    if (planes_.labels.empty()) {
        return;
    }
    const LabelMap& labels = document_.editor().paintedMap();
    const LabelEdit edit = drawnLabels_.editTo(labels);
    constexpr std::size_t mostTilesAtOnce = 256;
    if (edit.size() > mostTilesAtOnce) {
        sample(true);
        return;
    }
    drawnLabels_ = labels;
    if (!edit.empty()) {
        // Two more pixels all round: for a thin stroke's least width, and for its outline.
        const cv::Rect area = withMargin(shown_.viewport.screenRect(changedArea(edit, labels.grid())), 2) &
                              shown_.viewport.bounds();
        if (std::exchange(labelsLent_, false)) {
            planes_.labels = planes_.labels.clone();
        }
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
