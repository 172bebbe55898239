#pragma once

#include "core/analysis/segmenter.hpp"
#include "ui/document/autosave.hpp"
#include "ui/document/live_classifier.hpp"
#include "ui/document/live_pen.hpp"

#include <QUndoStack>

namespace npc::ui {

/// The open page: its bands, labels, scores, view and history. Widgets show it and call it.
class Document : public QObject {
    Q_OBJECT

public:
    /// The bands are those of `page`; all else is taken from `project`.
    Document(PageSource page, const Project& project);

    BandSet& bands() { return bands_; }
    LabelEditor& editor() { return editor_; }
    LiveScores& scores() { return scores_; }
    LiveClassifier& classifier() { return classifier_; }
    const LivePen& pen() const { return pen_; }
    /// As the user has set it, or else as it was found.
    std::optional<double> penWidth() const {
        return scores_.settings().penWidth ? scores_.settings().penWidth : pen_.found();
    }
    Autosave& autosave() { return autosave_; }
    const QUndoStack& history() const { return history_; }
    cv::Size size() const { return editor_.labels().size(); }

    void undo();
    void redo();
    /// Adds, removes or renames bands, as one undo step.
    void changeBands(const QString& name, const PageSource& page, const std::vector<BandPtr>& atHand = {});
    /// Sets the region of interest or takes it away, as one undo step.
    void changeRegion(const std::optional<cv::Rect>& region);
    void changeSettings(const std::function<void(ScoreSettings&)>& change);

    const ObjectDetails& details() const { return details_; }
    void changeDetails(const ObjectDetails& details);
    const std::vector<Snapshot>& snapshots() const { return snapshots_; }
    void takeSnapshot(const QString& name);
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

signals:
    void viewChanged();
    void cameraChanged();

private:
    void followBest();
    /// One undo step, in which `apply` is called with `after`, and with `before` to go back.
    template <typename Value, typename Apply>
    void record(const QString& name, const Value& before, const Value& after, const Apply& apply);

    QUndoStack history_;
    BandSet bands_;
    LabelEditor editor_;
    LiveScores scores_;
    LiveClassifier classifier_;
    LivePen pen_;
    ViewState view_;
    Camera camera_;
    ObjectDetails details_;
    std::vector<Snapshot> snapshots_;
    Autosave autosave_;
};

} // namespace npc::ui
