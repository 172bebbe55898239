#pragma once

#include "core/book/book_ranking.hpp"
#include "core/book/painted_page.hpp"
#include "core/learn/mosaic.hpp"
#include "core/pipeline/pipeline.hpp"
#include "core/support/once.hpp"

namespace npc {

/// What all the painted pages of a book teach together. Each result is worked out once, when it is first
/// asked for.
class BookRule final : public RuleSource {
public:
    /// What a rule by one band is applied to.
    enum class Values {
        Standard, ///< Each page is first brought to its own mean and range.
        AsStored  ///< The paper's rule, from one painted page.
    };

    /// The first of `pages` names the bands, also for `method`. A page that lacks one of its captured bands
    /// is left out, with a warning.
    BookRule(const std::vector<PaintedPagePtr>& pages, Method method, Values values);

    Applied ruleFor(const PageSource& page, const Job& job) const override;
    int bandFor(const PageSource& page, const Job& job) const override;
    const Look* lookFor(const PageSource& page, const Job& job) const override;
    std::optional<HeldOut> forestScore(const Job& job) const override;
    std::vector<ClassId> classes() const override { return classes_; }
    std::string origin() const override;

    /// Throws if no rule can be learnt.
    void learnNow(const Job& job) const;
    const BookRanking& ranking(const Job& job) const;
    /// Changes with anything about the painted pages that could change the rule.
    std::string stamp() const;

private:
    BookRule(const std::vector<PaintedPagePtr>& pages, Method method, Values values,
             std::vector<int> captured);

    /// The first page by itself.
    Pipeline pipelineOfFirst(const Job& job) const;
    const PageSource& first() const { return pages_.front()->source(); }
    /// Each page's counterparts of these bands, on the scale on which that page is segmented. Sets `exposure`
    /// to what gives an unpainted page that scale.
    std::vector<PaintedStack> stacksOf(const std::vector<int>& indices,
                                       std::vector<BandStack::Exposure>& exposure, const Job& job) const;
    std::vector<std::shared_ptr<const BandScore>> standardScores(int index, BandStack::Exposure& exposure,
                                                                 const Job& job) const;
    int chosenBand(const Job& job) const;
    Applied learn(const Job& job) const;

    std::vector<PaintedPagePtr> pages_;
    Method method_;
    Values values_;
    std::vector<int> captured_;
    /// For grey pages among colour ones: what the pages teach by their grey alone.
    std::shared_ptr<const BookRule> greyRule_;
    std::vector<ClassId> classes_;
    std::vector<std::string> warnings_;
    Once<int> bestOfFirst_;
    Once<Applied> learnt_;
    Once<Look> look_;
    Once<BookRanking> ranking_;
    Once<std::optional<HeldOut>> forestScore_;
};

} // namespace npc
