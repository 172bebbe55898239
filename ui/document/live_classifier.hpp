#pragma once

#include "core/analysis/segmenter.hpp"
#include "ui/document/live_scores.hpp"

namespace npc::ui {

/// The all-bands segmentation, while that is chosen. It is trained again after each edit, in the
/// background, and only the tiles in view are worked out. Until then they keep their old classes,
/// or are sketched if there are many.
class LiveClassifier : public QObject {
    Q_OBJECT

public:
    LiveClassifier(const BandSet& bands, const LabelEditor& editor, const LiveScores& scores);

    /// The classes found so far; null while there are none to show.
    const std::shared_ptr<const LabelMap>& found() const { return found_; }
    /// Whether some of what is in view is only sketched so far.
    bool sketched() const { return sketched_; }
    /// Empty until it is trained.
    const Segmentation& segmentation() const { return segmentation_; }
    const std::optional<HeldOut>& heldOut() const { return heldOut_; }
    Worker& worker() { return worker_; }

    void setVisibleArea(cv::Rect onPage);

signals:
    void changed();

private:
    struct Work;

    void retrain();
    void run();

    const BandSet& bands_;
    const LabelEditor& editor_;
    const LiveScores& scores_;
    cv::Rect visible_;
    std::optional<cv::Point> lastEdit_;
    std::shared_ptr<Work> work_;
    std::weak_ptr<Work> trainedWork_;
    std::shared_ptr<const LabelMap> found_;
    bool sketched_ = false;
    Segmentation segmentation_;
    std::optional<HeldOut> heldOut_;
    Worker worker_{Worker::Priority::Background};
};

} // namespace npc::ui
