#include "core/book/book_store.hpp"

#include "core/book/book_notes.hpp"
#include "core/book/folder_pages.hpp"
#include "core/book/project_links.hpp"
#include "core/support/sha256.hpp"

namespace npc {
namespace {

std::string sampledSumOrNothing(const Path& file) {
    try {
        return sampledSumOf(file);
    } catch (const FileError&) {
        return "";
    }
}

/// For a store without samples: whether most of its projects were made on photographs in `folder`.
bool projectsFit(const Path& store, const Path& former, const Path& folder) {
    std::vector<Path> files = projectsIn(store);
    std::ranges::copy(projectsIn(checkedFolderIn(store)), std::back_inserter(files));
    int balance = 0;
    bool any = false;
    for (const Path& file : files) {
        try {
            const Project project = readProjectOutline(file);
            const FileRecord& record = project.files.at(ownFilesOf(project).at(0));
            // The book may have moved more than once, so every ending of the recorded path is tried.
            bool fits = false;
            for (Path start = record.absolute.parent_path(); !fits && start.has_relative_path();
                 start = start.parent_path()) {
                fits = compareWithRecord(record, folder / record.absolute.lexically_relative(start), {}) ==
                       Fit::Same;
                if (start == former) {
                    break;
                }
            }
            balance += fits ? 1 : -1;
            any = any || fits;
        } catch (const std::exception&) {
            continue;
        }
    }
    return any && balance >= 0;
}

/// Some pages may have been replaced since, so half of the samples are enough.
bool storeFits(const Path& store, const BookNotes& notes, const Path& folder) {
    const auto matches = std::ranges::count_if(notes.samples, [&](const auto& sample) {
        return sampledSumOrNothing(folder / sample.first) == sample.second;
    });
    return notes.samples.empty() ? projectsFit(store, notes.folder, folder)
                                 : 2 * matches >= std::ssize(notes.samples);
}

Path storeAmongUserData(const Path& stores, const Path& folder) {
    std::error_code ignored;
    const bool hasOwnWork = isWritable(folder) && std::filesystem::exists(folder / bookFolderName, ignored);
    Path moved;
    for (const auto& entry : std::filesystem::directory_iterator(stores, ignored)) {
        BookNotes notes;
        try {
            notes = StoredNotes::read(notesFileIn(entry.path())).notes.value_or(BookNotes());
        } catch (const NewerFormat&) { // NOLINT(bugprone-empty-catch)
            // If it is this book's, opening it says so.
        }
        if (!storeFits(entry.path(), notes, folder)) {
            continue;
        }
        if (notes.folder == folder) {
            return entry.path();
        }
        // Where the book is still at its old place, this is a copy, and starts with no work.
        if (!hasOwnWork && (notes.folder.empty() || !storeFits(entry.path(), notes, notes.folder))) {
            moved = entry.path();
        }
    }
    return moved;
}

} // namespace

std::vector<Path> projectsIn(const Path& folder) {
    std::vector<Path> files;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
        if (entry.path().extension() == ".npc" && isWorkingProject(entry.path()) &&
            !toUtf8(entry.path().filename()).starts_with('.')) {
            files.push_back(entry.path());
        }
    }
    std::ranges::sort(files);
    return files;
}

std::map<Path, std::string> samplesOf(const Path& folder, const std::vector<BookPage>& pages) {
    constexpr std::size_t most = 8;
    std::map<Path, std::string> samples;
    const std::size_t count = std::min(most, pages.size());
    for (std::size_t i = 0; i < count; ++i) {
        const BookPage& page = pages[i * pages.size() / count];
        std::vector<Path> files =
            page.inputs.empty() ? std::vector<Path>() : filesAround(folder / page.inputs.front());
        // The largest is a photograph, and not a header or an image of labels.
        std::error_code ignored;
        std::erase_if(files, [&](const Path& file) {
            return isProjectFile(file) || !std::filesystem::is_regular_file(file, ignored);
        });
        const auto largest = std::ranges::max_element(
            files, {}, [&](const Path& file) { return std::filesystem::file_size(file, ignored); });
        if (const std::string sum = largest == files.end() ? "" : sampledSumOrNothing(*largest);
            !sum.empty()) {
            samples[largest->lexically_normal().lexically_relative(folder)] = sum;
        }
    }
    return samples;
}

Path findStore(const Path& folder, const std::vector<BookPage>& pages) {
    const Path stores = recordedPath(userFolder(UserFolder::Data)) / "books";
    if (Path known = storeAmongUserData(stores, folder); !known.empty()) {
        return known;
    }
    if (isWritable(folder)) {
        return folder;
    }
    // Another disk may be mounted at the same place, so the path alone does not name the store.
    std::string identity = toUtf8(folder);
    for (const auto& [file, sum] : samplesOf(folder, pages)) {
        identity += sum;
    }
    return stores /
           pathFromUtf8(safeFileName(toUtf8(folder.filename())) + "-" + sha256(identity).substr(0, 8));
}

} // namespace npc
