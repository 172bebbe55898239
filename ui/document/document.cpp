#include "ui/document/document.hpp"

#include "core/analysis/warnings.hpp"
#include "core/bands/band_titles.hpp"
#include "core/pipeline/page_cleaning.hpp"
#include "core/pipeline/pictures.hpp"
#include "core/pipeline/result_cache.hpp"
#include "ui/support/qt_text.hpp"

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

/// The new name of each band that stays.
std::map<std::string, std::string> newNamesOf(const PageSource& before, const PageSource& after) {
    std::map<std::string, std::string> names;
    for (const BandSource& band : after.bands) {
        const auto same = std::ranges::find_if(before.bands, [&](const BandSource& one) {
            return one.sameStoredPixelsAs(band) ||
                   (one.derivation && (one.name == band.name || one.samePixelsAs(band)));
        });
        if (same != before.bands.end()) {
            names[same->name] = band.name;
        }
    }
    return names;
}

} // namespace

template <typename Value, typename Apply>
void Document::record(const QString& name, const Value& before, const Value& after, const Apply& apply) {
    editor_.endStroke();
    history_->push(new Step(name, [apply, before] { apply(before); }, [apply, after] { apply(after); }));
}

Document::Document(BandSet& bands, const Project& project)
    : bands_(bands), editor_(project.labelling, *history_), scores_(bands_, editor_, project.method),
      classifier_(*this), pen_(bands_, editor_, scores_), findings_(*this), comparison_(*this),
      measures_(*this), picture_(*this), autosave_(*this) {
    takeView(project);
    connect(history_.get(), &QUndoStack::indexChanged, this, &Document::edited);
    connect(this, &Document::viewChanged, &Worker::makeWay);
    connect(this, &Document::cameraChanged, &Worker::makeWay);
    connect(&editor_, &LabelEditor::labelsChanged, &Worker::makeWay);
    connect(&choices_, &AfterFrame::due, this, &Document::choicesChanged);
    connect(&choices_, &AfterFrame::due, &figures_, &AfterFrame::announce);
    connect(&figures_, &AfterFrame::due, this, &Document::figuresChanged);
    connect(this, &Document::viewChanged, &choices_, &AfterFrame::request);
    connect(&scores_, &LiveScores::methodChanged, &choices_, &AfterFrame::request);
    connect(&scores_, &LiveScores::changed, &figures_, &AfterFrame::request);
    connect(&scores_, &LiveScores::changed, this, &Document::showChosenBand);
    connect(&scores_, &LiveScores::methodChanged, this, &Document::showChosenBand);
    connect(&editor_, &LabelEditor::editFinished, this, &Document::showChosenBand);
    connect(&classifier_, &LiveClassifier::changed, this, &Document::showChosenBand);
    const auto giveWayToPicture = [this] {
        scores_.statisticsWorker().setHeld(classifier_.isAwaited());
        pen_.worker().setHeld(classifier_.isAwaited());
        findings_.worker().setHeld(classifier_.isAwaited());
    };
    connect(&pen_, &LivePen::changed, this, &Document::classKindsChanged);
    connect(&classifier_, &LiveClassifier::changed, this, &Document::classKindsChanged);
    connect(&classifier_, &LiveClassifier::changed, this, giveWayToPicture);
    connect(&classifier_.worker(), &Worker::busyChanged, this, giveWayToPicture);
    connect(&editor_, &LabelEditor::aboutToLoseWork, this,
            [this](const QString& change) { takeSnapshot(tr("Before “%1”").arg(change), true); });
    // A new class must not inherit the hiding of a deleted one with its id.
    connect(&editor_, &LabelEditor::classesChanged, this, [this] {
        changeView([this](ViewState& state) {
            std::erase_if(state.overlay.hidden,
                          [this](ClassId id) { return editor_.classes().find(id) == nullptr; });
            state.removed = editor_.classes().find(state.removed) != nullptr ? state.removed : noClass;
            if (editor_.classes().find(state.overlay.isolated) == nullptr) {
                state.overlay.isolated = editor_.activeClass();
            }
        });
    });
}

Document::~Document() {
    // An undo stack signals as it is destroyed, which is after the parts that listen.
    disconnect(history_.get(), nullptr, this, nullptr);
}

void Document::takeView(const Project& project) {
    view_ = project.view;
    overlayBeforeResult_ = {};
    cache_ = std::make_shared<ResultCache>();
    view_.band = bands_.source(bands_.indexOf(method().band).value_or(shownBand())).name;
    camera_ = project.camera;
    details_ = project.details;
    dismissed_ = project.dismissed;
    pins_ = project.pins;
    later_ = project.later;
    changeNotes_ = project.changeNotes;
    view_.look = view_.showsComparison() && !later_ ? Look::Band : view_.look;
    snapshots_ = project.snapshots;
}

void Document::replacePage(BandSet& bands, const Project& project) {
    ruleProvider_ = {};
    autosave_.letGo();
    bands_.loader().cancel();
    {
        // Nobody may look while some parts are of one page and some of the other.
        const std::array quiet{QSignalBlocker(history_.get()), QSignalBlocker(&bands_),
                               QSignalBlocker(&editor_), QSignalBlocker(&scores_)};
        history_->clear();
        bands_.takeOver(bands);
        editor_.startOver(project.labelling);
        scores_.startOver(project.method);
        takeView(project);
    }
    emit pageReplaced();
    pen_.forget();
    emit editor_.classesChanged();
    emit editor_.activeClassChanged();
    emit scores_.methodChanged();
    emit viewChanged();
    emit cameraChanged();
    choices_.announce();
    bands_.announce();
}

std::unique_ptr<QUndoStack> Document::swapHistory(std::unique_ptr<QUndoStack> other) {
    disconnect(history_.get(), nullptr, this, nullptr);
    history_.swap(other);
    editor_.setHistory(*history_);
    connect(history_.get(), &QUndoStack::indexChanged, this, &Document::edited);
    emit historySwapped();
    return other;
}

Document::PipelineMaker Document::pipelineMaker() const {
    Method chosen = method();
    const Page page{bands_.page(), bands_.bands(), editor_.finishedLabelling()};
    const RuleSourcePtr source = ruleSource();
    if (!source && !obstacleToScoring(page.labelling, chosen, "").empty()) {
        // Without scores no band is the best, but the one on view can still be exported.
        chosen.band = view_.band;
    }
    Project compared;
    compared.later = later_;
    compared.changeNotes = changeNotes_;
    return [page, chosen, source, compared, cache = cache_, live = scores_.analysis(),
            rule = classifier_.currentRule(), found = classifier_.segmentation()](const Job& job) {
        Pipeline pipeline(page, chosen, Pipeline::Observer::cancelledBy(job));
        pipeline.startFrom(live);
        pipeline.learnFrom(source);
        pipeline.shareCache(cache);
        pipeline.compareAsIn(compared);
        if (rule) {
            pipeline.adopt(rule->rule, rule->inputs, found);
        }
        return pipeline;
    };
}

void Document::setRuleProvider(std::function<RuleSourcePtr()> provider) {
    ruleProvider_ = std::move(provider);
    emit ruleSourceChanged();
}

std::vector<ClassId> Document::learntClasses() const {
    const RuleSourcePtr source = ruleSource();
    return source ? source->classes() : editor_.labels().classes();
}

ClassId Document::removedClass() const {
    return chosenForRemoval(view_, editor_.classes(), learntClasses());
}

void Document::undo() {
    editor_.endStroke();
    history_->undo();
}

void Document::redo() {
    editor_.endStroke();
    history_->redo();
}

void Document::changeBands(const QString& name, const PageSource& page, const std::vector<BandPtr>& atHand) {
    // The pixels serve the first time only: the history must not keep bands alive.
    record(name, bands_.page(), page,
           [this, once = std::make_shared<std::vector<BandPtr>>(atHand)](const PageSource& next) {
               std::map<std::string, std::string> names = newNamesOf(bands_.page(), next);
               // Display levels are of the old values.
               std::erase_if(view_.levels, [&](const auto& entry) {
                   const auto old = bands_.indexOf(entry.first);
                   return !old || std::ranges::none_of(next.bands, [&](const BandSource& band) {
                       return bands_.source(*old).samePixelsAs(band);
                   });
               });
               view_.rename(names);
               view_.look = offersLook(next, view_.look, later_.has_value()) ? view_.look : Look::Band;
               view_.band = view_.band.empty() ? next.bands.front().name : view_.band;
               bands_.setPage(next, std::exchange(*once, {}));
               changeMethod([&](Method& method) { method.band = names[method.band]; });
               emit viewChanged();
               // At once, since the panels refer to bands by their places.
               choices_.announce();
           });
}

void Document::changeMethod(const std::function<void(Method&)>& change) {
    Method method = scores_.method();
    change(method);
    scores_.setMethod(method);
}

void Document::changeRegion(const std::optional<cv::Rect>& region) {
    if (region != scores_.method().region) {
        record(tr("Region of Interest"), scores_.method().region, region,
               [this](const std::optional<cv::Rect>& next) {
                   changeMethod([&](Method& method) { method.region = next; });
               });
    }
}

void Document::changeDetails(const ObjectDetails& details) {
    if (details != details_) {
        record(tr("Change Details"), details_, details,
               [this](const ObjectDetails& next) { details_ = next; });
    }
}

void Document::changeDismissed(const QString& name, const std::vector<Dismissal>& dismissed) {
    record(name, dismissed_, dismissed, [this](const std::vector<Dismissal>& next) {
        dismissed_ = next;
        emit dismissedChanged();
    });
}

void Document::changeLater(const QString& name, const std::optional<LaterCapture>& capture) {
    Project next = project();
    next.setLater(capture);
    record(name, std::pair(later_, changeNotes_), std::pair(next.later, next.changeNotes),
           [this](const auto& state) {
               std::tie(later_, changeNotes_) = state;
               if (!offers(view_.look)) {
                   chooseLook(offers(Look::OwnColours) ? Look::OwnColours : Look::Band);
               }
               emit laterChanged();
               choices_.request();
           });
}

void Document::noteChanges(const QString& name, const std::vector<ChangeNote>& notes) {
    record(name, changeNotes_, notes, [this](const std::vector<ChangeNote>& next) {
        changeNotes_ = next;
        emit laterChanged();
    });
}

void Document::changePins(const QString& name, const std::vector<cv::Point>& pins) {
    record(name, pins_, pins, [this](const std::vector<cv::Point>& next) {
        pins_ = next;
        emit pinsChanged();
    });
}

void Document::changeScale(const std::optional<Scale>& scale) {
    record(tr("Set the Scale"), method().scale, scale, [this](const std::optional<Scale>& next) {
        changeMethod([&](Method& method) { method.scale = next; });
    });
}

PageSource Document::scaledPage() const {
    PageSource page = bands_.page();
    page.scale = method().scale;
    return page;
}

bool Document::offers(Look look) const {
    return offersLook(bands_.page(), look, later_.has_value());
}

ClassKinds Document::classKinds() const {
    // A book's rule has seen the strokes of the other pages too.
    const auto applied = ruleSource() ? classifier_.currentRule() : std::nullopt;
    const ForestRule* forest = applied ? applied->rule.forest.get() : nullptr;
    return forest != nullptr ? kindsOf(forest->classes, forest->writing) : pen_.kinds();
}

void Document::takeSnapshot(const QString& name, bool automatic) {
    constexpr int mostAutomatic = 8;
    int id = 1;
    while (std::ranges::count(snapshots_, id, &Snapshot::id) > 0) {
        ++id;
    }
    std::vector<Snapshot> more = snapshots_;
    more.push_back({id, (name.isEmpty() ? tr("Snapshot %1").arg(id) : name).toStdString(),
                    QDateTime::currentDateTimeUtc().toString(Qt::ISODate).toStdString(),
                    editor_.finishedLabelling(), automatic});
    if (std::ranges::count(more, true, &Snapshot::automatic) > mostAutomatic) {
        more.erase(std::ranges::find(more, true, &Snapshot::automatic));
    }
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
    // A copy, since the snapshot that is taken first may push this one out.
    editor_.replaceWithCare(tr("Return to Snapshot"), Labelling(snapshots_.at(row).labelling));
}

Project Document::project() const {
    Project project;
    project.labelling = editor_.finishedLabelling();
    project.snapshots = snapshots_;
    project.method = scores_.method();
    project.view = view_;
    project.camera = camera_;
    project.details = details_;
    project.dismissed = dismissed_;
    project.pins = pins_;
    project.later = later_;
    project.changeNotes = changeNotes_;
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
    const auto ownBest = scores_.analysis().bestBand();
    if (const auto best = ownBest ? ownBest : bands_.indexOf(classifier_.bandOfBook());
        best && method().band.empty() && !editor_.inStroke()) {
        next.band = bands_.source(*best).name;
    } else if (bands_.indexOf(method().band)) {
        next.band = method().band;
    }
    if (next != view_) {
        view_ = std::move(next);
        emit viewChanged();
    }
}

Segmentation Document::shownSegmentation() const {
    const auto& score = scores_.score(shownBand());
    const Segmentation found = usesClassifier() ? classifier_.segmentation()
                               : score && score->npcAllClasses
                                   ? segmentByBand(bands_.band(shownBand()), *score, method().unseen)
                                   : Segmentation();
    return found ? retouched(found, editor_.retouches()) : found;
}

void Document::chooseBand(int index) {
    changeMethod([&](Method& method) { method.band = bands_.source(index).name; });
    changeView([](ViewState& state) {
        state.falseColour.reset();
        state.chequered.reset();
        state.look = state.showsResult() ? state.look : Look::Band;
    });
}

void Document::chooseLook(Look look) {
    if (look == Look::Cleaned || look == Look::Removed) {
        changeMethod([](Method& method) { method.allBands = true; });
    }
    changeView([this, look](ViewState& state) {
        const bool showedResult = state.showsResult();
        state.look = look;
        state.falseColour.reset();
        state.chequered.reset();
        if (state.showsResult()) {
            overlayBeforeResult_ = showedResult ? overlayBeforeResult_ : state.overlay;
            state.overlay.mode = OverlayMode::Off;
            state.overlay.showLabels = false;
        } else if (showedResult) {
            state.overlay.mode = overlayBeforeResult_.mode;
            state.overlay.showLabels = overlayBeforeResult_.showLabels;
        }
    });
}

QString Document::bandTitle(int index) const {
    return toQt(titleOf(bands_.source(index), editor_.classes()));
}

void Document::setFollowsBest(bool follows) {
    changeMethod([&](Method& method) { method.band = follows ? "" : view_.band; });
}

void Document::frameShown() {
    choices_.frameShown();
    figures_.frameShown();
}

void Document::showChosenBand() {
    changeView([](ViewState&) {});
}

} // namespace npc::ui
