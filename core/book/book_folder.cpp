#include "core/book/book_folder.hpp"

#include "core/book/stamps.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/error.hpp"
#include "core/support/sha256.hpp"
#include "core/support/translation.hpp"

namespace npc {
namespace {

/// The store that was made for this book when it could not be written to, be it at another place.
Path storeAmongUserData(const Path& folder, const std::vector<BookPage>& pages) {
    Path moved;
    std::error_code ignored;
    for (const auto& entry :
         std::filesystem::directory_iterator(userFolder(UserFolder::Data) / "books", ignored)) {
        const auto notes = BookNotes::read(entry.path() / bookFolderName / "book.json");
        if (notes && notes->folder == folder) {
            return entry.path();
        }
        if (notes && notes->folder.filename() == folder.filename() &&
            !std::filesystem::exists(notes->folder, ignored)) {
            const auto known = std::ranges::count_if(
                pages, [&](const BookPage& page) { return std::ranges::count(notes->pages, page.name) > 0; });
            moved = 2 * known > std::ssize(pages) ? entry.path() : moved;
        }
    }
    return moved;
}

} // namespace

BookFolder::BookFolder(const Path& folder)
    : folder_(recordedPath(folder)), pages_(pagesOfBook(folder_)),
      store_(storeAmongUserData(folder_, pages_)) {
    if (pages_.empty()) {
        throw FileError(
            folder,
            translated(
                "there are no pages here: a book's folder holds a folder or a photograph for each page"));
    }
    if (store_.empty()) {
        store_ = isWritable(folder_)
                     ? folder_
                     : recordedPath(userFolder(UserFolder::Data)) / "books" /
                           pathFromUtf8(safeFileName(title()) + "-" + sha256(toUtf8(folder_)).substr(0, 8));
    }
}

std::optional<int> BookFolder::indexOf(const std::string& name) const {
    const auto found = std::ranges::find(pages_, name, &BookPage::name);
    return found == pages_.end() ? std::nullopt : std::optional(static_cast<int>(found - pages_.begin()));
}

Path BookFolder::checkedFile(int page) const {
    return store_ / bookFolderName / "checked" / newProjectOf(page).filename();
}

Path BookFolder::existing(const Path& stored) const {
    std::error_code ignored;
    if (std::filesystem::exists(stored, ignored)) {
        return stored;
    }
    const Path own = store_ == folder_ ? Path() : folder_ / stored.lexically_relative(store_);
    return !own.empty() && std::filesystem::exists(own, ignored) ? own : Path();
}

Path BookFolder::newProjectOf(int page) const {
    return store_ / pathFromUtf8(pages_[page].name + ".npc");
}

Path BookFolder::workFileOf(int page) const {
    const BookPage& found = pages_[page];
    if (Path project = existing(newProjectOf(page)); !project.empty()) {
        return project;
    }
    const std::vector<Path> files = filesAround(found.inputs.front());
    const Path project = projectAmong(files);
    return !project.empty() ? project : !found.labels.empty() ? found.labels : labelsAmong(files, "");
}

Path BookFolder::searchFolderOf(int page) const {
    std::error_code ignored;
    return std::filesystem::is_directory(pages_[page].inputs.front(), ignored) ? pages_[page].inputs.front()
                                                                               : folder_;
}

PageWork BookFolder::read(int page, const Job& job) const {
    const Path file = workFileOf(page);
    if (isProjectFile(file)) {
        PageWork work = workInProject(file, searchFolderOf(page), job);
        work.page.title = pages_[page].name;
        return work;
    }
    PageSource source = proposedPage(reading_.survey(pages_[page].inputs, job));
    source.title = pages_[page].name;
    return workOnImages(std::move(source), file, job);
}

std::string BookFolder::stampOf(int page) const {
    std::vector<Path> files{existing(newProjectOf(page)), pages_[page].labels};
    std::erase(files, Path());
    for (const Path& input : pages_[page].inputs) {
        std::ranges::copy(filesAround(input), std::back_inserter(files));
    }
    return stampOfFiles(files) + reading_.stamp();
}

} // namespace npc
