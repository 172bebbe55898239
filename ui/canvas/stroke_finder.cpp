#include "ui/canvas/stroke_finder.hpp"

#include "ui/canvas/place_frame.hpp"
#include "ui/support/qt_text.hpp"

namespace npc::ui {

StrokeFinder::StrokeFinder(Document& document, Canvas& canvas) : document_(document), canvas_(canvas) {
    canvas.addDecoration([this](QPainter& painter) { decorate(painter); });
    const auto forget = [this] {
        worker_.cancel();
        next_ = 0;
        if (!std::exchange(marked_, {}).empty()) {
            canvas_.update();
        }
    };
    connect(&document.editor(), &LabelEditor::editFinished, this, forget);
    connect(&document, &Document::pageReplaced, this, forget);
}

void StrokeFinder::showNext() {
    const Segmentation segmentation = document_.shownSegmentation();
    if (!segmentation) {
        emit found(tr("Paint two classes first."));
        return;
    }
    worker_.restart([this, segmentation,
                     labels = document_.editor().labels()](const Worker::Context& context) {
        return [this, strokes = contradictedStrokes(labels, segmentation, context.job)] { show(strokes); };
    });
}

void StrokeFinder::show(const std::vector<ContradictedStroke>& strokes) {
    if (strokes.empty()) {
        emit found(tr("The segmentation agrees with every stroke."));
        return;
    }
    const std::size_t place = next_++ % strokes.size();
    const ContradictedStroke& stroke = strokes[place];
    marked_ = stroke.bounds;
    document_.changeView([](ViewState& view) { view.overlay.mode = OverlayMode::Contradictions; });
    goToPlace(canvas_, marked_);
    emit found(tr("Stroke %1 of %2: %3% of this %4 goes to another class. Press N for the next.")
                   .arg(QString::number(place + 1), QString::number(strokes.size()),
                        QString::number(100 * stroke.contradicted / stroke.pixels),
                        toQt(document_.editor().classes().get(stroke.id).name)));
}

void StrokeFinder::decorate(QPainter& painter) const {
    if (document_.view().overlay.mode == OverlayMode::Contradictions && !marked_.empty()) {
        drawPlaceFrame(painter, canvas_, marked_);
    }
}

} // namespace npc::ui
