#include "ui/document/live_comparison.hpp"

#include "core/pipeline/comparison_sheet.hpp"
#include "ui/document/document.hpp"
#include "ui/support/qt_text.hpp"

namespace npc::ui {

LiveComparison::LiveComparison(Document& document) : document_(document) {
    connect(&document, &Document::pageReplaced, this, &LiveComparison::refresh);
    connect(&document, &Document::laterChanged, this, &LiveComparison::refresh);
    connect(&document, &Document::choicesChanged, this, &LiveComparison::refresh);
    connect(&document.bands(), &BandSet::arrived, this, &LiveComparison::refresh);
    connect(&document.editor(), &LabelEditor::editFinished, this, &LiveComparison::refresh);
    connect(&document.editor(), &LabelEditor::classesChanged, this, &LiveComparison::refresh);
    connect(&worker_, &Worker::failed, this, [this](const QString& message) {
        sheet_.reset();
        problem_ = sentence(message);
        emit changed();
    });
}

void LiveComparison::refresh() {
    std::optional<Subject> subject;
    if (document_.later() && document_.bands().complete()) {
        Method method = document_.method();
        method.band.clear();
        subject = {{document_.bands().bands(), document_.editor().finishedLabelling().labels, method},
                   *document_.later(),
                   document_.editor().classes(),
                   document_.changeNotes()};
    }
    if (subject == asked_) {
        return;
    }
    const bool isSameCapture =
        subject && asked_ && subject->later == asked_->later && subject->inputs.bands == asked_->inputs.bands;
    scores_ = isSameCapture && subject->inputs == asked_->inputs ? scores_ : nullptr;
    asked_ = subject;
    problem_.clear();
    if (!isSameCapture) {
        worker_.cancel();
        sheet_.reset();
        warnings_.clear();
    }
    if (subject) {
        // The map takes longest and does not depend on the strokes, so a stroke does not cancel it.
        worker_.queue([this, subject, known = scores_,
                       makePipeline = document_.pipelineMaker()](const Worker::Context& context) {
            Pipeline pipeline = makePipeline(context.job);
            const Scores scores =
                known ? known : std::make_shared<const std::vector<ScoreChange>>(scoreChangesOf(pipeline));
            return [this, subject, scores, sheet = std::make_shared<const ComparisonSheet>(pipeline, *scores),
                    warnings = toQt(comparisonOf(pipeline)->warnings)] {
                scores_ = subject == asked_ ? scores : scores_;
                sheet_ = sheet;
                warnings_ = warnings;
                emit changed();
            };
        });
    }
    emit changed();
}

} // namespace npc::ui
