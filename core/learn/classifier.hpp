#pragma once

#include "core/analysis/segmenter.hpp"
#include "core/contrast/held_out.hpp"
#include "core/learn/forest_rule.hpp"
#include "core/page/method.hpp"

namespace npc {

/// Segments a page by shape and tone: from all its bands and each pixel's surroundings. Deterministic,
/// immutable once trained, and safe on any thread.
class Classifier {
public:
    /// `bands` have the labels' size, and at least two classes are labelled in the settings' region.
    Classifier(std::vector<BandPtr> bands, const LabelMap& labels, const ScoreSettings& settings = {},
               const Job& job = {});

    const ForestRule& rule() const { return *rule_; }

    /// The class ids of `area` as CV_8U, without specks if the settings say so. They do not depend on how
    /// the page is cut into areas. noClass where no band has data, and outside the region.
    cv::Mat classify(cv::Rect area) const;
    Segmentation segmentation() const {
        return [trained = *this](cv::Rect area) { return trained.classify(area); };
    }
    cv::Mat sketch(cv::Rect area, int level) const { return rule_->sketch(stack_, area, level); }

    /// The NPC by the error-rate formula, of this very way of segmenting, learnt again without each fold of
    /// places. With a pair, it is how well the segmentation parts those two. Empty where the labels are
    /// too few or too close together.
    std::optional<HeldOut> heldOut(const std::optional<ClassPair>& pair = {}, const Job& job = {}) const;

    /// The same rule on another page, whose `bands` stand for this one's, one for one. It has no held-out
    /// score.
    Classifier appliedTo(std::vector<BandPtr> bands) const;

private:
    cv::Mat classifyBy(const ForestRule& rule, cv::Rect area) const;

    ScoreSettings settings_;
    BandStack stack_;
    LabelMap labels_;
    std::shared_ptr<const ForestRule> rule_;
};

} // namespace npc
