#pragma once

#include "core/export/score_sheet.hpp"
#include "core/inspect/inspection.hpp"
#include "core/page/page.hpp"
#include "core/pipeline/rule.hpp"
#include "core/project/project.hpp"

namespace npc {

struct ResultCache;

/// Where the page's bands, or its later capture, are still out of line.
Inspection alignmentFindingsOf(const PageSource& page, const std::optional<LaterCapture>& later);

/// The one way from a page and a method to results, for the window, the commands and the batch. Each step
/// is taken when it is first asked for, and reads only the bands that it needs. A band that has not been
/// read is read now; one that cannot be is an error, so no result ever comes from a part of the page.
/// For one thread at a time.
class Pipeline {
public:
    struct Observer {
        /// The job for a stage, such as "Scoring".
        std::function<Job(const char* stage)> jobFor = [](const char*) { return Job(); };
        /// Told of each warning once, as soon as it is known.
        std::function<void(const std::string&)> warn{};

        /// For a caller that shows the progress of its last stage alone.
        static Observer cancelledBy(const Job& job) {
            return {[job](const char*) { return job.silent(); }};
        }
    };

    /// `labelWarnings` are those of importing the labels, and are passed on with the scores.
    Pipeline(Page page, Method method, Observer observer, std::vector<std::string> labelWarnings = {});

    /// Counts only what has changed since these scores of the same page.
    void startFrom(Analysis earlier) { earlier_ = std::move(earlier); }
    /// Segments by another page's rule, with these of our bands for its inputs, in place of learning one.
    /// `found` is what that rule has made of this page, if the caller has it.
    void adopt(Rule rule, std::vector<int> inputs, Segmentation found = {});

    /// Takes its rule from `source`, if there is one, when that is first needed.
    void learnFrom(RuleSourcePtr source) { source_ = std::move(source); }

    /// Keeps its slow results in `cache`, or finds them there.
    void shareCache(std::shared_ptr<ResultCache> cache) { cache_ = std::move(cache); }
    ResultCache& cache();

    /// Takes the project's later capture, if it has one, and the notes on the changes.
    void compareAsIn(const Project& project) {
        later_ = project.later;
        changeNotes_ = project.changeNotes;
    }
    const std::optional<LaterCapture>& later() const { return later_; }
    const std::vector<ChangeNote>& changeNotes() const { return changeNotes_; }

    const RuleSourcePtr& ruleSource() const { return source_; }
    Job jobFor(const char* stage) const { return observer_.jobFor(stage); }
    const Page& page() const { return page_; }
    const Method& method() const { return method_; }
    cv::Rect region() const { return method_.regionOf(page_.source.size()); }
    const std::vector<std::string>& warnings() const { return warnings_; }
    void warn(const std::vector<std::string>& warnings);
    bool canScore() const;
    bool canSegment() const { return rule_ || source_ || canScore(); }

    std::vector<BandPtr> bands(const std::vector<int>& indices);
    BandPtr band(int index) { return bands({index}).front(); }
    /// With every band read.
    const Page& wholePage();

    /// Every band's figures. Unless bands are at hand, the files are streamed and no band is kept.
    const ScoreSheet& scores();
    /// The one that the method names, or else the best.
    int chosenBand();
    /// The bands that the rule needs.
    const std::vector<int>& ruleInputs();
    const Rule& rule();
    /// What the rule finds.
    const Segmentation& unretouched();
    Segmentation segmentation() { return retouched(unretouched(), page_.labelling.retouches); }
    Doubt doubt() { return rule().doubt(bands(ruleInputs()), method_.region, observer_.jobFor("Reviewing")); }
    /// Where the alignment or the segmentation may be wrong, including what the user has dismissed.
    Inspection inspection(Thoroughness thoroughness = Thoroughness::Full);

    /// The captured bands, as the forest sees them.
    BandStack stack();
    /// Of segmenting by shape and tone. Empty where the labels are too few.
    std::optional<HeldOut> forestScore();

private:
    /// `keepBands` where pixels will be needed next, so that a small page is decoded only once.
    Analysis& analysis(bool keepBands);
    std::shared_ptr<const BandScore> scoreOf(int index);
    Inspection inspectSegmentation(Thoroughness thoroughness);

    Page page_;
    Method method_;
    Observer observer_;
    std::vector<std::string> labelWarnings_;
    std::vector<std::string> warnings_;
    std::optional<Analysis> earlier_;
    std::optional<Analysis> analysis_;
    std::optional<ScoreSheet> sheet_;
    RuleSourcePtr source_;
    std::optional<Rule> rule_;
    std::vector<int> ruleInputs_;
    Segmentation found_;
    std::optional<LaterCapture> later_;
    std::vector<ChangeNote> changeNotes_;
    std::shared_ptr<ResultCache> cache_;
};

} // namespace npc
