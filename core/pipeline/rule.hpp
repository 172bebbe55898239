#pragma once

#include "core/analysis/segmenter.hpp"
#include "core/bands/computed_band.hpp"
#include "core/inspect/calls.hpp"
#include "core/inspect/painted_look.hpp"
#include "core/learn/forest_rule.hpp"
#include "core/page/page_source.hpp"

namespace npc {

/// How a rule fares on a sample of a page.
struct Doubt {
    double share = 0;     ///< The close calls against those and the writing, from 0 to 1.
    bool isBlank = false; ///< There is almost no writing, and few pixels could be writing.
};

/// What was learnt from the labels. It holds no pixels and belongs to no page.
struct Rule {
    std::vector<ClassId> classes;
    /// What each band that it needs looked like where it was learnt.
    std::vector<ValueSummary> inputs;

    // It is the paper's rule on one band, unless there is a forest.
    std::shared_ptr<const BandScore> score{};
    Unseen unseen = Unseen::Nearest;
    std::shared_ptr<const ForestRule> forest{};
    /// Set where `score` is of the band's standard values, so that the rule bears another exposure.
    std::optional<BandStack::Exposure> exposure{};
    /// A result that the user has checked, which stands in place of any rule.
    std::shared_ptr<const LabelMap> fixed{};

    /// `bands` stand for its inputs, one for one. `region` is given on the page that it was learnt from.
    Segmentation segmentation(const std::vector<BandPtr>& bands,
                              const std::optional<cv::Rect>& region = {}) const;
    /// A quick likeness of that, in the pixels of a coarser level.
    std::function<cv::Mat(const LevelArea&)> sketch(const std::vector<BandPtr>& bands,
                                                    const std::optional<cv::Rect>& region) const;
    /// Its decisions at a level, which for a forest must be the forest's own. Not for a fixed result.
    CallSource calls(const std::vector<BandPtr>& bands, const std::optional<cv::Rect>& region,
                     int level) const;
    Doubt doubt(const std::vector<BandPtr>& bands, const std::optional<cv::Rect>& region,
                const Job& job) const;
};

/// The bands on the scale that a rule with this `exposure` expects. `region` is that of a painted page.
BandStack stackFor(const std::vector<BandStack::Exposure>& exposure, const std::vector<BandPtr>& bands,
                   const std::optional<cv::Rect>& region);

/// Gives a page a rule that is not learnt from its own labels alone. Immutable, and safe on any thread.
class RuleSource {
public:
    struct Applied {
        Rule rule;
        std::vector<int> inputs; ///< The page's bands that stand for the rule's.
        std::vector<std::string> warnings{};
    };

    virtual ~RuleSource() = default;
    /// Throws if the page lacks a band that is needed.
    virtual Applied ruleFor(const PageSource& page, const Job& job) const = 0;
    /// The band to take where neither the method nor the page's labels name one.
    virtual int bandFor(const PageSource& page, const Job& job) const = 0;
    /// What the strokes behind that rule look like, and how to bring the page's bands to their scale. Null if
    /// the result needs no check.
    struct Look {
        PaintedLook painted;
        std::vector<BandStack::Exposure> exposure;
    };
    virtual const Look* lookFor(const PageSource& page, const Job& job) const = 0;
    virtual std::optional<HeldOut> forestScore(const Job& job) const = 0;
    virtual std::vector<ClassId> classes() const = 0;
    /// A few words on where the rule comes from.
    virtual std::string origin() const = 0;
};
using RuleSourcePtr = std::shared_ptr<const RuleSource>;

} // namespace npc
