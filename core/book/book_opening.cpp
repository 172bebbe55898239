#include "core/book/book.hpp"
#include "core/support/translation.hpp"

#include <fmt/ranges.h>

namespace npc {
namespace {

std::string fewOf(const std::vector<std::string>& names) {
    constexpr std::size_t mostNamed = 5;
    const std::string named =
        fmt::format("{}", fmt::join(std::span(names).first(std::min(names.size(), mostNamed)), ", "));
    return names.size() > mostNamed ? formatted("{} and {} more", named, names.size() - mostNamed) : named;
}

std::vector<std::string> onlyIn(const std::vector<std::string>& names,
                                const std::vector<std::string>& others) {
    const std::set<std::string> known(others.begin(), others.end());
    std::vector<std::string> rest;
    std::ranges::copy_if(names, std::back_inserter(rest),
                         [&](const std::string& name) { return !known.contains(name); });
    return rest;
}

std::vector<std::string> changesBetween(const BookNotes& then, const BookNotes& now) {
    std::vector<std::string> changes;
    if (then.folder != now.folder) {
        changes.push_back(formatted("the book has moved here from {}", toUtf8(then.folder)));
    }
    if (const auto added = onlyIn(now.pages, then.pages); !added.empty()) {
        changes.push_back(formatted("new in the book: {}", fewOf(added)));
    }
    if (const auto lost = onlyIn(then.pages, now.pages); !lost.empty()) {
        changes.push_back(formatted("no longer in the book: {}. No project was deleted", fewOf(lost)));
    }
    return changes;
}

} // namespace

void Book::readSettings(const Job& job) {
    const Path file = folder_->existing(folder_->settingsFile());
    if (file.empty()) {
        // Shape and tone carry from page to page far better than one band's values.
        settings_.method.allBands = true;
        return;
    }
    const LoadedProject loaded = readProject(file);
    if (!loaded.damage.empty()) {
        news_.push_back(loaded.damage);
    }
    settings_ = loaded.project;
    pattern_ = locateBands(settings_, file.parent_path(), {}, job).page;
    wasKept_ = true;
}

Book Book::open(const Path& folder, const Job& job, const ReadingChoices& reading) {
    Book book;
    const auto shared = std::make_shared<BookFolder>(folder);
    BookFolder& place = *shared;
    book.folder_ = shared;
    const std::optional<BookNotes> earlier = BookNotes::read(place.existing(place.notesFile()));
    BookNotes& notes = book.notes_ = earlier.value_or(BookNotes());
    notes.folder = place.folder();
    notes.pages.clear();
    std::ranges::transform(place.pages(), std::back_inserter(notes.pages), &BookPage::name);
    book.news_ = changesBetween(earlier.value_or(notes), notes);
    book.readSettings(job);
    notes.reading = reading == ReadingChoices() ? notes.reading : reading;
    place.readPagesBy({notes.reading, book.pattern_});

    std::vector<std::optional<PageWork>> works(place.pages().size());
    std::vector<std::string> problems(works.size());
    parallelFor(static_cast<int>(works.size()), job, [&](int page) {
        try {
            if (!place.workFileOf(page).empty()) {
                works[page] = place.read(page, job.silent());
            }
        } catch (const Error& error) {
            problems[page] =
                formatted("nothing is learnt from {}: {}", place.pages()[page].name, error.what());
        }
    });
    std::ranges::remove_copy(problems, std::back_inserter(book.news_), "");
    ClassList& classes = book.settings_.labelling.classes;
    for (int page = 0; page < std::ssize(works); ++page) {
        if (works[page] && works[page]->isPainted()) {
            classes = classes.size() == 0 ? works[page]->project.labelling.classes : classes;
            book.addPainted(page, *works[page]);
        }
    }
    classes = classes.size() == 0 ? ClassList::forNewPage() : classes;
    place.readPagesBy({notes.reading, book.pattern_});
    book.renewRule();
    for (int page = 0; page < std::ssize(works); ++page) {
        if (const Path file = place.existing(place.checkedFile(page)); !file.empty()) {
            book.checked_[page] = std::make_shared<const CheckedResult>(
                file, book.rule_ ? book.rule_->classes() : std::vector<ClassId>());
        }
    }
    return book;
}

} // namespace npc
