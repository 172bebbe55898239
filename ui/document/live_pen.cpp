#include "ui/document/live_pen.hpp"

#include "core/learn/writing.hpp"
#include "core/page/page.hpp"

namespace npc::ui {

LivePen::LivePen(const BandSet& bands, const LabelEditor& editor, const LiveScores& scores)
    : bands_(bands), editor_(editor), scores_(scores) {
    connect(&editor, &LabelEditor::labelsChanged, &worker_, &Worker::cancel);
    connect(&editor, &LabelEditor::editFinished, this, &LivePen::measure);
    connect(&scores, &LiveScores::settingsChanged, this, &LivePen::measure);
    connect(&bands, &BandSet::arrived, this, [this] {
        // The first band is enough for the first brush.
        if (bands_.complete() || (!found_ && !worker_.busy())) {
            measure();
        }
    });
}

void LivePen::measure() {
    const std::vector<BandPtr> captured = LoadedPage{bands_.page(), bands_.bands()}.captured();
    if (captured.empty()) {
        return;
    }
    worker_.restart([this, captured, labels = editor_.finishedLabelling().labels,
                     settings = scores_.settings()](const Worker::Context& context) {
        const BandStack stack(captured, settings.regionOf(labels.size()));
        return [this, width = findPenWidth(stack, labels.within(stack.region()), context.job.silent())] {
            if (std::exchange(found_, width) != width) {
                emit changed();
            }
        };
    });
}

} // namespace npc::ui
