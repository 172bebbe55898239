#pragma once

#include "core/learn/forest_score.hpp"
#include "core/learn/training.hpp"

namespace npc::test {

/// A forest with the page that it was learnt from.
class Classifier {
public:
    Classifier(std::vector<BandPtr> bands, const LabelMap& labels, const Method& method = {},
               const Job& job = {})
        : stack_(std::move(bands), method.region), labels_(labels.within(stack_.region())),
          rule_(learnForest(stack_, labels_, method, job)) {}

    const ForestRule& rule() const { return rule_; }
    cv::Mat classify(cv::Rect area) const { return rule_.classify(stack_, area); }
    std::optional<HeldOut> heldOut(const std::optional<ClassPair>& pair = {}) const {
        Method method;
        method.pair = pair;
        return heldOutOfForest(stack_, labels_, method);
    }

private:
    BandStack stack_;
    LabelMap labels_;
    ForestRule rule_;
};

} // namespace npc::test
