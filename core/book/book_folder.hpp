#pragma once

#include "core/book/book_pages.hpp"
#include "core/book/folder_pages.hpp"

#include <map>

namespace npc {

/// What a book remembers of itself, besides its classes and method.
struct BookNotes {
    Path folder; ///< Where it lay.
    std::vector<std::string> pages;
    std::string lastPage;
    /// A page that was painted before a class was renamed knows it by the old name.
    std::map<ClassId, std::vector<std::string>> formerNames;
    ReadingChoices reading{};

    /// Empty where there is no such file, or it cannot be understood.
    static std::optional<BookNotes> read(const Path& file);
    void write(const Path& file) const;
    bool operator==(const BookNotes&) const = default;
};

/// Where a book's pages and its work lie. docs/books.md lists the files.
class BookFolder {
public:
    /// Throws if it holds no page. Writes nothing.
    explicit BookFolder(const Path& folder);

    const Path& folder() const { return folder_; }
    std::string title() const { return toUtf8(folder_.filename()); }
    const std::vector<BookPage>& pages() const { return pages_; }
    std::optional<int> indexOf(const std::string& name) const;
    /// The book's own folder, or one among the user's data if that cannot be written to.
    const Path& store() const { return store_; }

    /// The classes, the method and the view, as a project without labels.
    Path settingsFile() const { return store_ / bookFolderName / "book.npc"; }
    Path notesFile() const { return store_ / bookFolderName / "book.json"; }
    /// Holds the segmentation that was checked, as a project's labels.
    Path checkedFile(int page) const;
    /// A file of the store, or the book's own of that name if only that exists. Empty if neither does.
    Path existing(const Path& stored) const;

    /// Where a page's first project goes.
    Path newProjectOf(int page) const;
    /// The page's project, or else its image of labels; empty if it has neither.
    Path workFileOf(int page) const;
    void readPagesBy(PageReading reading) { reading_ = std::move(reading); }
    /// Throws if the page is bad.
    PageWork read(int page, const Job& job) const;
    /// Where to look for a page's bands, if the book has moved away from its project.
    Path searchFolderOf(int page) const;
    std::string stampOf(int page) const;

private:
    Path folder_;
    std::vector<BookPage> pages_;
    Path store_;
    PageReading reading_;
};

} // namespace npc
