#include "ui/document/live_classifier.hpp"

#include "core/page/page.hpp"
#include "core/pipeline/growing_segmentation.hpp"

namespace npc::ui {
namespace {

/// Those that the forest or its score depend on.
auto forestSettingsOf(const ScoreSettings& settings) {
    return std::tie(settings.region, settings.largestSpeck, settings.specksByPen, settings.penWidth,
                    settings.pair);
}

} // namespace

/// One training and what has come of it. The inputs never change; the rest is the worker thread's.
struct LiveClassifier::Work {
    LoadedPage loaded;
    LabelMap labels;
    ScoreSettings settings;

    LabelMap earlier;
    std::optional<GrowingSegmentation> growing{};
    std::optional<std::optional<HeldOut>> heldOut{};
};

LiveClassifier::LiveClassifier(const BandSet& bands, const LabelEditor& editor, const LiveScores& scores)
    : bands_(bands), editor_(editor), scores_(scores) {
    connect(&editor, &LabelEditor::editFinished, this, &LiveClassifier::retrain);
    connect(&scores, &LiveScores::settingsChanged, this, &LiveClassifier::retrain);
    connect(&bands, &BandSet::listChanged, this, &LiveClassifier::retrain);
    connect(&bands, &BandSet::arrived, this, &LiveClassifier::retrain);
}

void LiveClassifier::setVisibleArea(cv::Rect onPage) {
    if (std::exchange(visible_, onPage) != onPage && work_) {
        lastEdit_.reset();
        run();
    }
}

void LiveClassifier::retrain() {
    const LoadedPage loaded{bands_.page(), bands_.bands()};
    const ScoreSettings& settings = scores_.settings();
    const LabelMap labels = editor_.finishedLabelling().labels;
    if (!settings.allBands || loaded.captured().empty() ||
        labels.within(settings.regionOf(labels.size())).classes().size() < 2) {
        worker_.cancel();
        if (std::exchange(work_, nullptr)) {
            found_.reset();
            segmentation_ = {};
            heldOut_.reset();
            emit changed();
        }
        return;
    }
    const LabelEdit edit = work_ ? work_->labels.editTo(labels) : LabelEdit();
    if (work_ && edit.empty() && work_->loaded.captured() == loaded.captured() &&
        forestSettingsOf(work_->settings) == forestSettingsOf(settings)) {
        return;
    }
    lastEdit_ = edit.empty() ? std::nullopt
                             : std::optional(labels.grid().rect(edit[edit.size() / 2].index).tl() +
                                             cv::Point(tileSide, tileSide) / 2);
    work_ =
        std::make_shared<Work>(Work{loaded, labels, settings, found_ ? *found_ : LabelMap(labels.size())});
    worker_.cancel();
    run();
}

void LiveClassifier::run() {
    const bool trained = work_ == trainedWork_.lock();
    const Worker::Task task =
        [this, work = work_, visible = visible_ & work_->settings.regionOf(work_->labels.size()),
         focus = lastEdit_.value_or((visible_.tl() + visible_.br()) / 2)](const Worker::Context& context) {
            if (!work->growing) {
                work->growing.emplace(
                    Classifier(work->loaded.captured(), work->labels, work->settings, context.job.silent()),
                    work->earlier);
                work->earlier = {};
            }
            GrowingSegmentation& growing = *work->growing;
            const auto show = [&] {
                context.post([this, work, found = std::make_shared<const LabelMap>(growing.found()),
                              sketched = growing.isSketched(visible),
                              segmentation = growing.rule().segmentation(), heldOut = work->heldOut] {
                    trainedWork_ = work;
                    found_ = found;
                    sketched_ = sketched;
                    segmentation_ = segmentation;
                    heldOut_ = heldOut.value_or(heldOut_);
                    emit changed();
                });
            };
            const auto score = [&] {
                if (!work->heldOut) {
                    work->heldOut = growing.rule().heldOut(work->settings.pair, context.job.silent());
                    show();
                }
            };
            show();
            // Behind a sketch the exact tiles may take a minute, which the score should not wait for.
            if (growing.sketch(visible, context.job)) {
                show();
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
