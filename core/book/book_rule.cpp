#include "core/book/book_rule.hpp"

#include "core/book/band_matching.hpp"
#include "core/book/stamps.hpp"
#include "core/learn/forest_score.hpp"
#include "core/learn/page_stack.hpp"
#include "core/learn/training.hpp"
#include "core/support/translation.hpp"

#include <set>

namespace npc {
namespace {

/// The middle page's contrast, and the mean of the regions that pages have.
BandStack::Exposure typicalOf(std::vector<BandStack::Exposure> pages,
                              const std::vector<BandStack::Standard>& regions) {
    std::ranges::stable_sort(
        pages, {}, [](const BandStack::Exposure& one) { return std::pair(one.contrast, one.range); });
    BandStack::Exposure typical = pages[pages.size() / 2];
    typical.region = {0, regions.empty() ? 1.0 : 0.0};
    for (const BandStack::Standard& region : regions) {
        typical.region.centre += region.centre / static_cast<double>(regions.size());
        typical.region.scale += region.scale / static_cast<double>(regions.size());
    }
    return typical;
}

} // namespace

BookRule::BookRule(const std::vector<PaintedPagePtr>& pages, Method method, Values values)
    : BookRule(pages, std::move(method), values, Page{pages.at(0)->source(), {}}.ownBands()) {
    if (const std::optional<int> luma = lumaBandOf(first())) {
        Method ofGrey = method_;
        ofGrey.band = first().bands[*luma].name;
        greyRule_.reset(new BookRule(pages, ofGrey, values, {*luma}));
    }
}

BookRule::BookRule(const std::vector<PaintedPagePtr>& pages, Method method, Values values,
                   std::vector<int> captured)
    : method_(std::move(method)), values_(values), captured_(std::move(captured)) {
    std::set<ClassId> painted;
    for (const PaintedPagePtr& page : pages) {
        const auto isThere = [&](int index) {
            return findCarried(pages.front()->source(), index, page->source()).has_value();
        };
        if (!std::ranges::all_of(captured_, isThere)) {
            warnings_.push_back(formatted("nothing is learnt from {}, which lacks a band that {} has",
                                          page->source().title, first().title));
        } else if (captured_.size() == 1 || !isGreyPage(page->source())) {
            pages_.push_back(page);
            std::ranges::copy(page->labels().classes(), std::inserter(painted, painted.end()));
        }
    }
    classes_.assign(painted.begin(), painted.end());
}

Pipeline BookRule::pipelineOfFirst(const Job& job) const {
    Method method = method_;
    method.region = pages_.front()->region();
    return {{first(), {}, pages_.front()->labelling()}, method, Pipeline::Observer::cancelledBy(job)};
}

std::vector<PaintedStack> BookRule::stacksOf(const std::vector<int>& indices,
                                             std::vector<BandStack::Exposure>& exposure,
                                             const Job& job) const {
    std::vector<std::vector<BandPtr>> bands;
    std::vector<std::vector<BandStack::Exposure>> exposures(indices.size());
    std::vector<std::vector<BandStack::Standard>> regions(indices.size());
    for (const PaintedPagePtr& page : pages_) {
        std::vector<int> own;
        std::ranges::transform(indices, std::back_inserter(own),
                               [&](int index) { return carriedBand(first(), index, page->source()); });
        for (int band = 0; const BandStack::Exposure& one :
                           BandStack(bands.emplace_back(page->bands(own, job)), page->region()).exposure()) {
            exposures[band].push_back(one);
            if (page->region()) {
                regions[band].push_back(one.region);
            }
            ++band;
        }
    }
    exposure.clear();
    std::ranges::transform(exposures, regions, std::back_inserter(exposure), typicalOf);
    std::vector<PaintedStack> stacks;
    for (std::size_t page = 0; page < pages_.size(); ++page) {
        const auto& region = pages_[page]->region();
        const BandStack stack = stackFor(exposure, bands[page], region);
        stacks.push_back({isLinear(first()) ? stack.asLinear() : stack, pages_[page]->labels()});
    }
    return stacks;
}

std::vector<std::shared_ptr<const BandScore>>
BookRule::standardScores(int index, BandStack::Exposure& exposure, const Job& job) const {
    std::vector<BandStack::Exposure> exposures;
    std::vector<std::shared_ptr<const BandScore>> scores;
    for (const auto& [stack, labels] : stacksOf({index}, exposures, job)) {
        scores.push_back(standardScoreOf(standardBandOf(stack, 0), labels, job.silent()));
    }
    exposure = exposures.front();
    return scores;
}

const BookRanking& BookRule::ranking(const Job& job) const {
    return ranking_.get([&] {
        BookRanking made;
        for (const int index : captured_) {
            made.bands.push_back({index, first().bands[index].name, first().bands[index].wavelengthNm});
        }
        for (const PaintedPagePtr& page : pages_) {
            made.pages.push_back(page->source().title);
            std::vector<int> own;
            std::ranges::transform(captured_, std::back_inserter(own),
                                   [&](int index) { return carriedBand(first(), index, page->source()); });
            Method method = method_;
            method.region = page->region();
            const Analysis scored =
                analyse(page->bands(own, job), page->labels(), method, nullptr, job.silent());
            for (std::size_t band = 0; band < own.size(); ++band) {
                made.bands[band].npc.push_back(scored.scores[band]->npc);
            }
        }
        parallelFor(
            static_cast<int>(made.bands.size()), job,
            [&](int band) {
                BandStack::Exposure exposure;
                made.bands[band].heldOut =
                    heldOutByPage(standardScores(made.bands[band].index, exposure, job), method_.aim());
            },
            1);
        made.rank();
        return made;
    });
}

int BookRule::chosenBand(const Job& job) const {
    if (!method_.band.empty()) {
        return first().indexOf(method_.band);
    }
    return values_ == Values::AsStored ? bestOfFirst_.get([&] { return pipelineOfFirst(job).chosenBand(); })
                                       : ranking(job).bands.front().index;
}

RuleSource::Applied BookRule::learn(const Job& job) const {
    Applied learnt{{classes_, {}}, method_.allBands ? captured_ : std::vector{chosenBand(job)}, warnings_};
    if (method_.allBands) {
        std::vector<BandStack::Exposure> exposure;
        const PaintedStack all = mosaicOf(stacksOf(captured_, exposure, job));
        ForestRule forest = learnForest(all.stack, all.labels, method_, job);
        forest.exposure = std::move(exposure);
        learnt.rule.forest = std::make_shared<const ForestRule>(std::move(forest));
        return learnt;
    }
    if (values_ == Values::AsStored) {
        learnt.rule = pipelineOfFirst(job).rule();
        return learnt;
    }
    const auto scores = standardScores(learnt.inputs.front(), learnt.rule.exposure.emplace(), job);
    BandScore together = *scores.front();
    together.distributions = pooled(scores);
    if (together.distributions.size() < 2) {
        throw Error(
            formatted("{} has no data under two of the classes", first().bands[learnt.inputs.front()].name));
    }
    learnt.rule.score = std::make_shared<const BandScore>(std::move(together));
    learnt.rule.unseen = method_.unseen;
    return learnt;
}

void BookRule::learnNow(const Job& job) const {
    learnt_.get([&] { return learn(job); });
}

RuleSource::Applied BookRule::ruleFor(const PageSource& page, const Job& job) const {
    if (greyRule_ && isGreyPage(page)) {
        Applied applied = greyRule_->ruleFor(page, job);
        applied.warnings.emplace_back(translated("it has no colour, so it is segmented by its grey alone"));
        return applied;
    }
    Applied applied = learnt_.get([&] { return learn(job); });
    std::ranges::transform(applied.inputs, applied.inputs.begin(),
                           [&](int index) { return carriedBand(first(), index, page); });
    return applied;
}

int BookRule::bandFor(const PageSource& page, const Job& job) const {
    return greyRule_ && isGreyPage(page) ? 0 : carriedBand(first(), chosenBand(job), page);
}

const RuleSource::Look* BookRule::lookFor(const PageSource& page, const Job& job) const {
    if (greyRule_ && isGreyPage(page)) {
        return greyRule_->lookFor(page, job);
    }
    return &look_.get([&] {
        Look look;
        const PaintedStack all =
            mosaicOf(stacksOf(learnt_.get([&] { return learn(job); }).inputs, look.exposure, job));
        look.painted = PaintedLook::of(all.stack, all.labels, method_, job);
        return look;
    });
}

std::optional<HeldOut> BookRule::forestScore(const Job& job) const {
    return forestScore_.get([&]() -> std::optional<HeldOut> {
        if (!method_.allBands) {
            return std::nullopt;
        }
        std::vector<BandStack::Exposure> exposure;
        const PaintedStack all = mosaicOf(stacksOf(captured_, exposure, job));
        return heldOutOfForest(all.stack, all.labels, method_, job);
    });
}

std::string BookRule::origin() const {
    return counted(std::ssize(pages_), "learnt from {} page", "learnt from {} pages");
}

std::string BookRule::stamp() const {
    std::string text = values_ == Values::AsStored ? "as stored" : "";
    for (const PaintedPagePtr& page : greyRule_ ? greyRule_->pages_ : pages_) {
        Project work;
        work.labelling = {{}, page->labels()};
        work.method.region = page->region();
        work.setPage(page->source());
        text += stampOfWork(work) + stampOfFiles(page->source().files());
    }
    return text;
}

} // namespace npc
