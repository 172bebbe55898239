#include "ui/document/live_scores.hpp"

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
    analysis_ = std::make_shared<const Analysis>(
        analyse(std::vector<BandPtr>(bands_.count()), editor_.labels(), settings_));
    rescore();
}

void LiveScores::rescore() {
    worker_.queue([this, latest = latest_, bands = bands_.bands(), labels = editor_.labels(),
                   settings = settings_](const Worker::Context& context) {
        *latest = std::make_shared<const Analysis>(
            analyse(bands, labels, settings, latest->get(), context.job.silent()));
        return [this, analysis = *latest] {
            analysis_ = analysis;
            emit changed();
        };
    });
}

} // namespace npc::ui
