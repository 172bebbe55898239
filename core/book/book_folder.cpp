#include "core/book/book_folder.hpp"

#include "core/book/page_list_recovery.hpp"
#include "core/book/stamps.hpp"
#include "core/pagelist/page_guess.hpp"
#include "core/pagelist/page_list_update.hpp"
#include "core/pagelist/page_names.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/translation.hpp"

namespace npc {
namespace {

FolderTree scanBook(const Path& folder) {
    refusePackedBook(folder);
    if (std::error_code ignored; std::filesystem::is_regular_file(folder, ignored)) {
        throw FileError(folder, translated("this is a file, but a book is a folder. Put it into a folder of "
                                           "its own, and open that folder"));
    }
    return scanFolder(folder);
}

[[noreturn]] void refuseEmptyBook(const Path& folder, const std::vector<LeftOutFile>& leftOut) {
    std::string message =
        translated("there are no pages here: a book's folder holds a folder or a photograph for each page");
    for (const std::string& line : describeLeftOut(leftOut)) {
        message += "\n  " + line;
    }
    throw FileError(folder, message);
}

WorkFiles workFilesIn(const Path& store, const Path& folder) {
    WorkFiles work;
    for (const bool checked : {false, true}) {
        // The store's file comes in place of the book's own.
        std::map<std::string, Path> files;
        for (const Path& home : {folder, store}) {
            for (const Path& file : projectsIn(checked ? checkedFolderIn(home) : home)) {
                files[toUtf8(file.stem())] = file;
            }
        }
        for (const auto& [id, file] : files) {
            work[id].push_back(file);
        }
    }
    return work;
}

/// A project's file name may be in another Unicode form than the page's id, or in Latin-1.
void matchIdsToFiles(std::vector<BookPage>& pages, const WorkFiles& work) {
    for (const auto& [id, files] : work) {
        const auto page = std::ranges::find(pages, normalizedName(id),
                                            [](const BookPage& one) { return normalizedName(one.id); });
        if (page != pages.end() && !work.contains(page->id) &&
            std::ranges::count(pages, id, &BookPage::id) == 0) {
            page->id = id;
        }
    }
}

void findProjects(const FolderTree& tree, std::vector<Path>& found) {
    for (const std::string& name : tree.others) {
        if (asciiLower(name).ends_with(".npc") && !name.starts_with('.')) {
            found.push_back(tree.path / pathFromUtf8(name));
        }
    }
    std::ranges::for_each(tree.folders, [&](const FolderTree& inner) { findProjects(inner, found); });
}

/// The folders that have a project or an image of labels in them or below them.
bool findFoldersWithWork(const FolderTree& tree, std::set<Path>& found) {
    const auto isProject = [](const std::string& name) { return asciiLower(name).ends_with(".npc"); };
    const auto isLabels = [](const std::string& name) {
        const std::string lower = asciiLower(name);
        return lower.find("labels") != std::string::npos || lower.find("strokes") != std::string::npos;
    };
    bool any = std::ranges::any_of(tree.others, isProject) || std::ranges::any_of(tree.images, isLabels);
    for (const FolderTree& inner : tree.folders) {
        any = findFoldersWithWork(inner, found) || any;
    }
    if (any) {
        found.insert(tree.path);
    }
    return any;
}

std::vector<std::string> namesOnlyIn(const std::vector<std::string>& names,
                                     const std::vector<std::string>& others) {
    std::set<std::string> known;
    std::ranges::transform(others, std::inserter(known, known.end()), normalizedName);
    std::vector<std::string> rest;
    std::ranges::copy_if(names, std::back_inserter(rest),
                         [&](const std::string& name) { return !known.contains(normalizedName(name)); });
    return rest;
}

std::vector<std::string> changesSince(const BookNotes& then, const Path& folder,
                                      const std::vector<BookPage>& pages) {
    std::vector<std::string> changes;
    if (then.folder != folder) {
        changes.push_back(formatted("the book has moved here from {}", toUtf8(then.folder)));
    }
    std::vector<std::string> names;
    std::ranges::transform(pages, std::back_inserter(names), &BookPage::name);
    if (const auto added = namesOnlyIn(names, then.pages); !added.empty()) {
        changes.push_back(formatted("new in the book: {}", firstFewOf(added)));
    }
    if (const auto lost = namesOnlyIn(then.pages, names); !lost.empty()) {
        changes.push_back(formatted("no longer in the book: {}. No project was deleted", firstFewOf(lost)));
    }
    std::set<std::string> inputs;
    for (const BookPage& page : pages) {
        std::ranges::transform(page.inputs, std::inserter(inputs, inputs.end()), nameInBook);
    }
    std::vector<std::string> gone;
    for (const BookPage& page : then.list.pages) {
        const auto isThere = [&](const Path& input) { return inputs.contains(nameInBook(folder / input)); };
        for (const Path& input :
             std::ranges::any_of(page.inputs, isThere) ? page.inputs : std::vector<Path>()) {
            if (!isThere(input)) {
                gone.push_back(nameInBook(input));
            }
        }
    }
    if (!gone.empty()) {
        changes.push_back(formatted("these bands are no longer in the book: {}", firstFewOf(gone)));
    }
    return changes;
}

} // namespace

BookFolder::BookFolder(const Path& folder, const Job& job) : places_{recordedPath(folder), {}} {
    const FolderTree tree = scanBook(folder);
    const PageList guessed = guessPages(places_.folder, tree);
    store_ = findStore(places_.folder, guessed.pages);
    const bool inStore = existing(notesFile()) == notesFile() || store_ == places_.folder;
    stored_ = StoredNotes::read(inStore ? notesFile() : notesFileIn(places_.folder));
    if (stored_.notes) {
        places_.former = stored_.notes->formerFolders;
        std::erase(places_.former, stored_.notes->folder);
        places_.former.push_back(stored_.notes->folder);
        std::erase(places_.former, places_.folder);
    }
    findPages(tree, guessed, job);
    if (pages_.empty()) {
        refuseEmptyBook(folder, leftOut_);
    }
    if (stored_.notes) {
        std::ranges::copy(changesSince(*stored_.notes, places_.folder, pages_), std::back_inserter(news_));
    }
}

void BookFolder::findPages(const FolderTree& tree, const PageList& guessed, const Job& job) {
    const WorkFiles work = workFilesIn(store_, places_.folder);
    const BookNotes notes = stored_.notes.value_or(BookNotes());
    list_ = updatePageList(notes.list.pages.empty() ? pagesFromProjects(notes.pages, work, guessed, places_)
                                                    : notes.list.pages,
                           guessed, tree);
    matchIdsToFiles(list_.pages, work);
    news_ = followRenamedFiles(list_, work, places_, job);

    std::set<Path> foldersWithWork;
    findFoldersWithWork(tree, foldersWithWork);
    leftOut_ = list_.leftOut;
    std::set<std::string> used;
    for (const BookPage& page : list_.pages) {
        if (page.status == BookPage::Status::Included) {
            used.insert(page.id);
            mayHaveWork_.push_back(work.contains(page.id) || !page.labels.empty() ||
                                   foldersWithWork.contains(page.inputs.front()));
            BookPage& placed = pages_.emplace_back(page);
            std::ranges::transform(page.inputs, placed.inputs.begin(),
                                   [&](const Path& input) { return folder() / input; });
            placed.labels = page.labels.empty() ? Path() : folder() / page.labels;
        } else if (page.status == BookPage::Status::Excluded) {
            for (const Path& input : page.inputs) {
                leftOut_.push_back(
                    {input, formatted("the page {} is excluded in the list of pages", page.name)});
            }
        }
    }
    std::vector<Path> projects;
    findProjects(tree, projects);
    for (const Path& file : projects) {
        if (file.has_parent_path() ? !takeProjectInSubfolder(file) : !used.contains(toUtf8(file.stem()))) {
            leftOut_.push_back({file, translated("a project that belongs to no page of the book")});
        }
    }
    std::ranges::stable_sort(leftOut_, naturalLess,
                             [](const LeftOutFile& left) { return toUtf8(left.file); });
    leftOut_.erase(std::ranges::unique(leftOut_, {}, &LeftOutFile::file).begin(), leftOut_.end());
}

bool BookFolder::takeProjectInSubfolder(const Path& project) {
    const Path file = folder() / project;
    const std::string name = nameOfFile(file);
    for (int page = 0; page < std::ssize(pages_); ++page) {
        const Path& input = pages_[page].inputs.front();
        if (std::ranges::mismatch(input, file).in1 == input.end()) {
            return true;
        }
        if (input.parent_path() == file.parent_path() &&
            (nameOfFile(input) == name || pages_[page].id == name || pages_[page].id.ends_with("_" + name))) {
            mayHaveWork_[page] = true;
            return projectsInSubfolders_.emplace(page, file).second;
        }
    }
    return false;
}

std::string BookFolder::title() const {
    return normalizedName(toUtf8(folder().filename()));
}

std::optional<int> BookFolder::indexOf(const std::string& name) const {
    const auto found = std::ranges::find(pages_, normalizedName(name), &BookPage::name);
    return found == pages_.end() ? std::nullopt : std::optional(static_cast<int>(found - pages_.begin()));
}

std::optional<int> BookFolder::indexOfInput(const Path& input) const {
    const Path name = recordedPath(input).filename();
    const auto found = std::ranges::find_if(pages_, [&](const BookPage& page) {
        return page.inputs.size() == 1 && !page.plane && page.inputs.front().filename() == name &&
               isSameFile(page.inputs.front(), input);
    });
    return found == pages_.end() ? std::nullopt : std::optional(static_cast<int>(found - pages_.begin()));
}

Path BookFolder::existing(const Path& stored) const {
    std::error_code ignored;
    if (std::filesystem::exists(stored, ignored)) {
        return stored;
    }
    const Path own = store_ == folder() ? Path() : folder() / stored.lexically_relative(store_);
    return !own.empty() && std::filesystem::exists(own, ignored) ? own : Path();
}

Path BookFolder::workFileOf(int page) const {
    const BookPage& found = pages_[page];
    if (Path project = existing(newProjectOf(page)); !project.empty()) {
        return project;
    }
    if (projectsInSubfolders_.contains(page)) {
        return projectsInSubfolders_.at(page);
    }
    std::error_code ignored;
    if (found.inputs.size() > 1 || !std::filesystem::is_directory(found.inputs.front(), ignored)) {
        return found.labels;
    }
    const std::vector<Path> files = filesAround(found.inputs.front());
    const Path project = projectAmong(files);
    return !project.empty() ? project : !found.labels.empty() ? found.labels : labelsAmong(files, "");
}

Fit BookFolder::link(Project& project, const Path& file, int page, const Job& job) const {
    return linkToPage(project, file, filesOfPage(pages_[page], folder()), places_, job);
}

PageSource BookFolder::sourceOf(const BookPage& page, const Job& job) const {
    std::vector<Path> inputs;
    std::ranges::transform(page.inputs, std::back_inserter(inputs),
                           [&](const Path& input) { return folder() / input; });
    PageSource source = reading_.page(inputs, page.plane, job);
    source.title = page.name;
    return source;
}

PageWork BookFolder::read(int page, const Job& job) const {
    const Path file = workFileOf(page);
    if (!isProjectFile(file)) {
        return workOnImages(sourceOf(pages_[page], job), file, job);
    }
    LoadedProject loaded = readProject(file);
    if (const Fit fit = link(loaded.project, file, page, job); fit != Fit::Replaced) {
        PageWork work = workInProject(file, std::move(loaded), job);
        work.page.title = pages_[page].name;
        const std::vector<Path> inProject = work.page.files();
        for (const Path& other : filesOfPage(pages_[page], folder())) {
            if (std::ranges::count(inProject, recordedPath(other)) == 0 && !isResultFile(other)) {
                work.page.skipped.push_back({other, translated("the page's project does not use it")});
            }
        }
        if (fit == Fit::Assumed) {
            work.warnings.push_back(assumedFitMessage(pages_[page].name));
        }
        return work;
    }
    PageWork work = workOnImages(sourceOf(pages_[page], job), {}, job);
    work.earlierWork = loaded.project.labelling;
    if (!work.earlierWork->isBlank()) {
        work.warnings.push_back(
            formatted("the photographs of {} have been replaced since it was painted, so its "
                      "strokes are not used. They are kept in {}",
                      pages_[page].name, normalizedName(toUtf8(file.filename()))));
    }
    return work;
}

std::string BookFolder::stampOf(int page) const {
    std::vector<Path> files = filesOfPage(pages_[page], folder());
    files.insert(files.end(),
                 {existing(newProjectOf(page)), pages_[page].labels,
                  projectsInSubfolders_.contains(page) ? projectsInSubfolders_.at(page) : Path()});
    std::erase(files, Path());
    return fmt::format("{}{}|{}", stampOfFiles(files), reading_.stamp(), pages_[page].plane.value_or(-1));
}

std::optional<Survey> doubtfulFirstPage(const Path& folder, const ReadingChoices& reading, const Job& job) {
    try {
        const std::vector<BookPage> pages =
            std::filesystem::exists(folder / bookFolderName) ? std::vector<BookPage>() : firstPagesOf(folder);
        std::vector<Path> inputs;
        for (const Path& input : pages.empty() ? std::vector<Path>() : pages.front().inputs) {
            inputs.push_back(folder / input);
        }
        Survey first = inputs.empty() ? Survey() : surveyInputs(inputs, {}, job, reading);
        if (first.ways.empty()) {
            return std::nullopt;
        }
        const BookFolder book(folder, job);
        return !book.stored().notes && book.workFileOf(0).empty() ? std::optional(std::move(first))
                                                                  : std::nullopt;
    } catch (const Error&) {
        // One bad page must not keep the book closed. Opening it will say what is wrong.
        return std::nullopt;
    }
}

} // namespace npc
