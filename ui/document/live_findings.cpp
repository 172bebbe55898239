#include "ui/document/live_findings.hpp"

#include "core/inspect/segmentation_change.hpp"
#include "core/pipeline/page_cleaning.hpp"
#include "ui/document/document.hpp"

namespace npc::ui {

LiveFindings::LiveFindings(Document& document) : document_(document) {
    connect(&document, &Document::pageReplaced, this, &LiveFindings::forget);
    connect(&document, &Document::historySwapped, this, [this] { baseline_.reset(); });
    connect(&document, &Document::edited, this, [this] {
        // After an undo, the steps since the baseline are no longer the last ones.
        if (baseline_ && document_.history().canRedo()) {
            baseline_.reset();
        }
    });
    const auto startAnew = [this] {
        forget();
        emit changed();
        check();
    };
    connect(&document.bands(), &BandSet::listChanged, this, startAnew, Qt::QueuedConnection);
    connect(&document, &Document::laterChanged, this, startAnew);
    connect(&document, &Document::pageReplaced, this, &LiveFindings::changed);
    connect(&document, &Document::dismissedChanged, this, &LiveFindings::changed);
    connect(&document.editor(), &LabelEditor::labelsChanged, &worker_, &Worker::cancel);
    connect(&document.editor(), &LabelEditor::editFinished, this, &LiveFindings::check);
    connect(&document.editor(), &LabelEditor::classesChanged, this, &LiveFindings::check);
    connect(&document, &Document::figuresChanged, this, &LiveFindings::check);
    connect(&document.classifier(), &LiveClassifier::changed, this, &LiveFindings::check);
}

std::optional<Inspection> LiveFindings::open() const {
    if (!inspection_) {
        const Inspection aligned = alignmentFindingsOf(document_.bands().page(), document_.later());
        return aligned.findings.empty() ? std::nullopt
                                        : std::optional(aligned.without(document_.dismissed()));
    }
    // A mark leaves the list as soon as it is decided, and not only after the next check.
    Inspection open = inspection_->without(document_.dismissed());
    std::erase_if(open.findings, [this](const Finding& finding) {
        return finding.mark && finding.mark->isDecidedIn(document_.editor().retouches());
    });
    return open;
}

void LiveFindings::includeCleaningOf(ClassId id) {
    included_ = id;
    check();
}

LiveFindings::Subject LiveFindings::subjectNow() const {
    const Labelling& labelling = document_.editor().labelling();
    return {{document_.bands().bands(), labelling.labels, document_.method(), document_.ruleSource()},
            labelling,
            included_ != noClass ? included_
            : document_.view().showsCleaning() && document_.learntClasses().size() > 2
                ? document_.removedClass()
                : noClass};
}

bool LiveFindings::hasSegmentation() const {
    return document_.bands().complete() && document_.shownSegmentation();
}

void LiveFindings::forget() {
    worker_.cancel();
    checked_.reset();
    checking_.reset();
    baseline_.reset();
    if (std::exchange(inspection_, std::nullopt)) {
        emit changed();
    }
}

void LiveFindings::check() {
    if (document_.editor().inStroke()) {
        return;
    }
    if (!hasSegmentation()) {
        forget();
        return;
    }
    const Subject subject = subjectNow();
    if (subject == checking_ && (worker_.busy() || subject == checked_)) {
        return;
    }
    worker_.cancel();
    emit changed();
    // The rule is not learnt a second time here. The classifier says when it has it.
    if (document_.usesClassifier() && !document_.classifier().currentRule()) {
        return;
    }
    checking_ = subject;
    worker_.queue([this, subject, makePipeline = document_.pipelineMaker()](const Worker::Context& context) {
        Pipeline pipeline = makePipeline(context.job);
        const Segmentation direct =
            pipeline.rule().segmentation(pipeline.bands(pipeline.ruleInputs()), pipeline.method().region);
        context.post(
            [this, subject, sample = sampleOfSegmentation(direct, pipeline.region(), context.job.silent())] {
                compareWithBaseline(sample, subject.inputs);
            });
        return [this, subject, inspection = inspectionWithCleaning(pipeline, subject.removed)] {
            checked_ = subject;
            inspection_ = inspection;
            emit changed();
        };
    });
}

void LiveFindings::compareWithBaseline(const cv::Mat1b& sample, const Inputs& inputs) {
    // A quick hand paints a few strokes between two checks.
    constexpr int mostSteps = 3;
    const int step = document_.history().index();
    const std::optional<Baseline> before = std::exchange(baseline_, Baseline{sample, inputs, step});
    if (before && before->inputs.method == inputs.method && before->inputs.bands == inputs.bands &&
        before->inputs.labels != inputs.labels && step > before->step && step - before->step <= mostSteps) {
        if (const auto share = largeChange(before->sample, sample)) {
            emit pageChangedMuch(*share, step - before->step);
        }
    }
}

} // namespace npc::ui
