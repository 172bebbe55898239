#include "core/pipeline/pipeline.hpp"

#include "core/analysis/streamed_analysis.hpp"
#include "core/analysis/warnings.hpp"
#include "core/bands/page_bands.hpp"
#include "core/compare/page_statistics.hpp"
#include "core/learn/forest_score.hpp"
#include "core/learn/page_stack.hpp"
#include "core/learn/training.hpp"
#include "core/page/alignment_findings.hpp"
#include "core/pipeline/result_cache.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"

#include <numeric>
#include <set>

namespace npc {

Inspection alignmentFindingsOf(const PageSource& page, const std::optional<LaterCapture>& later) {
    Inspection all = alignmentFindings(page.bands);
    if (later) {
        all.add({findingsOfParts(later->misaligned, translated("the later capture"), page.size())});
    }
    return all;
}

Pipeline::Pipeline(Page page, Method method, Observer observer, std::vector<std::string> labelWarnings)
    : page_(std::move(page)), method_(std::move(method)), observer_(std::move(observer)),
      labelWarnings_(std::move(labelWarnings)) {
    page_.source.scale = method_.scale;
    page_.bands.resize(page_.source.bands.size());
    warn(page_.source.warnings);
    warn(labelWarnings_);
}

void Pipeline::adopt(Rule rule, std::vector<int> inputs, Segmentation found) {
    found_ = std::move(found);
    rule_ = std::move(rule);
    ruleInputs_ = std::move(inputs);
}

ResultCache& Pipeline::cache() {
    cache_ = cache_ ? cache_ : std::make_shared<ResultCache>();
    return *cache_;
}

void Pipeline::warn(const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings) {
        if (std::ranges::count(warnings_, warning) == 0) {
            warnings_.push_back(warning);
            if (observer_.warn) {
                observer_.warn(warning);
            }
        }
    }
}

bool Pipeline::canScore() const {
    return obstacleToScoring(page_.labelling, method_, page_.source.title).empty();
}

std::vector<BandPtr> Pipeline::bands(const std::vector<int>& indices) {
    readBands(page_, indices, [this] { return observer_.jobFor("Reading"); });
    warn(page_.source.decoderRemarks());
    return page_.bandsAt(indices);
}

const Page& Pipeline::wholePage() {
    std::vector<int> all(page_.bands.size());
    std::iota(all.begin(), all.end(), 0);
    bands(all);
    return page_;
}

Analysis& Pipeline::analysis(bool keepBands) {
    if (analysis_) {
        return *analysis_;
    }
    const PageSource& source = page_.source;
    const LabelMap& labels = page_.labelling.labels;
    requireScorable(page_.labelling, method_, source.title);
    const bool streamed =
        std::ranges::none_of(source.bands, &BandSource::isComputed) &&
        std::ranges::none_of(page_.bands, [](const BandPtr& band) { return band != nullptr; }) &&
        !(keepBands && (method_.allBands || fitsInMemory(source.bands)));
    Analysis made = streamed ? analyseFiles(source, labels, method_, observer_.jobFor("Scoring"))
                             : analyse(wholePage().bands, labels, method_, earlier_ ? &*earlier_ : nullptr,
                                       observer_.jobFor("Scoring"));
    warn(source.decoderRemarks());
    // Whether there are held-out figures to rank by is not known yet.
    Analysis unranked = made;
    unranked.method.rankByHeldOut = false;
    warn(scoreWarnings(unranked, page_.labelling.classes, source.bands));
    if (!made.bestBand()) {
        throw FileError(source.bands.front().file(),
                        translated("no band has data under two of the classes, so there is no score"));
    }
    return analysis_.emplace(std::move(made));
}

const ScoreSheet& Pipeline::scores() {
    if (!sheet_) {
        if (Analysis& scored = analysis(false); scored.statistics.empty()) {
            addPageStatistics(scored, page_.source, observer_.jobFor("Scoring"));
        }
        warn(sheet_.emplace(page_.source, page_.labelling.classes, *analysis_, labelWarnings_).warnings);
    }
    return *sheet_;
}

int Pipeline::chosenBand() {
    if (!method_.band.empty()) {
        return page_.source.indexOf(method_.band);
    }
    if (source_ && !canScore()) {
        return source_->bandFor(page_.source, observer_.jobFor("Scoring"));
    }
    const Analysis& scored = analysis(true);
    return (method_.rankByHeldOut ? scores().analysis : scored).bestBand().value();
}

std::shared_ptr<const BandScore> Pipeline::scoreOf(int index) {
    if (analysis_) {
        return analysis_->scores[index];
    }
    Method alone = method_;
    alone.rankByHeldOut = false;
    const Analysis scored = analyse({band(index)}, page_.labelling.labels, alone,
                                    earlier_ ? &*earlier_ : nullptr, observer_.jobFor("Scoring"));
    warn(scoreWarnings(scored, page_.labelling.classes, {&page_.source.bands[index], 1}));
    return scored.scores.front();
}

const Rule& Pipeline::rule() {
    if (rule_) {
        return *rule_;
    }
    if (source_) {
        RuleSource::Applied applied = source_->ruleFor(page_.source, observer_.jobFor("Training"));
        warn(applied.warnings);
        ruleInputs_ = std::move(applied.inputs);
        return rule_.emplace(std::move(applied.rule));
    }
    requireScorable(page_.labelling, method_, page_.source.title);
    const LabelMap labels = page_.labelling.labels.within(region());
    ruleInputs_ = method_.allBands ? page_.frontBands() : std::vector{chosenBand()};
    Rule learnt{labels.classes(), summariesOf(bands(ruleInputs_))};
    if (method_.allBands) {
        analysis(true);
        learnt.forest = std::make_shared<const ForestRule>(
            learnForest(stack(), labels, method_, observer_.jobFor("Training")));
    } else {
        learnt.score = scoreOf(ruleInputs_.front());
        learnt.unseen = method_.unseen;
        requireSegmentable(learnt.score.get(), page_.source.bands[ruleInputs_.front()].name);
    }
    return rule_.emplace(std::move(learnt));
}

const std::vector<int>& Pipeline::ruleInputs() {
    rule();
    return ruleInputs_;
}

const Segmentation& Pipeline::unretouched() {
    if (!found_) {
        const Segmentation direct = rule().segmentation(bands(ruleInputs()), method_.region);
        found_ = rule().forest ? remembering(direct, page_.source.size()) : direct;
    }
    return found_;
}

Inspection Pipeline::inspection(Thoroughness thoroughness) {
    Inspection all = alignmentFindingsOf(page_.source, later_);
    if (canSegment()) {
        all.add(inspectSegmentation(thoroughness));
    }
    return all;
}

Inspection Pipeline::inspectSegmentation(Thoroughness thoroughness) {
    const std::vector<BandPtr> inputs = bands(ruleInputs());
    const Job job = observer_.jobFor("Checking");
    const auto check = [&](const BandStack& scaled, const PaintedLook& look) {
        return inspect({scaled, page_.labelling, look, rule().calls(inputs, method_.region, look.level)},
                       thoroughness, job.part(0.2, 1));
    };
    if (source_) {
        const RuleSource::Look* look = source_->lookFor(page_.source, job.part(0, 0.2));
        return look != nullptr ? check(stackFor(look->exposure, inputs, method_.region), look->painted)
                               : Inspection();
    }
    const BandStack own = rule().forest ? stack() : BandStack(inputs, region());
    return check(own,
                 PaintedLook::of(own, page_.labelling.labels.within(region()), method_, job.part(0, 0.2)));
}

BandStack Pipeline::stack() {
    bands(page_.frontBands());
    return stackOf(page_, region());
}

std::optional<HeldOut> Pipeline::forestScore() {
    if (source_) {
        return source_->forestScore(observer_.jobFor("Testing"));
    }
    return heldOutOfForest(stack(), page_.labelling.labels.within(region()), method_,
                           observer_.jobFor("Testing"));
}

} // namespace npc
