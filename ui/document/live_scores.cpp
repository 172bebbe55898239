#include "ui/document/live_scores.hpp"

#include "core/analysis/advice.hpp"
#include "core/compare/page_statistics.hpp"
#include "ui/support/qt_text.hpp"

namespace npc::ui {

LiveScores::LiveScores(const BandSet& bands, const LabelEditor& editor, const Method& method)
    : bands_(bands), editor_(editor), method_(method) {
    // The held-out figures wait for the pen to lift, and give way when it comes down again.
    statisticsDue_.setSingleShot(true);
    statisticsDue_.setInterval(30);
    connect(&statisticsDue_, &QTimer::timeout, this, &LiveScores::workOutStatistics);
    connect(&editor, &LabelEditor::editFinished, &statisticsDue_, qOverload<>(&QTimer::start));
    connect(&bands.loader(), &Worker::busyChanged, &statisticsDue_, qOverload<>(&QTimer::start));
    connect(&statisticsWorker_, &Worker::failed, this, &LiveScores::failed);
    connect(&worker_, &Worker::failed, this, &LiveScores::failed);
    connect(&bands, &BandSet::arrived, this, &LiveScores::rescore);
    connect(&bands, &BandSet::listChanged, this, &LiveScores::forget);
    connect(&editor, &LabelEditor::labelsChanged, this, &LiveScores::rescore);
    connect(&editor, &LabelEditor::classesChanged, this, [this] { setMethod(method_); });
    setMethod(method);
    forget();
}

void LiveScores::setMethod(const Method& method) {
    Method valid = method;
    const auto& pair = valid.pair;
    if (pair &&
        (editor_.classes().find(pair->first) == nullptr || editor_.classes().find(pair->second) == nullptr)) {
        valid.pair.reset();
    }
    if (valid.reveal && editor_.classes().find(*valid.reveal) == nullptr) {
        valid.reveal.reset();
    }
    std::erase_if(valid.classKinds,
                  [&](const auto& kind) { return editor_.classes().find(kind.first) == nullptr; });
    const Inputs before = inputsNow();
    if (std::exchange(method_, valid) != valid) {
        if (inputsNow() != before) {
            rescore();
        }
        emit methodChanged();
    }
}

void LiveScores::startOver(const Method& method) {
    latest_ = std::make_shared<std::shared_ptr<const Analysis>>();
    advice_.clear();
    method_ = method;
    forget();
}

void LiveScores::forget() {
    worker_.cancel();
    statistics_.clear();
    studied_.reset();
    analysis_ = std::make_shared<const Analysis>(
        analyse(std::vector<BandPtr>(bands_.count()), editor_.labels(), method_));
    rescore();
}

void LiveScores::workOutStatistics() {
    // While bands arrive, each would start the work again.
    if (worker_.busy() || editor_.inStroke() || bands_.loader().busy() || statisticsCurrent()) {
        return;
    }
    statisticsWorker_.restart([this, live = analysis_, inputs = inputsNow(), classes = editor_.classes(),
                               page = bands_.page()](const Worker::Context& context) {
        Analysis studied = *live;
        addPageStatistics(studied, page, context.job.silent());
        return [this, studied, inputs, advice = toQt(adviceOn(studied, classes, page.bands))] {
            statistics_ = studied.statistics;
            studied_ = inputs;
            advice_ = advice;
            publish(studied);
        };
    });
}

void LiveScores::publish(Analysis analysis) {
    analysis.statistics = statistics_;
    analysis.rank();
    analysis_ = std::make_shared<const Analysis>(std::move(analysis));
    emit changed();
}

void LiveScores::rescore() {
    statisticsWorker_.cancel();
    worker_.queue([this, latest = latest_, bands = bands_.bands(), labels = editor_.labels(),
                   method = method_](const Worker::Context& context) {
        *latest = std::make_shared<const Analysis>(
            analyse(bands, labels, method, latest->get(), context.job.silent()));
        return [this, analysis = *latest] {
            statisticsDue_.start();
            publish(*analysis);
        };
    });
}

} // namespace npc::ui
