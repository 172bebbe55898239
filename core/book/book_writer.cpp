#include "core/book/book_writer.hpp"

#include "core/book/class_joining.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/translation.hpp"

namespace npc {
namespace {

/// Gives a checked result the sums, paths and dates of its photographs, where it lacks them. They let a later
/// opening see quickly whether the photographs are still the same.
void renewRecords(const BookFolder& folder, int page) {
    const Path file = folder.checkedFile(page);
    LoadedProject loaded = readProject(file);
    Project& project = loaded.project;
    if (loaded.anythingLost || folder.link(project, file, page, {}) > Fit::Assumed) {
        return;
    }
    std::ranges::for_each(project.files, [](FileRecord& record) { record.relative.clear(); });
    addChecksums(project.files);
    project.labelling.classes = classesInUse(project.labelling);
    ProjectWriter(file).save(project);
}

bool sharesInput(const BookPage& page, const BookPage& other) {
    const auto contains = [](const Path& outer, const Path& inner) {
        return std::ranges::mismatch(outer, inner).in1 == outer.end();
    };
    return (!page.plane || !other.plane || page.plane == other.plane) &&
           std::ranges::any_of(page.inputs, [&](const Path& ours) {
               return std::ranges::any_of(other.inputs, [&](const Path& theirs) {
                   return contains(ours, theirs) || contains(theirs, ours);
               });
           });
}

} // namespace

BookInUse::BookInUse() : Error(translated("the book is open in another window")) {}

Path setAside(const Path& file, const Path& store) {
    std::error_code ignored;
    if (!std::filesystem::exists(file, ignored)) {
        return {};
    }
    const Path folder = store / bookFolderName / "set-aside";
    createFolder(folder);
    Path target = folder / file.filename();
    for (int number = 2; std::filesystem::exists(target, ignored); ++number) {
        target = folder / (Path(file.stem()) += fmt::format(" ({})", number)) += file.extension();
    }
    replaceFile(file, target);
    // The journal of a save that was cut short belongs to its project.
    std::filesystem::rename(Path(file) += "-journal", Path(target) += "-journal", ignored);
    return target;
}

std::shared_ptr<BookWriter> BookWriter::take(const Path& folder) {
    auto writer = std::make_shared<BookWriter>();
    try {
        // A lock on the folder itself leaves no file in a book that is only looked at.
        writer->folderLock_ = std::make_unique<File>(folder, File::Mode::Read);
    } catch (const FileError&) {
        return writer;
    }
    return writer->folderLock_->tryLock(File::Lock::Exclusive) == File::Locking::Refused ? nullptr : writer;
}

bool BookWriter::adopt(const Book& book) {
    const BookFolder& folder = *book.folder();
    const bool inStore = folder.existing(folder.notesFile()) == folder.notesFile();
    notesAsRead_ = inStore ? folder.stored().text : "";
    savedNotes_ = inStore && folder.stored().damage.empty() ? folder.stored().notes : std::nullopt;
    if (savedNotes_ && savedNotes_->folder == folder.folder() && !book.hasDamagedSettings() &&
        folder.existing(folder.settingsFile()) == folder.settingsFile()) {
        savedSettings_ = book.settings();
    }
    if (!isWritable(folder.notesFile().parent_path())) {
        return true;
    }
    storeLock_ = ProjectLock::take(folder.notesFile());
    return storeLock_ != nullptr;
}

void BookWriter::prepareStore(const Book& book) {
    if (prepared_) {
        return;
    }
    const BookFolder& folder = *book.folder();
    createFolder(folder.notesFile().parent_path());
    storeLock_ = storeLock_ ? storeLock_ : ProjectLock::take(folder.notesFile());
    if (!storeLock_ || StoredNotes::read(folder.notesFile()).text != notesAsRead_) {
        throw BookInUse();
    }
    if (!folder.stored().damage.empty()) {
        setAside(folder.notesFile(), folder.store());
    }
    if (book.hasDamagedSettings()) {
        setAside(folder.settingsFile(), folder.store());
    }
    prepared_ = true;
    for (const int page : book.checkedWithOldRecords()) {
        try {
            renewRecords(folder, page);
        } catch (const Error&) {
            // It stays as it is, and is compared the slow way again.
            continue;
        }
    }
}

void BookWriter::saveNotes(const BookFolder& folder, const BookNotes& notes) {
    if (savedNotes_ == notes) {
        return;
    }
    const std::string text = notes.text();
    writeFileAtomically(folder.notesFile(), text);
    // The last page changes at every turn, and is not worth a second write.
    if (savedNotes_) {
        savedNotes_->lastPage = notes.lastPage;
    }
    if (std::error_code ignored;
        savedNotes_ != notes ||
        !std::filesystem::exists(StoredNotes::backupOf(folder.notesFile()), ignored)) {
        writeFileAtomically(StoredNotes::backupOf(folder.notesFile()), text);
    }
    savedNotes_ = notes;
}

void BookWriter::save(const Book& book) {
    prepareStore(book);
    // First the notes: a class's new name must not be stored without its former one.
    saveNotes(*book.folder(), book.notes());
    if (savedSettings_ != book.settings() && !book.pattern().bands.empty()) {
        ProjectWriter(book.folder()->settingsFile()).save(book.settings());
        savedSettings_ = book.settings();
    }
}

std::vector<std::string> BookWriter::savePageList(const Book& book, const PageList& list, const Job& job) {
    const BookFolder& folder = *book.folder();
    const std::vector<BookPage>& before = folder.list().pages;
    const auto isIn = [](const std::vector<BookPage>& pages, const BookPage& page) {
        return std::ranges::any_of(
            pages, [&](const BookPage& one) { return one.id == page.id && one.hasSameInputsAs(page); });
    };
    std::vector<BookPage> gone;
    std::ranges::copy_if(before, std::back_inserter(gone),
                         [&](const BookPage& page) { return !isIn(list.pages, page); });

    // All that can fail is tried before anything is changed.
    std::vector<std::string> news;
    std::map<std::string, Project> carried;
    std::set<std::string> handedOn;
    for (const BookPage& page : list.pages) {
        if (isIn(before, page) || page.status != BookPage::Status::Included) {
            continue;
        }
        const PageSource source = folder.sourceOf(page, job);
        for (const BookPage& old : gone) {
            const std::optional<int> index = folder.indexOf(old.name);
            if (!index || carried.contains(page.id) || handedOn.contains(old.id) || !sharesInput(page, old)) {
                continue;
            }
            if (Project project = folder.read(*index, job).project;
                !project.labelling.isBlank() && project.size() == source.size()) {
                project.method.band.clear();
                project.view = {};
                project.setPage(source);
                addChecksums(project.files, job);
                carried[page.id] = std::move(project);
                handedOn.insert(old.id);
                news.push_back(formatted("the strokes of {} are now on {}. Check that they belong there",
                                         old.name, page.name));
            }
        }
    }
    save(book);
    for (const BookPage& old : gone) {
        if (const Path kept = setAside(folder.projectFileOf(old.id), folder.store());
            !kept.empty() && !handedOn.contains(old.id)) {
            news.push_back(
                formatted("the work on {} is no longer used. It is kept in {}", old.name, toUtf8(kept)));
        }
        if (!setAside(folder.checkedFileOf(old.id), folder.store()).empty()) {
            news.push_back(formatted("{} has other files now, so it is no longer checked", old.name));
        }
    }
    for (const auto& [id, project] : carried) {
        setAside(folder.projectFileOf(id), folder.store());
        ProjectWriter(folder.projectFileOf(id)).save(project);
    }
    BookNotes notes = book.notes();
    notes.list = list;
    notes.pages.clear();
    for (const BookPage& page : list.pages) {
        if (page.status == BookPage::Status::Included) {
            notes.pages.push_back(page.name);
        }
    }
    if (const auto last = std::ranges::find(before, notes.lastPage, &BookPage::name); last != before.end()) {
        const auto now =
            std::ranges::find_if(list.pages, [&](const BookPage& page) { return sharesInput(page, *last); });
        notes.lastPage = now == list.pages.end() ? "" : now->name;
    }
    saveNotes(folder, notes);
    // The settings name the bands of one page, and that page may no longer exist.
    if (!gone.empty() && !carried.empty()) {
        Book changed = book;
        changed.setPattern(locateBands(carried.begin()->second, folder.store(), {}, job).page);
        ProjectWriter(folder.settingsFile()).save(changed.settings());
    }
    return news;
}

OpenBook openBookForWork(const Path& folder, const ReadingChoices& reading,
                         const std::optional<PageList>& list, const Job& job) {
    std::shared_ptr<BookWriter> writer = BookWriter::take(folder);
    OpenBook opened{Book::open(folder, job, reading), std::move(writer), {}};
    opened.writer = opened.writer && opened.writer->adopt(opened.book) ? opened.writer : nullptr;
    if (!list) {
        return opened;
    }
    std::vector<std::string> news;
    try {
        if (!opened.writer) {
            throw BookInUse();
        }
        news = opened.writer->savePageList(opened.book, *list, job);
    } catch (const Error& error) {
        news = {formatted("the list of pages was not changed: {}", error.what())};
    }
    opened.writer.reset();
    opened = openBookForWork(folder, reading, std::nullopt, job);
    opened.news = std::move(news);
    return opened;
}

} // namespace npc
