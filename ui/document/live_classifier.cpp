#include "ui/document/live_classifier.hpp"

#include "core/separate/all_bands.hpp"

#include <set>

namespace npc::ui {

/// One training and what has come of it. The inputs never change; the rest is the worker thread's.
struct LiveClassifier::Work {
    LoadedPage loaded;
    LabelMap labels;
    ScoreSettings settings;

    LabelMap found;
    std::optional<AllBands> rule{};
    std::set<int> doneTiles{};
    std::optional<std::optional<HeldOut>> heldOut{};

    /// Classifies tiles a few at a time, nearest to `focus` first, and shows each lot.
    void fill(cv::Rect visible, cv::Point focus, const Job& job, const std::function<void()>& show) {
        const TileGrid& grid = labels.grid();
        std::vector<int> tiles = grid.touching(visible & settings.regionOf(labels.size()));
        std::erase_if(tiles, [this](int tile) { return doneTiles.contains(tile); });
        std::ranges::stable_sort(tiles, {}, [&](int tile) {
            return cv::norm((grid.rect(tile).tl() + grid.rect(tile).br()) / 2 - focus);
        });
        const std::size_t lot = 3 * static_cast<std::size_t>(coreCount());
        for (std::size_t first = 0; first < tiles.size(); first += lot) {
            job.report(static_cast<double>(first) / static_cast<double>(tiles.size()));
            std::vector<LabelTile> made(std::min(lot, tiles.size() - first));
            parallelFor(static_cast<int>(made.size()), job.silent(), [&](int i) {
                made[i] = encodeTile(rule->segmentation(grid.rect(tiles[first + i])));
            });
            for (std::size_t i = 0; i < made.size(); ++i) {
                found.setTile(tiles[first + i], made[i]);
                doneTiles.insert(tiles[first + i]);
            }
            show();
        }
    }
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
        work_->settings.region == settings.region && work_->settings.largestSpeck == settings.largestSpeck) {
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
        [this, work = work_, visible = visible_,
         focus = lastEdit_.value_or((visible_.tl() + visible_.br()) / 2)](const Worker::Context& context) {
            if (!work->rule) {
                work->rule.emplace(work->loaded, work->labels, work->settings, context.job.silent());
            }
            const auto show = [&] {
                context.post([this, work, found = std::make_shared<const LabelMap>(work->found),
                              segmentation = work->rule->segmentation] {
                    trainedWork_ = work;
                    found_ = found;
                    segmentation_ = segmentation;
                    emit changed();
                });
            };
            show();
            work->fill(visible, focus, context.job, show);
            if (!work->heldOut) {
                work->heldOut = work->rule->classifier.heldOut(context.job.silent());
            }
            return [this, heldOut = *work->heldOut] {
                heldOut_ = heldOut;
                emit changed();
            };
        };
    // A move of the view drops the tiles that were waiting, but must not throw a training away.
    trained ? worker_.restart(task) : worker_.queue(task);
}

} // namespace npc::ui
