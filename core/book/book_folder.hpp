#pragma once

#include "core/book/book_notes.hpp"
#include "core/book/book_store.hpp"
#include "core/book/folder_pages.hpp"
#include "core/book/project_links.hpp"

namespace npc {

/// Where a book's pages and its work lie. docs/book-files.md lists the files.
class BookFolder {
public:
    /// Takes the stored list of pages, or guesses one. Throws if there is no page. Writes nothing.
    explicit BookFolder(const Path& folder, const Job& job = {});

    const Path& folder() const { return places_.folder; }
    const BookPlaces& places() const { return places_; }
    std::string title() const;
    /// The included pages. Their paths are absolute.
    const std::vector<BookPage>& pages() const { return pages_; }
    std::optional<int> indexOf(const std::string& name) const;
    /// Of the page that is just this folder or file.
    std::optional<int> indexOfInput(const Path& input) const;
    const PageList& list() const { return list_; }
    /// The list's left-out files, with those of the excluded pages and the projects that no page uses.
    const std::vector<LeftOutFile>& leftOut() const { return leftOut_; }
    /// book.json as it was when the book was opened.
    const StoredNotes& stored() const { return stored_; }
    /// What has changed in the list since then.
    const std::vector<std::string>& news() const { return news_; }

    /// The book's own folder, or one among the user's data if that cannot be written to.
    const Path& store() const { return store_; }
    /// The classes, the method and the view, as a project without labels.
    Path settingsFile() const { return settingsFileIn(store_); }
    Path notesFile() const { return notesFileIn(store_); }
    /// Holds the segmentation that was checked, as a project's labels.
    Path checkedFile(int page) const { return checkedFileOf(pages_[page].id); }
    Path checkedFileOf(const std::string& id) const {
        return checkedFolderIn(store_) / pathFromUtf8(id + ".npc");
    }
    /// Where a page's first project goes.
    Path newProjectOf(int page) const { return projectFileOf(pages_[page].id); }
    Path projectFileOf(const std::string& id) const { return store_ / pathFromUtf8(id + ".npc"); }
    /// A file of the store, or the book's own of that name if only that exists. Empty if neither does.
    Path existing(const Path& stored) const;

    /// False where the page had no project, labels or checked result when the book was opened. Touches no
    /// disk.
    bool mayHaveWork(int page) const { return mayHaveWork_[page]; }
    /// The page's project, or else its image of labels; empty if it has neither.
    Path workFileOf(int page) const;
    /// Points a project that was read from `file` at the page's files.
    Fit link(Project& project, const Path& file, int page, const Job& job) const;

    void readPagesBy(PageReading reading) { reading_ = std::move(reading); }
    /// The page with its work. Throws if it is bad.
    PageWork read(int page, const Job& job) const;
    /// The photographs of any entry of a list of pages.
    PageSource sourceOf(const BookPage& page, const Job& job) const;
    std::string stampOf(int page) const;

private:
    void findPages(const FolderTree& tree, const PageList& guessed, const Job& job);
    /// Returns whether it belongs to a page.
    bool takeProjectInSubfolder(const Path& project);

    BookPlaces places_;
    Path store_;
    StoredNotes stored_;
    PageList list_;
    std::vector<BookPage> pages_;
    std::vector<LeftOutFile> leftOut_;
    std::vector<bool> mayHaveWork_;
    std::map<int, Path> projectsInSubfolders_; ///< Those that lie beside the loose photographs of a page.
    std::vector<std::string> news_;
    PageReading reading_;
};

/// The survey of a new book's first page, if its cubes can be read in several ways and nothing says which.
std::optional<Survey> doubtfulFirstPage(const Path& folder, const ReadingChoices& reading, const Job& job);

} // namespace npc
