#include "ui/document/live_pen.hpp"

#include "core/learn/line_width.hpp"
#include "core/learn/stroke_analysis.hpp"

namespace npc::ui {

LivePen::LivePen(const BandSet& bands, const LabelEditor& editor, const LiveScores& scores)
    : bands_(bands), editor_(editor), scores_(scores) {
    connect(&editor, &LabelEditor::labelsChanged, &worker_, &Worker::cancel);
    connect(&editor, &LabelEditor::editFinished, this, &LivePen::measure);
    connect(&scores, &LiveScores::methodChanged, this, &LivePen::measure);
    connect(&bands, &BandSet::arrived, this, [this] {
        // The first band is enough for the first brush.
        if (bands_.complete() || (!found_ && !worker_.busy())) {
            measure();
        }
    });
}

void LivePen::forget() {
    worker_.cancel();
    measured_.reset();
    measuring_ = {};
    found_.reset();
    kinds_.clear();
    emit changed();
}

void LivePen::measure() {
    Inputs inputs{bands_.captured(), editor_.finishedLabelling().labels, {}};
    inputs.method.region = scores_.method().region;
    inputs.method.classKinds = scores_.method().classKinds;
    if (worker_.busy() && inputs == measuring_) {
        return;
    }
    worker_.cancel();
    measuring_ = inputs;
    if (inputs.bands.empty() || inputs == measured_) {
        return;
    }
    worker_.queue([this, inputs](const Worker::Context& context) {
        const BandStack stack(inputs.bands, inputs.method.regionOf(inputs.labels.size()));
        const LabelMap labels = inputs.labels.within(stack.region());
        std::optional<double> width;
        ClassKinds kinds;
        if (labels.classes().size() >= 2) {
            const StrokeAnalysis strokes = analyseStrokes(stack, labels, inputs.method, context.job.silent());
            width = strokes.penWidth();
            kinds = kindsOf(strokes.classes, strokes.writing);
        }
        return [this, inputs, kinds, width = width ? width : penWidthOnPage(stack, context.job.silent())] {
            measured_ = inputs;
            if (found_ != width || kinds_ != kinds) {
                found_ = width;
                kinds_ = kinds;
                emit changed();
            }
        };
    });
}

} // namespace npc::ui
