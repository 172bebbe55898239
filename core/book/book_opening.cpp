#include "core/book/book.hpp"
#include "core/book/class_joining.hpp"
#include "core/support/translation.hpp"

namespace npc {
namespace {

/// What was found on the disk for one page.
struct StoredPage {
    std::optional<PageWork> work;
    Path checkedFile;
    ClassList checkedClasses;
    bool checkedRecordsAreOld = false;
    std::vector<std::string> news;
};

void readChecked(const BookFolder& folder, int page, StoredPage& stored, const Job& job) {
    const Path file = folder.existing(folder.checkedFile(page));
    if (file.empty()) {
        return;
    }
    const std::string& name = folder.pages()[page].name;
    Project outline = readProjectOutline(file);
    const std::vector<FileRecord> recorded = outline.files;
    const Fit fit = folder.link(outline, file, page, job);
    if (fit > Fit::Assumed) {
        stored.news.push_back(formatted(
            "the photographs of {} have been replaced since it was checked, so it is no longer checked",
            name));
        return;
    }
    if (fit == Fit::Assumed) {
        stored.news.push_back(assumedFitMessage(name));
    }
    // A book of version 1 has no sums here, and also lists classes that have no pixels.
    const bool hasSums = std::ranges::none_of(recorded, &std::string::empty, &FileRecord::sha256);
    stored.checkedFile = file;
    stored.checkedClasses =
        hasSums ? outline.labelling.classes : classesInUse(readProject(file).project.labelling);
    stored.checkedRecordsAreOld =
        !hasSums || !std::ranges::equal(recorded, outline.files, {}, &FileRecord::stamp, &FileRecord::stamp);
}

StoredPage readStoredPage(const BookFolder& folder, int page, const Job& job) {
    StoredPage stored;
    const std::string& name = folder.pages()[page].name;
    try {
        stored.work = folder.workFileOf(page).empty() ? std::nullopt : std::optional(folder.read(page, job));
        if (stored.work && stored.work->earlierWork) {
            stored.news = stored.work->warnings;
        }
    } catch (const Error& error) {
        stored.news.push_back(formatted("nothing is learnt from {}: {}", name, error.what()));
    }
    try {
        readChecked(folder, page, stored, job);
    } catch (const Error& error) {
        stored.news.push_back(formatted("{} is no longer checked: {}", name, error.what()));
    }
    return stored;
}

/// Where the book's own record of its classes is lost, the pages' ids say which classes are one. `classes`
/// may be empty, and then gets each one's newest name that is known.
void recoverClasses(const std::vector<StoredPage>& pages, ClassList& classes, FormerNames& formerNames,
                    bool namesAreLost) {
    const bool classesAreLost = classes.size() == 0;
    const auto take = [&](const LabelClass& one) {
        const LabelClass* known = classes.find(one.id);
        std::vector<std::string>& former = formerNames[one.id];
        if (classesAreLost && (known == nullptr || std::ranges::count(former, known->name) > 0) &&
            classes.findByName(one.name) == nullptr) {
            classes.set(one);
        } else if (namesAreLost && known != nullptr && classes.findByName(one.name) == nullptr &&
                   std::ranges::count(former, one.name) == 0) {
            former.push_back(one.name);
        }
    };
    for (const StoredPage& page : pages) {
        std::ranges::for_each(page.work ? classesInUse(page.work->project.labelling) : ClassList(), take);
        std::ranges::for_each(page.checkedClasses, take);
    }
    std::erase_if(formerNames, [](const auto& entry) { return entry.second.empty(); });
}

} // namespace

void Book::readSettings(const Job& job) {
    // Shape and tone carry from page to page far better than one band's values.
    settings_.method.allBands = true;
    settings_.labelling.classes = notes_.classes;
    const Path file = folder_->existing(folder_->settingsFile());
    wasKept_ = !file.empty() || folder_->stored().notes;
    if (file.empty()) {
        return;
    }
    try {
        LoadedProject loaded = readProject(file);
        damagedSettings_ = !loaded.damage.empty();
        if (damagedSettings_) {
            news_.push_back(loaded.damage);
        }
        linkToPage(loaded.project, file, {}, folder_->places(), job);
        pattern_ = loaded.project.bands.empty()
                       ? PageSource()
                       : locateBands(loaded.project, file.parent_path(), {}, job).page;
        settings_ = std::move(loaded.project);
        std::ranges::for_each(settings_.files, [](FileRecord& record) { record.relative.clear(); });
        settings_.labelling.classes =
            settings_.labelling.classes.size() > 0 ? settings_.labelling.classes : notes_.classes;
    } catch (const NewerFormat&) {
        throw;
    } catch (const FileError& error) {
        damagedSettings_ = true;
        news_.push_back(
            formatted("{} is damaged ({}). The classes were recovered. The method, the view and the "
                      "derived bands are those of a new book",
                      toUtf8(file), error.cause()));
    }
}

Book Book::open(const Path& folder, const Job& job, const ReadingChoices& reading) {
    Book book;
    const auto place = std::make_shared<BookFolder>(folder, job);
    book.folder_ = place;
    BookNotes& notes = book.notes_ = place->stored().notes.value_or(BookNotes());
    notes.folder = place->folder();
    notes.formerFolders = place->places().former;
    notes.pages.clear();
    std::ranges::transform(place->pages(), std::back_inserter(notes.pages), &BookPage::name);
    notes.list = place->list();
    notes.samples = samplesOf(place->folder(), notes.list.pages);
    notes.reading = reading == ReadingChoices() ? notes.reading : reading;
    book.news_ = place->news();
    if (!place->stored().damage.empty()) {
        book.news_.push_back(place->stored().damage);
    }
    book.readSettings(job);
    place->readPagesBy({notes.reading, book.pattern_});

    std::vector<StoredPage> pages(place->pages().size());
    parallelFor(static_cast<int>(pages.size()), job, [&](int page) {
        pages[page] = place->mayHaveWork(page) ? readStoredPage(*place, page, job.silent()) : StoredPage();
    });
    ClassList& classes = book.settings_.labelling.classes;
    if (const bool namesAreLost = !place->stored().notes && book.wasKept_;
        namesAreLost || book.damagedSettings_) {
        recoverClasses(pages, classes, notes.formerNames, namesAreLost);
    }
    for (int page = 0; page < std::ssize(pages); ++page) {
        std::ranges::copy(pages[page].news, std::back_inserter(book.news_));
        if (const std::optional<PageWork>& work = pages[page].work; work && work->isPainted()) {
            classes = classes.size() == 0 ? work->project.labelling.classes : classes;
            book.addWork(page, *work);
        }
    }
    classes = classes.size() == 0 ? ClassList::forNewPage() : classes;
    place->readPagesBy({notes.reading, book.pattern_});
    book.renewRule();
    for (int page = 0; page < std::ssize(pages); ++page) {
        if (const std::optional<PageWork>& work = pages[page].work; work && !work->isPainted()) {
            book.addWork(page, *work);
        }
        if (!pages[page].checkedFile.empty()) {
            book.setChecked(page, pages[page].checkedFile, pages[page].checkedClasses);
        }
        if (pages[page].checkedRecordsAreOld) {
            book.checkedWithOldRecords_.push_back(page);
        }
    }
    book.setClasses(ClassList(classes));
    return book;
}

} // namespace npc
