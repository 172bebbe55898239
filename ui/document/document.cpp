#include "ui/document/document.hpp"

#include <QDateTime>

namespace npc::ui {
namespace {

class Step : public QUndoCommand {
public:
    Step(const QString& name, std::function<void()> back, std::function<void()> forth)
        : QUndoCommand(name), back_(std::move(back)), forth_(std::move(forth)) {}

    void undo() override { back_(); }
    void redo() override { forth_(); }

private:
    std::function<void()> back_;
    std::function<void()> forth_;
};

/// Carries what is kept by name over to the bands' new names.
ViewState renamed(ViewState view, const PageSource& before, const PageSource& after) {
    const ViewState old = view;
    view.band = after.bands.front().name;
    view.levels.clear();
    std::map<std::string, std::string> newNames;
    for (const BandSource& band : after.bands) {
        const auto same = std::ranges::find_if(before.bands, [&](const BandSource& one) {
            return one.sameStoredPixelsAs(band) ||
                   (one.derivation && (one.name == band.name || one.samePixelsAs(band)));
        });
        if (same == before.bands.end()) {
            continue;
        }
        newNames[same->name] = band.name;
        if (same->samePixelsAs(band) && old.levels.contains(same->name)) {
            view.levels[band.name] = old.levelsOf(same->name);
        }
    }
    view.band = newNames.contains(old.band) ? newNames[old.band] : view.band;
    view.compared = newNames[old.compared];
    if (view.falseColour) {
        std::ranges::for_each(*view.falseColour, [&](std::string& name) { name = newNames[name]; });
        if (std::ranges::any_of(*view.falseColour, &std::string::empty)) {
            view.falseColour.reset();
        }
    }
    return view;
}

} // namespace

template <typename Value, typename Apply>
void Document::record(const QString& name, const Value& before, const Value& after, const Apply& apply) {
    editor_.endStroke();
    history_.push(new Step(name, [apply, before] { apply(before); }, [apply, after] { apply(after); }));
}

Document::Document(PageSource page, const Project& project)
    : bands_(std::move(page), project.view.band), editor_(project.labelling, history_),
      scores_(bands_, editor_, project.settings), classifier_(bands_, editor_, scores_),
      pen_(bands_, editor_, scores_), view_(project.view), camera_(project.camera), details_(project.details),
      snapshots_(project.snapshots), autosave_(*this) {
    view_.band = bands_.source(shownBand()).name;
    connect(&scores_, &LiveScores::changed, this, &Document::followBest);
    connect(&editor_, &LabelEditor::editFinished, this, &Document::followBest);
    // A new class must not inherit the hiding of a deleted one with its id.
    connect(&editor_, &LabelEditor::classesChanged, this, [this] {
        changeView([this](ViewState& state) {
            std::erase_if(state.overlay.hidden,
                          [this](ClassId id) { return editor_.classes().find(id) == nullptr; });
            if (editor_.classes().find(state.overlay.isolated) == nullptr) {
                state.overlay.isolated = editor_.activeClass();
            }
        });
    });
}

void Document::undo() {
    editor_.endStroke();
    history_.undo();
}

void Document::redo() {
    editor_.endStroke();
    history_.redo();
}

void Document::changeBands(const QString& name, const PageSource& page, const std::vector<BandPtr>& atHand) {
    // The pixels serve the first time only: the history must not keep bands alive.
    record(name, bands_.page(), page,
           [this, once = std::make_shared<std::vector<BandPtr>>(atHand)](const PageSource& next) {
               view_ = renamed(view_, bands_.page(), next);
               bands_.setPage(next, std::exchange(*once, {}));
               emit viewChanged();
           });
}

void Document::changeSettings(const std::function<void(ScoreSettings&)>& change) {
    ScoreSettings settings = scores_.settings();
    change(settings);
    scores_.setSettings(settings);
}

void Document::changeRegion(const std::optional<cv::Rect>& region) {
    if (region != scores_.settings().region) {
        record(tr("Region of Interest"), scores_.settings().region, region,
               [this](const std::optional<cv::Rect>& next) {
                   changeSettings([&](ScoreSettings& settings) { settings.region = next; });
               });
    }
}

void Document::changeDetails(const ObjectDetails& details) {
    if (details != details_) {
        record(tr("Change Details"), details_, details,
               [this](const ObjectDetails& next) { details_ = next; });
    }
}

void Document::takeSnapshot(const QString& name) {
    int id = 1;
    while (std::ranges::count(snapshots_, id, &Snapshot::id) > 0) {
        ++id;
    }
    std::vector<Snapshot> more = snapshots_;
    more.push_back({id, (name.isEmpty() ? tr("Snapshot %1").arg(id) : name).toStdString(),
                    QDateTime::currentDateTimeUtc().toString(Qt::ISODate).toStdString(),
                    editor_.finishedLabelling()});
    record(tr("Take Snapshot"), snapshots_, more,
           [this](const std::vector<Snapshot>& next) { snapshots_ = next; });
}

void Document::deleteSnapshot(int row) {
    std::vector<Snapshot> fewer = snapshots_;
    fewer.erase(fewer.begin() + row);
    record(tr("Delete Snapshot"), snapshots_, fewer,
           [this](const std::vector<Snapshot>& next) { snapshots_ = next; });
}

void Document::returnToSnapshot(int row) {
    editor_.replace(tr("Return to Snapshot"), snapshots_.at(row).labelling);
}

Project Document::project() const {
    Project project;
    project.labelling = editor_.finishedLabelling();
    project.snapshots = snapshots_;
    project.settings = scores_.settings();
    project.view = view_;
    project.camera = camera_;
    project.details = details_;
    return project;
}

void Document::setCamera(const Camera& camera) {
    if (std::exchange(camera_, camera) != camera) {
        emit cameraChanged();
    }
}

void Document::changeView(const std::function<void(ViewState&)>& change) {
    ViewState next = view_;
    change(next);
    // The picture must not change under the pen.
    if (const auto best = scores_.analysis().bestBand(); best && next.followBest && !editor_.inStroke()) {
        next.band = bands_.source(*best).name;
    }
    if (next != view_) {
        view_ = std::move(next);
        emit viewChanged();
    }
}

Segmentation Document::shownSegmentation() const {
    if (scores_.settings().allBands) {
        return classifier_.segmentation();
    }
    const auto& score = scores_.score(shownBand());
    return score && score->npcAllClasses
               ? segmentByBand(bands_.band(shownBand()), *score, scores_.settings().unseen)
               : Segmentation();
}

void Document::chooseBand(int index) {
    changeView([&](ViewState& state) {
        state.band = bands_.source(index).name;
        state.followBest = false;
        state.falseColour.reset();
    });
}

void Document::followBest() {
    changeView([](ViewState&) {});
}

} // namespace npc::ui
