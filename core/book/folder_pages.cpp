#include "core/book/folder_pages.hpp"

#include "core/formats/file_format.hpp"
#include "core/import/label_import.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"
#include "core/survey/band_names.hpp"

#include <algorithm>

namespace npc {
namespace {

Path onlyOne(std::vector<Path> files, const std::function<bool(const Path&)>& wanted) {
    std::erase_if(files, std::not_fn(wanted));
    if (files.size() > 1) {
        throw FileError(
            files[0],
            formatted("both this and {} could be the page's labels; keep one, or give the project itself",
                      toUtf8(files[1].filename())));
    }
    return files.empty() ? Path() : files.front();
}

/// Whether the project's bands are `input` or lie in it. One that cannot be read is taken at its name.
bool isProjectOf(const Path& project, const Path& input) {
    try {
        const auto liesInInput = [&](const Path& file) {
            return std::ranges::mismatch(input, file).in1 == input.end();
        };
        return std::ranges::any_of(readProject(project).project.files, [&](const FileRecord& file) {
            return liesInInput(recordedPath(project.parent_path() / file.relative)) ||
                   liesInInput(file.absolute);
        });
    } catch (const Error&) {
        return true;
    }
}

} // namespace

bool isWorkingProject(const Path& file) {
    return isProjectFile(file) && file.stem().extension() != ".report";
}

Path projectAmong(const std::vector<Path>& files) {
    return onlyOne(files, isWorkingProject);
}

Path labelsAmong(const std::vector<Path>& files, const std::string& page) {
    const std::vector<std::string> wanted = wordsOf(asciiLower(page));
    return onlyOne(files, [&](const Path& file) {
        const std::string stem = asciiLower(toUtf8(file.stem()));
        // This is asked of every file in a book.
        if (stem.find("labels") == std::string::npos && stem.find("strokes") == std::string::npos) {
            return false;
        }
        const std::vector<std::string> words = wordsOf(stem);
        return hasImageExtension(file) && !words.empty() &&
               (words.back() == "labels" || words.back() == "strokes") &&
               (wanted.empty() || std::ranges::equal(wanted, std::span(words).first(words.size() - 1)));
    });
}

Path projectBeside(const Path& input) {
    const Path place = recordedPath(input);
    const Path name = pathFromUtf8(titleOfInputs({input}) + ".npc");
    std::error_code ignored;
    for (const Path& folder : {place.parent_path(), place, place.parent_path().parent_path()}) {
        if (std::filesystem::is_regular_file(folder / name, ignored) && isProjectOf(folder / name, place)) {
            return folder / name;
        }
    }
    return {};
}

PageWork workInProject(const Path& file, LoadedProject loaded, const Job& job) {
    const BandSearch located = locateBands(loaded.project, recordedPath(file).parent_path(), {}, job);
    if (loaded.anythingLost || !located.missing.empty() || !located.unusable.empty()) {
        throw Error(loaded.anythingLost        ? loaded.damage
                    : !located.missing.empty() ? located.missingMessage()
                                               : located.unusable.front());
    }
    loaded.project.files = located.files;
    std::vector warnings{located.changedMessage(), located.readAnewMessage(loaded.version)};
    std::erase(warnings, "");
    return {located.page, std::move(loaded.project), warnings};
}

PageWork workOnImages(PageSource page, const Path& labels, const Job& job) {
    PageWork work{std::move(page), {}};
    work.project.labelling = {{}, LabelMap(work.page.size())};
    if (!labels.empty()) {
        LabelRequest request;
        request.indexImage = labels;
        ImportedLabels imported = importLabels(request, LabelTarget::of(work.page), job);
        work.project.labelling = std::move(imported.labelling);
        work.warnings = std::move(imported.warnings);
    }
    return work;
}

std::vector<FolderPage> pagesInFolder(const Path& folder, const PageReading& reading, const Job& job) {
    const std::vector<Path> files = filesAround(folder);
    try {
        const auto survey =
            isProjectFile(folder) ? nullptr : std::make_shared<const Survey>(reading.survey({folder}, job));
        const std::vector<std::string> names = survey ? survey->pages() : std::vector<std::string>();
        const Path inside = !survey ? folder : names.empty() ? projectAmong(files) : Path();
        const Path beside = survey && names.empty() ? projectBeside(folder) : Path();
        if (!inside.empty() || !beside.empty()) {
            return {{"", [=](const Job& own) {
                         const Path& file = inside.empty() ? beside : inside;
                         PageWork work = workInProject(file, readProject(file), own);
                         if (!inside.empty() && !beside.empty() && !isSameFile(inside, beside)) {
                             work.warnings.push_back(
                                 formatted("it has two projects; {} is used, and {} is not", toUtf8(inside),
                                           toUtf8(beside)));
                         }
                         return work;
                     }}};
        }
        std::vector<FolderPage> pages;
        for (const std::string& name : names.empty() ? std::vector<std::string>(1) : names) {
            pages.push_back({name, [=](const Job& own) {
                                 const Path project = folder / pathFromUtf8(name + ".npc");
                                 if (std::ranges::count(files, project) > 0) {
                                     return workInProject(project, readProject(project), own);
                                 }
                                 return workOnImages(proposedPage(*survey, name), labelsAmong(files, name),
                                                     own);
                             }});
            const auto isForNoPage = [&](const Path& file) {
                return isWorkingProject(file) && std::ranges::count(names, toUtf8(file.stem())) == 0;
            };
            if (std::ranges::any_of(files, isForNoPage)) {
                pages.back().open = [open = pages.back().open](const Job& own) {
                    PageWork work = open(own);
                    if (!work.isPainted()) {
                        work.warnings.emplace_back(translated("its folder holds several pages, so a project "
                                                              "there is used only if it has a page's name"));
                    }
                    return work;
                };
            }
        }
        return pages;
    } catch (const Cancelled&) {
        throw;
    } catch (const std::exception&) {
        return {{"", [failure = std::current_exception()](const Job&) -> PageWork {
                     std::rethrow_exception(failure);
                 }}};
    }
}

} // namespace npc
