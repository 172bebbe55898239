#pragma once

#include "core/book/book_folder.hpp"
#include "core/book/book_rule.hpp"
#include "core/book/checked_result.hpp"

#include <set>

namespace npc {

/// The classes and the method that pages share, and the pages that are painted or checked. A copy is a cheap
/// snapshot that any thread may read.
class Book {
public:
    /// Reads the settings, and the labels of every painted page. Writes nothing. An unusual `reading`
    /// replaces the one that the book remembers.
    static Book open(const Path& folder, const Job& job, const ReadingChoices& reading = {});
    /// Of painted pages that lie anywhere. The first gives the classes and the method. `values` counts only
    /// for a single page.
    static Book ofPages(const std::vector<PageWork>& pages,
                        BookRule::Values values = BookRule::Values::AsStored);

    /// Null for pages that lie anywhere.
    const std::shared_ptr<const BookFolder>& folder() const { return folder_; }
    /// What has changed since it was last open, and what could not be read.
    const std::vector<std::string>& news() const { return news_; }
    const BookNotes& notes() const { return notes_; }
    /// The page whose bands the method, the view and the derived bands name. It has none until one has been
    /// joined.
    const PageSource& pattern() const { return pattern_; }
    /// A project without labels.
    const Project& settings() const { return settings_; }
    /// Whether anything has been done that is worth keeping.
    bool hasWork() const { return wasKept_ || !painted_.empty(); }
    /// Whether it was made of one painted page that lies anywhere. Other pages with labels then keep their
    /// classes, and learn from their own labels alone.
    bool followsOnePage() const { return followsOnePage_; }
    bool hasDamagedSettings() const { return damagedSettings_; }
    /// The checked pages whose files lack the sums or the present dates of their photographs.
    const std::vector<int>& checkedWithOldRecords() const { return checkedWithOldRecords_; }

    bool isPainted(int page) const { return painted_.contains(page); }
    /// Null unless the page is checked.
    std::shared_ptr<const CheckedResult> checkedResultOf(int page) const;
    /// The classes that have strokes or retouches on a page other than this one, or pixels on any checked
    /// page.
    std::set<ClassId> classesUsedBesides(int page) const;
    /// Null until two classes are painted.
    const std::shared_ptr<const BookRule>& rule() const { return rule_; }

    /// The page with the book's classes, method, view, flats and derived bands. Its region stays its own.
    PageWork joined(PageWork work) const;
    /// Where a joined page gets its rule; null where it learns from its own labels alone, or there is none
    /// yet.
    RuleSourcePtr sourceFor(int page, const Labelling& labelling, const Method& method) const;
    /// Of a page as it was read, whose place in the book is given if it has one.
    Pipeline pipelineOf(const PageWork& work, std::optional<int> page, const Job& job) const;

    // What the user changes on a joined page. Bands are named as on that `page`.
    void setClasses(const ClassList& classes);
    void setMethod(const PageSource& page, Method method);
    void setView(const PageSource& page, const ViewState& view, const ObjectDetails& details);
    /// All pages get this one's flats and derived bands.
    void setPattern(const PageSource& page);
    /// Returns whether the rule has changed.
    bool setPainting(int page, Page painting, const std::optional<cv::Rect>& region);
    /// `file` holds the checked result, which has pixels of `classes`.
    void setChecked(int page, const Path& file, const ClassList& classes);
    void setUnchecked(int page) { checked_.erase(page); }
    /// When it is left: its bands need not stay in memory.
    void letGoOf(int page);
    void setLastPage(int page) { notes_.lastPage = folder_->pages()[page].name; }

private:
    Book() = default;
    void readSettings(const Job& job);
    void addWork(int page, const PageWork& work);
    /// In an order that stays when the user moves or renames pages, so that the rule stays too.
    std::vector<PaintedPagePtr> paintedPages() const;
    Method methodOfRule() const;
    void renewRule();

    std::shared_ptr<const BookFolder> folder_;
    std::vector<std::string> news_;
    BookNotes notes_;
    bool wasKept_ = false;
    bool followsOnePage_ = false;
    BookRule::Values values_ = BookRule::Values::Standard;
    bool damagedSettings_ = false;
    std::vector<int> checkedWithOldRecords_;
    PageSource pattern_;
    Project settings_;
    std::map<int, PaintedPagePtr> painted_;
    std::map<int, ClassList> classesInUse_; ///< Of each page's strokes and retouches.
    std::map<int, std::shared_ptr<const CheckedResult>> checked_;
    std::shared_ptr<const BookRule> rule_;
};

} // namespace npc
