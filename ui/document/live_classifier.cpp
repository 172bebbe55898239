#include "ui/document/live_classifier.hpp"

#include "core/pipeline/growing_segmentation.hpp"
#include "ui/document/document.hpp"

namespace npc::ui {

/// One training and what has come of it. The inputs never change; the rest is the worker thread's.
struct LiveClassifier::Work {
    Inputs inputs;
    Document::PipelineMaker makePipeline;

    LabelMap earlier;
    Segmentation segmentation{};
    RuleSource::Applied rule{};
    std::string band{};
    std::optional<GrowingSegmentation> growing{};
    std::optional<std::optional<HeldOut>> heldOut{};
};

LiveClassifier::LiveClassifier(Document& document) : document_(document) {
    connect(&document, &Document::pageReplaced, this, &LiveClassifier::forget);
    connect(&document, &Document::ruleSourceChanged, this, &LiveClassifier::retrain);
    connect(&document.editor(), &LabelEditor::editFinished, this, &LiveClassifier::retrain);
    connect(&document.scores(), &LiveScores::methodChanged, this, &LiveClassifier::retrain);
    connect(&document.bands(), &BandSet::listChanged, this, &LiveClassifier::retrain);
    connect(&document.bands(), &BandSet::arrived, this, &LiveClassifier::retrain);
}

void LiveClassifier::setVisibleArea(cv::Rect onPage) {
    if (std::exchange(visible_, onPage) != onPage && work_) {
        lastEdit_.reset();
        run();
    }
}

Inputs LiveClassifier::inputsNow() const {
    Inputs inputs =
        Inputs::ofForest(document_.bands().captured(), document_.editor().labels(), document_.method());
    inputs.ruleSource = document_.ruleSource();
    return inputs;
}

std::optional<RuleSource::Applied> LiveClassifier::currentRule() const {
    return work_ && work_ == trainedWork_.lock() && work_->inputs == inputsNow() ? rule_ : std::nullopt;
}

void LiveClassifier::forget() {
    worker_.cancel();
    if (std::exchange(work_, nullptr)) {
        found_.reset();
        segmentation_ = {};
        rule_.reset();
        bandOfBook_.clear();
        heldOut_.reset();
        scored_.reset();
        emit changed();
    }
}

void LiveClassifier::retrain() {
    Inputs inputs = inputsNow();
    inputs.labels = document_.editor().finishedLabelling().labels;
    const LabelMap& labels = inputs.labels;
    const bool learnsAlone =
        inputs.method.allBands && labels.within(inputs.method.regionOf(labels.size())).classes().size() >= 2;
    if ((!inputs.ruleSource && !learnsAlone) || !document_.bands().complete()) {
        forget();
        return;
    }
    if (work_ && work_->inputs == inputs) {
        return;
    }
    const LabelEdit edit = work_ ? work_->inputs.labels.editTo(labels) : LabelEdit();
    lastEdit_ = edit.empty() ? std::nullopt
                             : std::optional(labels.grid().rect(edit[edit.size() / 2].index).tl() +
                                             cv::Point(tileSide, tileSide) / 2);
    work_ = std::make_shared<Work>(
        Work{inputs, document_.pipelineMaker(), found_ ? *found_ : LabelMap(labels.size())});
    worker_.cancel();
    run();
}

void LiveClassifier::run() {
    const bool trained = work_ == trainedWork_.lock();
    const Worker::Task task =
        [this, work = work_, visible = visible_ & work_->inputs.method.regionOf(work_->inputs.labels.size()),
         focus = lastEdit_.value_or((visible_.tl() + visible_.br()) / 2)](const Worker::Context& context) {
            Pipeline pipeline = work->makePipeline(context.job);
            if (!work->growing) {
                work->segmentation = pipeline.unretouched();
                work->rule = {pipeline.rule(), pipeline.ruleInputs()};
                work->growing.emplace(
                    work->segmentation,
                    pipeline.rule().sketch(pipeline.bands(pipeline.ruleInputs()), pipeline.method().region),
                    std::exchange(work->earlier, {}));
            }
            GrowingSegmentation& growing = *work->growing;
            // The exact tiles of several screenfuls take many seconds, which the scores should not wait for.
            const bool vast = pixelCount(visible.size()) > 16'000'000;
            const auto show = [&] {
                context.post([this, work, vast, found = std::make_shared<const LabelMap>(growing.found()),
                              sketched = growing.isSketched(visible), covered = growing.covers(visible),
                              heldOut = work->heldOut, band = work->band] {
                    bandOfBook_ = band;
                    trainedWork_ = work;
                    found_ = found;
                    sketched_ = sketched;
                    covered_ = covered;
                    pictured_ = covered && (vast || !sketched);
                    segmentation_ = work->segmentation;
                    rule_ = work->rule;
                    if (heldOut) {
                        heldOut_ = *heldOut;
                        scored_ = work->inputs;
                    }
                    emit changed();
                });
            };
            const auto score = [&] {
                if (!work->heldOut) {
                    work->heldOut = pipeline.forestScore();
                    show();
                }
            };
            show();
            if (work->band.empty() && work->inputs.ruleSource && !pipeline.canScore()) {
                const PageSource& page = pipeline.page().source;
                work->band = page.bands[work->inputs.ruleSource->bandFor(page, context.job.silent())].name;
            }
            if (growing.sketch(visible, context.job)) {
                show();
            }
            if (vast) {
                score();
            }
            growing.fill(visible, focus, context.job, show);
            score();
            return Worker::Result();
        };
    // A move of the view drops the tiles that were waiting, but must not throw a training away.
    trained ? worker_.restart(task) : worker_.queue(task);
}

} // namespace npc::ui
