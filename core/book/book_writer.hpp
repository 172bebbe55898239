#pragma once

#include "core/book/book.hpp"
#include "core/project/project_writer.hpp"

namespace npc {

/// Thrown where another writer has taken the book, or has changed it since it was read. Trying again would
/// overwrite that work.
class BookInUse : public Error {
public:
    BookInUse();
};

/// The right to change a book, which one window or command has at a time. For one thread at a time.
class BookWriter {
public:
    /// Call this before the book is read. Null if another writer has the book. It writes nothing.
    static std::shared_ptr<BookWriter> take(const Path& folder);

    /// Call this once the book has been read. Returns false if another writer has it after all: on some file
    /// systems only the lock in the book's store can tell.
    bool adopt(const Book& book);

    /// Writes what has changed of the list of pages, the classes and the settings.
    void save(const Book& book);
    /// Stores the user's list. Where a page with work was split or merged, its strokes go to the first new
    /// page that has one of its files. Returns what to tell the user. The book must be opened anew
    /// afterwards.
    std::vector<std::string> savePageList(const Book& book, const PageList& list, const Job& job);

private:
    void prepareStore(const Book& book);
    void saveNotes(const BookFolder& folder, const BookNotes& notes);

    std::unique_ptr<File> folderLock_;
    std::shared_ptr<ProjectLock> storeLock_;
    std::string notesAsRead_;
    bool prepared_ = false;
    std::optional<BookNotes> savedNotes_;
    std::optional<Project> savedSettings_;
};

/// A book opened for work in a window.
struct OpenBook {
    Book book;
    std::shared_ptr<BookWriter> writer; ///< Null where another writer has it.
    std::vector<std::string> news;      ///< Besides the book's own.
};

/// Stores `list` first, if there is one. If that fails, the book opens as it was, and the news say why.
OpenBook openBookForWork(const Path& folder, const ReadingChoices& reading,
                         const std::optional<PageList>& list, const Job& job);

/// Moves a file of the store into npc-book/set-aside, under a name that is free there. Returns that path;
/// empty if there is no such file.
Path setAside(const Path& file, const Path& store);

} // namespace npc
