#include "ui/document/live_scores.hpp"

#include "core/analysis/advice.hpp"
#include "core/compare/page_statistics.hpp"
#include "ui/support/qt_text.hpp"

namespace npc::ui {

LiveScores::LiveScores(const BandSet& bands, const LabelEditor& editor, const ScoreSettings& settings)
    : bands_(bands), editor_(editor), settings_(settings) {
    figuresDue_.setSingleShot(true);
    figuresDue_.setInterval(40);
    connect(&figuresDue_, &QTimer::timeout, this, &LiveScores::figuresChanged);
    connect(this, &LiveScores::changed, this, [this] {
        if (!figuresDue_.isActive()) {
            figuresDue_.start();
        }
    });
    // The held-out figures wait for the pen to lift, and give way when it comes down again.
    studyDue_.setSingleShot(true);
    studyDue_.setInterval(30);
    connect(&studyDue_, &QTimer::timeout, this, &LiveScores::study);
    connect(&editor, &LabelEditor::editFinished, &studyDue_, qOverload<>(&QTimer::start));
    connect(&student_, &Worker::failed, this, &LiveScores::failed);
    connect(&worker_, &Worker::failed, this, &LiveScores::failed);
    connect(&bands, &BandSet::arrived, this, &LiveScores::rescore);
    connect(&bands, &BandSet::listChanged, this, &LiveScores::forget);
    connect(&editor, &LabelEditor::labelsChanged, this, &LiveScores::rescore);
    connect(&editor, &LabelEditor::classesChanged, this, [this] { setSettings(settings_); });
    setSettings(settings);
    forget();
}

void LiveScores::setSettings(const ScoreSettings& settings) {
    ScoreSettings valid = settings;
    const auto& pair = valid.pair;
    if (pair &&
        (editor_.classes().find(pair->first) == nullptr || editor_.classes().find(pair->second) == nullptr)) {
        valid.pair.reset();
    }
    if (std::exchange(settings_, valid) != valid) {
        rescore();
        emit settingsChanged();
    }
}

void LiveScores::forget() {
    worker_.cancel();
    statistics_.clear();
    analysis_ = std::make_shared<const Analysis>(
        analyse(std::vector<BandPtr>(bands_.count()), editor_.labels(), settings_));
    rescore();
}

void LiveScores::study() {
    if (worker_.busy() || editor_.inStroke()) {
        return;
    }
    student_.restart([this, live = analysis_, classes = editor_.classes(),
                      page = bands_.page()](const Worker::Context& context) {
        Analysis studied = *live;
        addPageStatistics(studied, page, context.job.silent());
        return [this, studied, advice = toQt(adviceOn(studied, classes, page.bands))] {
            statistics_ = studied.statistics;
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
    student_.cancel();
    worker_.queue([this, latest = latest_, bands = bands_.bands(), labels = editor_.labels(),
                   settings = settings_](const Worker::Context& context) {
        *latest = std::make_shared<const Analysis>(
            analyse(bands, labels, settings, latest->get(), context.job.silent()));
        return [this, analysis = *latest] {
            studyDue_.start();
            publish(*analysis);
        };
    });
}

} // namespace npc::ui
