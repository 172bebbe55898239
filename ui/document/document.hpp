#pragma once

#include "core/pipeline/pipeline.hpp"
#include "ui/document/after_frame.hpp"
#include "ui/document/autosave.hpp"
#include "ui/document/live_classifier.hpp"
#include "ui/document/live_comparison.hpp"
#include "ui/document/live_findings.hpp"
#include "ui/document/live_measures.hpp"
#include "ui/document/live_pen.hpp"
#include "ui/document/live_picture.hpp"

#include <QUndoStack>

namespace npc::ui {

/// The open page: its bands, labels, scores, view and history. Widgets show it and call it. They stay bound
/// to it and to its parts when it takes up another page.
class Document : public QObject {
    Q_OBJECT

public:
    /// Takes over `bands`, with their loading; all else is taken from `project`.
    Document(BandSet& bands, const Project& project);
    ~Document() override;
    /// The same in place of the present page, whose work must have been made safe.
    void replacePage(BandSet& bands, const Project& project);

    BandSet& bands() { return bands_; }
    LabelEditor& editor() { return editor_; }
    LiveScores& scores() { return scores_; }
    LiveClassifier& classifier() { return classifier_; }
    LivePicture& picture() { return picture_; }
    LiveFindings& findings() { return findings_; }
    LiveComparison& comparison() { return comparison_; }
    LiveMeasures& measures() { return measures_; }
    const LivePen& pen() const { return pen_; }
    /// As the user has set it, or else as it was found.
    std::optional<double> penWidth() const { return method().penWidth ? method().penWidth : pen_.found(); }
    /// What each painted class counts as. Empty until that is known.
    ClassKinds classKinds() const;
    Autosave& autosave() { return autosave_; }
    const QUndoStack& history() const { return *history_; }
    /// Puts `other` in place of the undo stack, and returns that. A book keeps a stack for each page.
    std::unique_ptr<QUndoStack> swapHistory(std::unique_ptr<QUndoStack> other);
    const Method& method() const { return scores_.method(); }
    /// Makes the pipeline of the page as it is now, on any thread and at any later time.
    using PipelineMaker = std::function<Pipeline(const Job&)>;
    PipelineMaker pipelineMaker() const;
    /// For a page of a book. It is asked each time, so that the answer is never behind the labels.
    void setRuleProvider(std::function<RuleSourcePtr()> provider);
    /// Null where the page learns from its own labels alone.
    RuleSourcePtr ruleSource() const { return ruleProvider_ ? ruleProvider_() : nullptr; }
    /// Whether the classes on view are the classifier's, and not those of one band's own score.
    bool usesClassifier() const { return method().allBands || ruleSource(); }
    /// The classes that a segmentation of this page can hold.
    std::vector<ClassId> learntClasses() const;
    /// The class that the cleaned page leaves out; noClass until the user has painted or chosen one.
    ClassId removedClass() const;
    cv::Size size() const { return editor_.labels().size(); }

    void undo();
    void redo();
    /// Adds, removes or renames bands, as one undo step.
    void changeBands(const QString& name, const PageSource& page, const std::vector<BandPtr>& atHand = {});
    /// Sets the region of interest or takes it away, as one undo step.
    void changeRegion(const std::optional<cv::Rect>& region);
    void changeMethod(const std::function<void(Method&)>& change);

    const ObjectDetails& details() const { return details_; }
    void changeDetails(const ObjectDetails& details);
    const std::vector<Dismissal>& dismissed() const { return dismissed_; }
    void changeDismissed(const QString& name, const std::vector<Dismissal>& dismissed);
    const std::optional<LaterCapture>& later() const { return later_; }
    const std::vector<ChangeNote>& changeNotes() const { return changeNotes_; }
    /// Each is one undo step.
    void changeLater(const QString& name, const std::optional<LaterCapture>& capture);
    void noteChanges(const QString& name, const std::vector<ChangeNote>& notes);
    bool offers(Look look) const;
    const std::vector<cv::Point>& pins() const { return pins_; }
    /// Each is one undo step.
    void changePins(const QString& name, const std::vector<cv::Point>& pins);
    void changeScale(const std::optional<Scale>& scale);
    /// The page with the method's scale.
    PageSource scaledPage() const;
    const std::vector<Snapshot>& snapshots() const { return snapshots_; }
    void takeSnapshot(const QString& name, bool automatic = false);
    void deleteSnapshot(int row);
    void returnToSnapshot(int row);
    /// All but the references to the bands, which Autosave adds.
    Project project() const;

    const Camera& camera() const { return camera_; }
    void setCamera(const Camera& camera);
    const ViewState& view() const { return view_; }
    void changeView(const std::function<void(ViewState&)>& change);
    /// The index of the band on view.
    int shownBand() const { return bands_.indexOf(view_.band).value_or(0); }
    /// The one on view; empty where there is none.
    Segmentation shownSegmentation() const;
    /// The user's own choice, which ends following the best band.
    void chooseBand(int index);
    /// Also clears the overlay and the strokes off a result until it is left, and takes the best way to a
    /// cleaned page.
    void chooseLook(Look look);
    /// What that band is called on the screen.
    QString bandTitle(int index) const;
    void setFollowsBest(bool follows);

    /// For the canvas to call when it shows all that has been asked of it.
    void frameShown();
    /// True while the panels have yet to be told of a change.
    bool panelsBehind() const { return figures_.waiting() || choices_.waiting(); }

signals:
    /// All is of the new page by now, and each part's own signals come next. Whatever was kept of the old
    /// page or was being worked out for it must go.
    void pageReplaced();
    /// A step was made, undone or redone.
    void edited();
    void historySwapped();
    void viewChanged();
    void cameraChanged();
    void ruleSourceChanged();
    void dismissedChanged();
    /// Or the notes on its changes have.
    void laterChanged();
    void pinsChanged();
    void classKindsChanged();
    /// For panels, a moment after the view or the method has changed.
    void choicesChanged();
    /// The same, and after the scores have changed too.
    void figuresChanged();

private:
    void showChosenBand();
    void takeView(const Project& project);
    /// One undo step, in which `apply` is called with `after`, and with `before` to go back.
    template <typename Value, typename Apply>
    void record(const QString& name, const Value& before, const Value& after, const Apply& apply);

    std::function<RuleSourcePtr()> ruleProvider_;
    std::unique_ptr<QUndoStack> history_ = std::make_unique<QUndoStack>();
    BandSet bands_;
    LabelEditor editor_;
    LiveScores scores_;
    LiveClassifier classifier_;
    LivePen pen_;
    ViewState view_;
    OverlayStyle overlayBeforeResult_;
    std::shared_ptr<ResultCache> cache_;
    Camera camera_;
    ObjectDetails details_;
    std::vector<Dismissal> dismissed_;
    std::vector<cv::Point> pins_;
    std::optional<LaterCapture> later_;
    std::vector<ChangeNote> changeNotes_;
    std::vector<Snapshot> snapshots_;
    LiveFindings findings_;
    LiveComparison comparison_;
    LiveMeasures measures_;
    LivePicture picture_;
    Autosave autosave_;
    AfterFrame choices_;
    AfterFrame figures_;
};

} // namespace npc::ui
