#include "core/book/book.hpp"

#include "core/analysis/warnings.hpp"
#include "core/book/band_matching.hpp"
#include "core/book/class_joining.hpp"
#include "core/pipeline/pictures.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/translation.hpp"

namespace npc {
namespace {

/// The paper's rule reads a band's stored values, so it fails on a page of another exposure.
void warnOfOtherExposure(Pipeline& pipeline) {
    const Rule& rule = pipeline.rule();
    if (rule.inputs.empty()) {
        return;
    }
    const int band = pipeline.ruleInputs().front();
    const ValueSummary& expected = rule.inputs.front();
    const ValueSummary found = pipeline.band(band)->summary();
    const double width = expected.usefulRange().width();
    if (std::abs(found.mean - expected.mean) > width / 5 ||
        std::abs(found.usefulRange().width() - width) > width / 2) {
        pipeline.warn({formatted(
            "its values on {} ({:.4g} to {:.4g}, mean {:.4g}) differ much from the labelled "
            "page's ({:.4g} to {:.4g}, mean {:.4g}), so check its segmentation. Segmenting by "
            "shape and tone allows for another exposure, and so does --match-exposure",
            pipeline.page().source.bands[band].name, found.usefulRange().low, found.usefulRange().high,
            found.mean, expected.usefulRange().low, expected.usefulRange().high, expected.mean)});
    }
}

} // namespace

Book Book::ofPages(const std::vector<PageWork>& pages, BookRule::Values values) {
    if (pages.size() == 1) {
        requireScorable(pages[0].project.labelling, pages[0].project.method, pages[0].page.title);
    }
    Book book;
    book.settings_ = pages.at(0).project;
    book.settings_.labelling = {book.settings_.labelling.classes, LabelMap(pages[0].page.size())};
    book.settings_.method.region.reset();
    book.pattern_ = pages[0].page;
    // In the order that they would have in a book, so that the rule is the same.
    std::vector<const PageWork*> ordered;
    std::ranges::transform(pages, std::back_inserter(ordered), [](const PageWork& work) { return &work; });
    std::ranges::stable_sort(ordered, naturalLess, [](const PageWork* work) { return work->page.title; });
    for (int place = 0; const PageWork* work : ordered) {
        book.addWork(place++, *work);
    }
    book.followsOnePage_ = pages.size() == 1;
    book.values_ = book.followsOnePage_ ? values : BookRule::Values::Standard;
    book.renewRule();
    return book;
}

void Book::addWork(int page, const PageWork& work) {
    if (pattern_.bands.empty() && work.isPainted()) {
        setPattern(work.page);
    }
    const PageWork ours = joined(work);
    settings_.labelling.classes = ours.project.labelling.classes;
    classesInUse_[page] = classesInUse(ours.project.labelling);
    const auto painted = std::make_shared<const PaintedPage>(Page{ours.page, {}, ours.project.labelling},
                                                             ours.project.method.region);
    if (!painted->labels().tiles().empty()) {
        painted_[page] = painted;
    }
}

std::shared_ptr<const CheckedResult> Book::checkedResultOf(int page) const {
    return checked_.contains(page) ? checked_.at(page) : nullptr;
}

std::set<ClassId> Book::classesUsedBesides(int page) const {
    std::set<ClassId> ids;
    for (const auto& [index, classes] : classesInUse_) {
        if (index != page) {
            std::ranges::transform(classes, std::inserter(ids, ids.end()), &LabelClass::id);
        }
    }
    for (const auto& [index, checked] : checked_) {
        ids.insert(checked->usedClasses().begin(), checked->usedClasses().end());
    }
    return ids;
}

PageWork Book::joined(PageWork work) const {
    Project& project = work.project;
    const PageSource& pattern = pattern_.bands.empty() ? work.page : pattern_;
    PageSource page = preparedAs(pattern, work.page, work.warnings);
    const std::optional<cv::Rect> region = followsOnePage_ ? std::nullopt : project.method.region;
    const std::optional<Scale> scale = ownOrShared(project.method.scale, settings_.method.scale);
    project.method = settings_.method;
    project.method.scale = scale;
    project.method.region = region;
    if (followsOnePage_ && work.isPainted()) {
        keepOwnClasses(project.labelling, settings_.labelling.classes, project.method, work.warnings);
    } else {
        project.labelling =
            joinedLabelling(std::move(project.labelling), settings_.labelling.classes, notes_.formerNames);
    }
    project.method.band = carriedName(pattern, settings_.method.band, page);
    if (project.method.band.empty() && !settings_.method.band.empty()) {
        work.warnings.push_back(
            formatted("it has no band of the wavelength or name of {}", settings_.method.band));
    }
    project.view = carriedView(settings_.view, pattern, page);
    project.view.look =
        pattern_.bands.empty() && page.bands.front().fromColour ? Look::OwnColours : project.view.look;
    project.view.look = offersLook(page, project.view.look) ? project.view.look : Look::Band;
    for (const auto field : {&ObjectDetails::institution, &ObjectDetails::shelfmark,
                             &ObjectDetails::operatorName, &ObjectDetails::creator, &ObjectDetails::rights}) {
        project.details.*field =
            (project.details.*field).empty() ? settings_.details.*field : project.details.*field;
    }
    project.details.folio = project.details.folio.empty() ? page.title : project.details.folio;
    work.page = std::move(page);
    return work;
}

RuleSourcePtr Book::sourceFor(int page, const Labelling& labelling, const Method& method) const {
    if (const auto checked = checkedResultOf(page)) {
        return checked;
    }
    // By one band, a page that can be scored gets the paper's rule from its own labels.
    return (method.allBands && !followsOnePage_) || !obstacleToScoring(labelling, method, "").empty()
               ? rule_
               : nullptr;
}

Pipeline Book::pipelineOf(const PageWork& work, std::optional<int> page, const Job& job) const {
    const PageWork ours = joined(work);
    const Page painting{ours.page, {}, ours.project.labelling};
    const auto isThisPage = [&](const auto& entry) {
        const BandSource& band = entry.second->source().bands[0];
        return isSameFile(band.file(), ours.page.bands[0].file()) &&
               band.plane->number == ours.page.bands[0].plane->number;
    };
    Book taught = *this;
    if (ours.isPainted() && !followsOnePage_ && std::ranges::none_of(painted_, isThisPage)) {
        taught.setPainting(page.value_or(INT_MAX), painting, ours.project.method.region);
    }
    Pipeline pipeline(painting, ours.project.method, Pipeline::Observer::cancelledBy(job), ours.warnings);
    pipeline.learnFrom(taught.sourceFor(page.value_or(-1), painting.labelling, ours.project.method));
    if (followsOnePage_ && !ours.isPainted()) {
        warnOfOtherExposure(pipeline);
    }
    return pipeline;
}

void Book::setClasses(const ClassList& classes) {
    for (const LabelClass& old : settings_.labelling.classes) {
        if (const LabelClass* now = classes.find(old.id);
            now != nullptr && now->name != old.name &&
            std::ranges::count(notes_.formerNames[old.id], old.name) == 0) {
            notes_.formerNames[old.id].push_back(old.name);
        }
    }
    settings_.labelling.classes = notes_.classes = classes;
    std::ranges::transform(classes, std::inserter(notes_.usedIds, notes_.usedIds.end()), &LabelClass::id);
}

std::vector<PaintedPagePtr> Book::paintedPages() const {
    std::vector<std::pair<int, PaintedPagePtr>> entries(painted_.begin(), painted_.end());
    if (folder_) {
        // A page from outside the book comes last.
        const auto inBook = std::span(entries).first(entries.size() - painted_.count(INT_MAX));
        std::ranges::stable_sort(inBook, naturalLess,
                                 [&](const auto& entry) { return folder_->pages()[entry.first].id; });
    }
    std::vector<PaintedPagePtr> pages;
    std::ranges::transform(entries, std::back_inserter(pages),
                           [](const auto& entry) { return entry.second; });
    // The first page names the bands, and a grey one would leave the colours of the others unused.
    const auto colour = std::ranges::find_if(pages, [](const PaintedPagePtr& page) {
        return lumaBandOf(page->source()) && page->labels().classes().size() > 1;
    });
    if (colour != pages.end() && isGreyPage(pages.front()->source())) {
        std::rotate(pages.begin(), colour, colour + 1);
    }
    return pages;
}

Method Book::methodOfRule() const {
    Method method = settings_.method;
    method.scale.reset();
    method.band = method.allBands || painted_.empty()
                      ? ""
                      : carriedName(pattern_, method.band, paintedPages().front()->source());
    return method;
}

void Book::setMethod(const PageSource& page, Method method) {
    const Method before = methodOfRule();
    method.region.reset();
    method.band = carriedName(page, method.band, pattern_);
    settings_.method = std::move(method);
    if (methodOfRule() != before) {
        renewRule();
    }
}

void Book::setView(const PageSource& page, const ViewState& view, const ObjectDetails& details) {
    settings_.view = carriedView(view, page, pattern_);
    settings_.details = {details.institution, details.shelfmark, "", details.operatorName, "",
                         details.creator,     details.rights};
}

void Book::setPattern(const PageSource& page) {
    if (pattern_.bands.empty()) {
        settings_.view.look = page.bands.front().fromColour ? Look::OwnColours : Look::Band;
    }
    settings_.method.band = carriedName(pattern_, settings_.method.band, page);
    settings_.view = carriedView(settings_.view, pattern_, page);
    settings_.labelling = {settings_.labelling.classes, LabelMap(page.size())};
    settings_.setPage(pattern_ = page);
    for (auto& [index, painted] : painted_) {
        std::vector<std::string> told;
        painted = std::make_shared<const PaintedPage>(
            Page{preparedAs(pattern_, painted->source(), told), {}, painted->labelling()}, painted->region());
    }
    renewRule();
}

bool Book::setPainting(int page, Page painting, const std::optional<cv::Rect>& region) {
    classesInUse_[page] = classesInUse(painting.labelling);
    const auto old = painted_.find(page);
    if (old == painted_.end() ? painting.labelling.labels.tiles().empty()
                              : old->second->labelling().labels == painting.labelling.labels &&
                                    old->second->region() == region) {
        return false;
    }
    const auto painted = std::make_shared<const PaintedPage>(std::move(painting), region);
    if (!painted->labels().tiles().empty()) {
        painted_[page] = painted;
    } else if (painted_.erase(page) == 0) {
        return false;
    }
    wasKept_ = true;
    renewRule();
    return true;
}

void Book::setChecked(int page, const Path& file, const ClassList& classes) {
    const ClassMapping mapping =
        joinClasses(classes, settings_.labelling.classes, notes_.formerNames, Unnamed::MatchByName);
    std::vector<ClassId> used;
    std::ranges::transform(classes, std::back_inserter(used),
                           [&](const LabelClass& one) { return mapping[one.id]; });
    checked_[page] = std::make_shared<const CheckedResult>(file, mapping, used,
                                                           rule_ ? rule_->classes() : std::vector<ClassId>());
}

void Book::letGoOf(int page) {
    if (const auto found = painted_.find(page); found != painted_.end()) {
        const PaintedPage& old = *found->second;
        found->second =
            std::make_shared<const PaintedPage>(Page{old.source(), {}, old.labelling()}, old.region());
    }
}

void Book::renewRule() {
    rule_ = painted_.empty() ? nullptr
                             : std::make_shared<const BookRule>(paintedPages(), methodOfRule(), values_);
    rule_ = rule_ && rule_->classes().size() > 1 ? rule_ : nullptr;
}

} // namespace npc
