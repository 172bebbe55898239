#pragma once

#include "core/analysis/analysis.hpp"
#include "core/pipeline/inputs.hpp"
#include "ui/document/band_set.hpp"
#include "ui/document/label_editor.hpp"

#include <QTimer>

namespace npc::ui {

/// Keeps the scores of all bands in step with the labels, off the window's thread.
class LiveScores : public QObject {
    Q_OBJECT

public:
    LiveScores(const BandSet& bands, const LabelEditor& editor, const Method& method);

    /// Has an entry for each band of the set, and may be a moment behind the labels.
    const Analysis& analysis() const { return *analysis_; }
    /// False while the held-out figures are still those of earlier labels, bands or choices.
    bool statisticsCurrent() const { return studied_ == inputsNow(); }
    const QStringList& advice() const { return advice_; }
    const std::shared_ptr<const BandScore>& score(int band) const { return analysis_->scores[band]; }
    bool busy() const { return worker_.busy(); }

    const Method& method() const { return method_; }
    void setMethod(const Method& method);
    /// For another page, whose bands and labels are in place.
    void startOver(const Method& method);
    Worker& statisticsWorker() { return statisticsWorker_; }

signals:
    void changed();
    void methodChanged();
    void failed(const QString& message);

private:
    Inputs inputsNow() const { return Inputs::ofScores(bands_.bands(), editor_.labels(), method_); }
    void rescore();
    void forget();
    void workOutStatistics();
    void publish(Analysis analysis);

    const BandSet& bands_;
    const LabelEditor& editor_;
    Method method_;
    std::shared_ptr<const Analysis> analysis_;
    /// The worker's own note of its last result, which may be newer than analysis_.
    std::shared_ptr<std::shared_ptr<const Analysis>> latest_ =
        std::make_shared<std::shared_ptr<const Analysis>>();
    std::vector<BandStatistics> statistics_;
    std::optional<Inputs> studied_; ///< What those and the advice are of.
    QStringList advice_;
    QTimer statisticsDue_;
    Worker worker_;
    Worker statisticsWorker_{Worker::Priority::Spare};
};

} // namespace npc::ui
