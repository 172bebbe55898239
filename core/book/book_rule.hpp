#pragma once

#include "core/book/book_ranking.hpp"
#include "core/book/painted_page.hpp"
#include "core/learn/mosaic.hpp"
#include "core/pipeline/rule.hpp"
#include "core/support/once.hpp"

namespace npc {

/// What all the painted pages of a book teach together. Each result is worked out once, when it is first
/// asked for.
class BookRule final : public RuleSource {
public:
    /// `pages` are in the book's order, and the first names the bands, also for `method`. A page that lacks
    /// one of its captured bands is left out, with a warning.
    BookRule(const std::vector<PaintedPagePtr>& pages, Method method);

    Applied ruleFor(const PageSource& page, const Job& job) const override;
    int bandFor(const PageSource& page, const Job& job) const override;
    std::optional<HeldOut> forestScore(const Job& job) const override;
    std::vector<ClassId> classes() const override { return classes_; }
    std::string origin() const override;

    const BookRanking& ranking(const Job& job) const;
    /// Changes with anything about the painted pages that could change the rule.
    std::string stamp() const;

private:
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
    std::vector<int> captured_;
    std::vector<ClassId> classes_;
    std::vector<std::string> warnings_;
    Once<Applied> learnt_;
    Once<BookRanking> ranking_;
    Once<std::optional<HeldOut>> forestScore_;
};

} // namespace npc
