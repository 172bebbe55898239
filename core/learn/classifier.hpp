#pragma once

#include "core/contrast/held_out.hpp"
#include "core/labels/label_map.hpp"
#include "core/learn/sketcher.hpp"
#include "core/raster/band.hpp"
#include "core/support/job.hpp"

namespace npc {

/// Segments a page from all its bands and each pixel's surroundings. Deterministic, immutable once
/// trained, and safe on any thread.
class Classifier {
public:
    /// `bands` have the labels' size, and at least two classes are labelled. Nothing is learnt from pixels
    /// outside `region`, which lies on the page.
    Classifier(std::vector<BandPtr> bands, const LabelMap& labels, const std::optional<cv::Rect>& region = {},
               const Job& job = {});

    /// The class ids of `area` as CV_8U, which do not depend on how the page is cut into areas.
    /// noClass where no band has data.
    cv::Mat classify(cv::Rect area) const;

    /// The NPC by the error-rate formula, from classifiers trained again without each fold of places.
    /// As in the NPC, they weigh all classes alike, whatever their shares of the page.
    /// Empty where the labels are too few or too close together.
    std::optional<HeldOut> heldOut(const Job& job = {}) const;

    Sketcher sketcher(const Job& job = {}) const;

    /// The same rule on another page, whose `bands` stand for this one's, one for one. It has no held-out
    /// score.
    Classifier appliedTo(std::vector<BandPtr> bands) const;

private:
    struct Model;
    std::shared_ptr<const Model> model_;
};

} // namespace npc
