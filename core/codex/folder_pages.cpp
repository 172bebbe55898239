#include "core/codex/folder_pages.hpp"

#include "core/formats/file_format.hpp"
#include "core/import/label_import.hpp"
#include "core/project/band_locator.hpp"
#include "core/project/project_reader.hpp"
#include "core/support/sha256.hpp"
#include "core/support/translation.hpp"
#include "core/survey/band_names.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace npc {
namespace {

/// The files of a folder and of the "bands" folder that it holds or is; or the one file that it is.
std::vector<Path> filesAround(const Path& input) {
    std::error_code ignored;
    if (!std::filesystem::is_directory(input, ignored)) {
        return {input};
    }
    const Path folder = (input / "").parent_path();
    std::vector<Path> files;
    for (const Path& place : {folder, folder.filename() == "bands" ? folder / ".." : folder / "bands"}) {
        for (const auto& entry : std::filesystem::directory_iterator(place, ignored)) {
            if (entry.is_regular_file(ignored) && !toUtf8(entry.path().filename()).starts_with('.')) {
                files.push_back(entry.path());
            }
        }
    }
    std::ranges::sort(files);
    return files;
}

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

bool isWorkingProject(const Path& file) {
    return isProjectFile(file) && file.stem().extension() != ".report";
}

PageAndLabels openProjectPage(const Path& file, const Job& job) {
    const LoadedProject loaded = readProject(file);
    const BandSearch located = locateBands(loaded.project, recordedPath(file).parent_path(), {}, job);
    if (loaded.anythingLost || !located.missing.empty() || !located.unusable.empty()) {
        throw Error(loaded.anythingLost        ? loaded.damage
                    : !located.missing.empty() ? located.missingMessage()
                                               : located.unusable.front());
    }
    const bool painted = loaded.project.labelling.labels.labelledPixels() > 0;
    return {located.page, painted ? std::optional(loaded.project.labelling) : std::nullopt,
            located.changed.empty() ? std::vector<std::string>() : std::vector{located.changedMessage()},
            painted ? std::nullopt : std::optional(loaded.project.labelling)};
}

PageAndLabels openImagePage(const Survey& survey, const std::string& name, const std::vector<Path>& files,
                            const Job& job) {
    PageAndLabels opened{proposedPage(survey, name), {}, {}};
    LabelRequest request;
    request.indexImage = onlyOne(files, [&](const Path& file) {
        const std::vector<std::string> words = wordsOf(asciiLower(toUtf8(file.stem())));
        const std::vector<std::string> page = wordsOf(asciiLower(name));
        return hasImageExtension(file) && !words.empty() &&
               (words.back() == "labels" || words.back() == "strokes") &&
               (page.empty() || std::ranges::equal(page, std::span(words).first(words.size() - 1)));
    });
    if (!request.empty()) {
        ImportedLabels imported = importLabels(request, LabelTarget::of(opened.page), job);
        opened.labels = std::move(imported.labelling);
        opened.warnings = std::move(imported.warnings);
    } else if (std::ranges::any_of(files, isWorkingProject)) {
        opened.warnings.emplace_back(translated("its folder holds several pages, so the projects there are "
                                                "not used; to use one's labels, give the project itself"));
    }
    return opened;
}

} // namespace

std::vector<FolderPage> pagesInFolder(const Path& folder, const Job& job) {
    const std::vector<Path> files = filesAround(folder);
    try {

        const auto survey =
            isProjectFile(folder) ? nullptr : std::make_shared<const Survey>(surveyInputs({folder}, {}, job));
        const std::vector<std::string> names = survey ? survey->pages() : std::vector<std::string>();
        if (const Path project = !survey         ? folder
                                 : names.empty() ? onlyOne(files, isWorkingProject)
                                                 : Path();
            !project.empty()) {
            return {{"", [project](const Job& own) { return openProjectPage(project, own); }}};
        }
        std::vector<FolderPage> pages;
        for (const std::string& name : names.empty() ? std::vector<std::string>(1) : names) {
            pages.push_back({name, [=](const Job& own) { return openImagePage(*survey, name, files, own); }});
        }
        return pages;
    } catch (const Cancelled&) {
        throw;
    } catch (const std::exception&) {
        return {{"", [failure = std::current_exception()](const Job&) -> PageAndLabels {
                     std::rethrow_exception(failure);
                 }}};
    }
}

std::string stampOfFolder(const Path& folder) {
    std::string text;
    for (const Path& file : filesAround(folder)) {
        try {
            std::vector<Path> read{file};
            if (isProjectFile(file)) {
                for (const FileRecord& record : readProject(file).project.files) {
                    read.push_back(std::filesystem::exists(file.parent_path() / record.relative)
                                       ? file.parent_path() / record.relative
                                       : record.absolute);
                }
            }
            for (const Path& one : read) {
                text += fmt::format("{} {} {}|", toUtf8(one.filename()), stampOf(one).bytes,
                                    stampOf(one).modified);
            }
        } catch (const std::runtime_error& error) {
            text += error.what();
        }
    }
    return sha256(text);
}

} // namespace npc
