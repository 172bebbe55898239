#pragma once

#include "core/view/view_state.hpp"
#include "ui/document/live_scores.hpp"

#include <QUndoStack>

namespace npc::ui {

/// The open page: its bands, labels, scores, view and history. Widgets show it and call it.
class Document : public QObject {
    Q_OBJECT

public:
    Document(PageSource page, Labelling labelling, const ScoreSettings& settings = {}, ViewState view = {});

    BandSet& bands() { return bands_; }
    LabelEditor& editor() { return editor_; }
    LiveScores& scores() { return scores_; }
    const QUndoStack& history() const { return history_; }
    cv::Size size() const { return editor_.labels().size(); }

    void undo();
    void redo();
    /// Adds, removes or renames bands, as one undo step.
    void changeBands(const QString& name, const PageSource& page);

    const ViewState& view() const { return view_; }
    void changeView(const std::function<void(ViewState&)>& change);
    /// The index of the band on view.
    int shownBand() const { return bands_.indexOf(view_.band).value_or(0); }
    /// The user's own choice, which ends following the best band.
    void chooseBand(int index);

signals:
    void viewChanged();

private:
    void followBest();

    QUndoStack history_;
    BandSet bands_;
    LabelEditor editor_;
    LiveScores scores_;
    ViewState view_;
};

} // namespace npc::ui
