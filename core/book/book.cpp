#include "core/book/book.hpp"

#include "core/analysis/warnings.hpp"
#include "core/book/carry_over.hpp"
#include "core/import/label_merging.hpp"
#include "core/pipeline/pictures.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/translation.hpp"

namespace npc {

Book Book::ofPages(const std::vector<PageWork>& pages) {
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
        book.addPainted(place++, *work);
    }
    book.renewRule();
    return book;
}

void Book::addPainted(int page, const PageWork& work) {
    if (pattern_.bands.empty()) {
        setPattern(work.page);
    }
    const PageWork ours = joined(work);
    settings_.labelling.classes = ours.project.labelling.classes;
    const auto painted = std::make_shared<const PaintedPage>(Page{ours.page, {}, ours.project.labelling},
                                                             ours.project.method.region);
    if (!painted->labels().tiles().empty()) {
        painted_[page] = painted;
    }
}

std::shared_ptr<const CheckedResult> Book::checkedResultOf(int page) const {
    return checked_.contains(page) ? checked_.at(page) : nullptr;
}

std::set<ClassId> Book::classesPaintedBesides(int page) const {
    std::set<ClassId> ids;
    for (const auto& [index, painted] : painted_) {
        if (index != page) {
            std::ranges::copy(painted->labelling().labels.classes(), std::inserter(ids, ids.end()));
        }
    }
    return ids;
}

Labelling Book::withOurClasses(Labelling labelling) const {
    ClassList ours = settings_.labelling.classes;
    labelling = numberedByColour(std::move(labelling), ours);
    ClassMapping mapping = identityMapping();
    for (const LabelClass& one : labelling.classes) {
        if (labelling.labels.pixels(one.id) + labelling.retouches.pixels(one.id) == 0) {
            continue;
        }
        const LabelClass* same = ours.find(one.id);
        const auto former = notes_.formerNames.find(one.id);
        if (same != nullptr &&
            (same->name == one.name || one.name == defaultClass(one.id).name ||
             same->name == defaultClass(one.id).name ||
             (former != notes_.formerNames.end() && std::ranges::count(former->second, one.name) > 0))) {
            continue;
        }
        if (const LabelClass* named = ours.findByName(one.name)) {
            mapping[one.id] = named->id;
        } else {
            ClassId id = one.id;
            while (ours.find(id) != nullptr || (id != one.id && labelling.classes.find(id) != nullptr)) {
                id = static_cast<ClassId>(id % (classIdCount - 1) + 1);
            }
            mapping[one.id] = id;
            ours.set({id, one.name, id == one.id ? one.colour : defaultClass(id).colour});
        }
    }
    if (mapping != identityMapping()) {
        labelling.remap(mapping);
    }
    labelling.classes = ours;
    return labelling;
}

PageWork Book::joined(PageWork work) const {
    Project& project = work.project;
    const PageSource& pattern = pattern_.bands.empty() ? work.page : pattern_;
    PageSource page = preparedAs(pattern, work.page, work.warnings);
    project.labelling = withOurClasses(std::move(project.labelling));
    const std::optional<cv::Rect> region = project.method.region;
    project.method = settings_.method;
    project.method.region = region;
    project.method.band = carriedName(pattern, settings_.method.band, page);
    if (project.method.band.empty() && !settings_.method.band.empty()) {
        work.warnings.push_back(
            formatted("it has no band of the wavelength or name of {}", settings_.method.band));
    }
    project.view = carriedView(settings_.view, pattern, page);
    project.view.look =
        pattern_.bands.empty() && page.bands.front().fromColour ? Look::OwnColours : project.view.look;
    project.view.look = offersLook(page, project.view.look) ? project.view.look : Look::Band;
    for (const auto field :
         {&ObjectDetails::institution, &ObjectDetails::shelfmark, &ObjectDetails::operatorName}) {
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
    return method.allBands || !obstacleToScoring(labelling, method, "").empty() ? rule_ : nullptr;
}

Pipeline Book::pipelineOf(const PageWork& work, std::optional<int> page, const Job& job) const {
    const PageWork ours = joined(work);
    const Page painting{ours.page, {}, ours.project.labelling};
    const auto isThisPage = [&](const auto& entry) {
        return isSameFile(entry.second->source().bands[0].file(), ours.page.bands[0].file());
    };
    Book taught = *this;
    if (ours.isPainted() && std::ranges::none_of(painted_, isThisPage)) {
        taught.setPainting(page.value_or(INT_MAX), painting, ours.project.method.region);
    }
    Pipeline pipeline(painting, ours.project.method, Pipeline::Observer::cancelledBy(job), ours.warnings);
    pipeline.learnFrom(taught.sourceFor(page.value_or(-1), painting.labelling, ours.project.method));
    return pipeline;
}

void Book::setClasses(const ClassList& classes) {
    for (const LabelClass& old : settings_.labelling.classes) {
        if (const LabelClass* now = classes.find(old.id); now == nullptr) {
            notes_.formerNames.erase(old.id);
        } else if (now->name != old.name && std::ranges::count(notes_.formerNames[old.id], old.name) == 0) {
            notes_.formerNames[old.id].push_back(old.name);
        }
    }
    settings_.labelling.classes = classes;
}

Method Book::methodOfRule() const {
    Method method = settings_.method;
    method.band = method.allBands || painted_.empty()
                      ? ""
                      : carriedName(pattern_, method.band, painted_.begin()->second->source());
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
    settings_.details = {details.institution, details.shelfmark, "", details.operatorName, ""};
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

void Book::setChecked(int page, bool checked) {
    checked_.erase(page);
    if (checked) {
        checked_[page] = std::make_shared<const CheckedResult>(
            folder_->checkedFile(page), rule_ ? rule_->classes() : std::vector<ClassId>());
    }
}

void Book::letGoOf(int page) {
    if (const auto found = painted_.find(page); found != painted_.end()) {
        const PaintedPage& old = *found->second;
        found->second =
            std::make_shared<const PaintedPage>(Page{old.source(), {}, old.labelling()}, old.region());
    }
}

void Book::renewRule() {
    std::vector<PaintedPagePtr> pages;
    std::ranges::transform(painted_, std::back_inserter(pages),
                           [](const auto& entry) { return entry.second; });
    rule_ = pages.empty() ? nullptr : std::make_shared<const BookRule>(pages, methodOfRule());
    rule_ = rule_ && rule_->classes().size() > 1 ? rule_ : nullptr;
}

} // namespace npc
