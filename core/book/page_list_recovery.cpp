#include "core/book/page_list_recovery.hpp"

#include "core/formats/envi_files.hpp"
#include "core/pagelist/page_names.hpp"
#include "core/project/project_reader.hpp"
#include "core/support/translation.hpp"
#include "core/survey/band_names.hpp"

#include <algorithm>

namespace npc {
namespace {

std::optional<Project> outlineOrNothing(const Path& file) {
    try {
        return readProjectOutline(file);
    } catch (const Error&) {
        // Reading the page will say what is wrong.
        return std::nullopt;
    }
}

bool coversFile(const BookPage& page, const Path& file) {
    return std::ranges::any_of(page.inputs, [&](const Path& input) {
        return std::ranges::mismatch(input, file).in1 == input.end();
    });
}

/// The page that the project was made on, if the guess has no such page.
std::optional<BookPage> regroupedPageOf(const std::string& id, const Path& file, const PageList& guessed,
                                        const BookPlaces& places) {
    const std::optional<Project> project = outlineOrNothing(file);
    BookPage page{id, normalizedName(id), {}};
    for (const int index : project ? ownFilesOf(*project) : std::vector<int>()) {
        const Path place = places.placeOf(project->files[index], file);
        if (std::error_code ignored;
            !place.empty() && std::filesystem::exists(places.folder / place, ignored)) {
            // An ENVI cube is listed by its header.
            const std::optional<EnviFiles> cube = findEnviFiles(places.folder / place);
            page.inputs.push_back(cube && !cube->isImage ? place.parent_path() / cube->header.filename()
                                                         : place);
        }
    }
    const auto isGuessed = [&](const BookPage& guess) {
        const auto isItsPlane = [&](const BandRecord& band) {
            return !guess.plane || band.stored.plane == guess.plane;
        };
        const auto isItsFile = [&](const Path& input) { return coversFile(guess, input); };
        return std::ranges::all_of(page.inputs, isItsFile) && std::ranges::all_of(project->bands, isItsPlane);
    };
    return page.inputs.empty() || std::ranges::any_of(guessed.pages, isGuessed) ? std::nullopt
                                                                                : std::optional(page);
}

/// The loose files that version 1 took for the bands of the page of this name.
std::vector<Path> filesNamedAfter(const std::string& name, const PageList& guessed) {
    std::vector<Path> files;
    for (const BookPage& page : guessed.pages) {
        if (!page.plane && !page.inputs.front().has_parent_path() &&
            joinWords(wordsOf(page.name)).starts_with(name + "_")) {
            files.insert(files.end(), page.inputs.begin(), page.inputs.end());
        }
    }
    return files;
}

Fit fitOf(Project project, const Path& file, const BookPage& page, const BookPlaces& places, const Job& job) {
    const std::vector<Path> files = filesOfPage(page, places.folder);
    const auto isOtherPlane = [&](const BandRecord& band) {
        return page.plane && band.origin == Origin::Own && band.stored.plane != page.plane;
    };
    if (page.status == BookPage::Status::Missing || std::ranges::any_of(project.bands, isOtherPlane)) {
        return Fit::Replaced;
    }
    return linkToPage(project, file, files, places, job);
}

/// Renaming keeps a file's date, which saves reading every large photograph of the book.
bool mayHoldPhotograph(const BookPage& page, const FileRecord& record, const Path& folder, const Job& job) {
    return std::ranges::any_of(filesOfPage(page, folder), [&](const Path& file) {
        try {
            const FileStamp stamp = stampOf(file);
            return (stamp == record.stamp || stamp.bytes < (1 << 20)) &&
                   compareWithRecord(record, file, job) == Fit::Same;
        } catch (const FileError&) {
            return false;
        }
    });
}

} // namespace

std::vector<Path> filesOfPage(const BookPage& page, const Path& folder) {
    std::vector<Path> files;
    for (const Path& input : page.inputs) {
        std::ranges::copy(filesAround(folder / input), std::back_inserter(files));
        try {
            if (const auto cube =
                    extensionOf(input) == ".hdr" ? findEnviFiles(folder / input) : std::nullopt) {
                files.push_back(cube->data);
            }
        } catch (const FileError&) {
            continue;
        }
    }
    return files;
}

std::vector<BookPage> pagesFromProjects(const std::vector<std::string>& names, const WorkFiles& work,
                                        const PageList& guessed, const BookPlaces& places) {
    std::map<std::string, BookPage> regrouped;
    std::set<Path> claimed;
    bool mergesFiles = false;
    for (const auto& [id, files] : work) {
        const auto page = names.empty() || std::ranges::count(names, normalizedName(id), normalizedName) > 0
                              ? regroupedPageOf(id, files.front(), guessed, places)
                              : std::nullopt;
        const auto isClaimed = [&](const Path& input) { return claimed.contains(input); };
        if (page && std::ranges::none_of(page->inputs, isClaimed)) {
            claimed.insert(page->inputs.begin(), page->inputs.end());
            mergesFiles = mergesFiles || page->inputs.size() > 1;
            regrouped[page->name] = *page;
        }
    }
    std::vector<std::string> order;
    std::ranges::transform(names, std::back_inserter(order), normalizedName);
    if (names.empty()) {
        std::ranges::transform(regrouped, std::back_inserter(order),
                               [](const auto& entry) { return entry.first; });
        std::ranges::sort(order, naturalLess);
    }
    std::vector<BookPage> pages;
    for (const std::string& name : order) {
        const auto guess = std::ranges::find(guessed.pages, name, &BookPage::name);
        BookPage page = regrouped.contains(name)       ? regrouped.at(name)
                        : guess != guessed.pages.end() ? *guess
                                                       : BookPage{name, name, {}};
        // The rule was learnt from merged files, so it needs the other pages merged in the same way.
        page.inputs = page.inputs.empty() && mergesFiles ? filesNamedAfter(name, guessed) : page.inputs;
        std::erase_if(page.inputs, [&](const Path& input) {
            return !regrouped.contains(name) && !claimed.insert(input).second;
        });
        if ((!page.inputs.empty() || work.contains(name)) &&
            std::ranges::count(pages, name, &BookPage::name) == 0) {
            pages.push_back(std::move(page));
        }
    }
    return pages;
}

std::vector<std::string> followRenamedFiles(PageList& list, const WorkFiles& work, const BookPlaces& places,
                                            const Job& job) {
    std::vector<BookPage>& pages = list.pages;
    // The work that does not fit the page that has its id, or whose id no page has.
    std::map<std::string, Project> strays;
    std::vector<bool> settled(pages.size());
    for (const auto& [id, files] : work) {
        const auto page = std::ranges::find(pages, id, &BookPage::id);
        const std::optional<Project> project = outlineOrNothing(files.front());
        const auto fits = [&](const Path& file) {
            const std::optional<Project> own = file == files.front() ? project : outlineOrNothing(file);
            return !own || fitOf(*own, file, *page, places, job) != Fit::Replaced;
        };
        if (page != pages.end() && std::ranges::any_of(files, fits)) {
            settled[page - pages.begin()] = true;
        } else if (project && !ownFilesOf(*project).empty()) {
            strays[id] = *project;
        }
    }
    std::map<std::size_t, std::string> newIds;
    for (const auto& [id, project] : strays) {
        const FileRecord& record = project.files[ownFilesOf(project).front()];
        for (std::size_t row = 0; row < pages.size(); ++row) {
            if (!settled[row] && mayHoldPhotograph(pages[row], record, places.folder, job) &&
                fitOf(project, work.at(id).front(), pages[row], places, job) == Fit::Same) {
                settled[row] = true;
                newIds[row] = id;
                break;
            }
        }
    }
    std::vector<std::string> news;
    std::set<std::string> moved;
    for (const auto& [row, id] : newIds) {
        moved.insert(id);
        news.push_back(
            formatted("the work in {} was done on the photographs that are now {}, and is used there",
                      normalizedName(toUtf8(work.at(id).front().filename())), pages[row].name));
    }
    for (std::size_t row = 0; row < pages.size(); ++row) {
        BookPage& page = pages[row];
        const auto isTaken = [&](const std::string& id) {
            return work.contains(id) || std::ranges::count(pages, id, &BookPage::id) > 0;
        };
        if (newIds.contains(row)) {
            page.id = newIds.at(row);
        } else if (moved.contains(page.id)) {
            std::string id = page.id;
            for (int number = 2; isTaken(id); ++number) {
                id = fmt::format("{} ({})", page.id, number);
            }
            page.id = id;
        }
    }
    std::erase_if(pages,
                  [&](const BookPage& page) { return page.inputs.empty() && !work.contains(page.id); });
    return news;
}

} // namespace npc
