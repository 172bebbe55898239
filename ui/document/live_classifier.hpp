#pragma once

#include "core/analysis/segmenter.hpp"
#include "core/pipeline/inputs.hpp"
#include "core/pipeline/rule.hpp"
#include "ui/support/worker.hpp"

namespace npc::ui {

class Document;

/// The segmentation by shape and tone or by a book's rule, once all bands are there. It is learnt again
/// after each edit, in the background, and only the tiles in view are worked out. Until then they keep
/// their old classes, or are sketched if there are many.
class LiveClassifier : public QObject {
    Q_OBJECT

public:
    explicit LiveClassifier(Document& document);

    /// The classes found so far; null while there are none to show.
    const std::shared_ptr<const LabelMap>& found() const { return found_; }
    /// Whether some of what is in view is only sketched so far.
    bool sketched() const { return sketched_; }
    /// Whether all that is in view is classed by the present rule, if only in a sketch.
    bool coversView() const { return covered_ && currentRule(); }
    /// Whether the user is waiting for the picture, which other work should not delay.
    bool isAwaited() const { return worker_.busy() && !(pictured_ && work_ == trainedWork_.lock()); }
    /// Empty until it is trained.
    const Segmentation& segmentation() const { return segmentation_; }
    /// The rule, if it was learnt from the present labels, bands and choices.
    std::optional<RuleSource::Applied> currentRule() const;
    /// The book's best band, for a page that has no score of its own. Empty until it is known.
    const std::string& bandOfBook() const { return bandOfBook_; }
    const std::optional<HeldOut>& heldOut() const { return heldOut_; }
    /// False while that score is of earlier labels, bands or choices.
    bool heldOutIsCurrent() const { return scored_ == inputsNow(); }
    Worker& worker() { return worker_; }

    void setVisibleArea(cv::Rect onPage);

signals:
    void changed();

private:
    struct Work;

    Inputs inputsNow() const;
    void forget();
    void retrain();
    void run();

    Document& document_;
    cv::Rect visible_;
    std::optional<cv::Point> lastEdit_;
    std::shared_ptr<Work> work_;
    std::weak_ptr<Work> trainedWork_;
    std::shared_ptr<const LabelMap> found_;
    bool sketched_ = false;
    bool covered_ = false;
    bool pictured_ = false;
    Segmentation segmentation_;
    std::optional<RuleSource::Applied> rule_;
    std::string bandOfBook_;
    std::optional<HeldOut> heldOut_;
    std::optional<Inputs> scored_;
    Worker worker_{Worker::Priority::Background};
};

} // namespace npc::ui
