#include "core/survey/survey.hpp"

#include "core/formats/envi_files.hpp"
#include "core/formats/file_format.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"
#include "core/survey/band_names.hpp"
#include "core/survey/file_bands.hpp"
#include "core/survey/survey_rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace npc {
namespace {

namespace fs = std::filesystem;

std::vector<FoundFile> listFiles(const std::vector<Path>& inputs) {
    std::vector<FoundFile> files;
    for (const Path& input : inputs) {
        gdalPath(input);
        std::error_code error;
        if (!fs::is_directory(input, error)) {
            requireFile(input);
            files.push_back({.path = input, .named = true});
            continue;
        }
        const std::size_t first = files.size();
        for (const fs::directory_entry& entry : fs::directory_iterator(input, error)) {
            files.push_back({.path = entry.path()});
        }
        if (error) {
            throw FileError(input, formatted("the folder cannot be read: {}", error.message()));
        }
        std::ranges::sort(std::span(files).subspan(first), naturalLess,
                          [](const FoundFile& file) { return toUtf8(file.path); });
    }
    return files;
}

/// Why a file in a folder is not even tried as an image; empty if it should be.
std::string reasonToPassOver(const Path& file) {
    const std::string name = asciiLower(toUtf8(file.filename()));
    std::error_code ignored;
    if (fs::is_directory(file, ignored)) {
        return translated("a folder");
    }
    if (name.starts_with('.') || name == "thumbs.db" || name == "desktop.ini") {
        return translated("a hidden or system file");
    }
    if (extensionOf(file) == ".npc") {
        return translated("a project; open that file itself to get its labels");
    }
    if (hasCameraRawExtension(file)) {
        return translated("camera raw; develop it to TIFF first");
    }
    if (hasImageExtension(file) || extensionOf(file) == ".hdr" || findEnviFiles(file)) {
        return "";
    }
    static const std::set<std::string> foreign{".gif", ".heic", ".psd", ".psb",  ".webp",
                                               ".xcf", ".pgm",  ".ppm", ".fits", ".exr"};
    if (foreign.contains(extensionOf(file))) {
        return translated("an image format that is not read; save it as TIFF or PNG");
    }
    // Overviews and masks are TIFFs too, so only a file without a telling extension is looked into.
    const std::string extension = extensionOf(file);
    const bool untold = extension.size() < 2 || isDigit(extension[1]);
    return untold && fs::is_regular_file(file, ignored) && fs::file_size(file, ignored) > 0 &&
                   sniffFormat(file)
               ? ""
               : translated("a side file, not an image");
}

void inspect(FoundFile& file, const std::vector<Path>& labelFiles, bool alone, const Job& job) {
    try {
        const auto isThis = [&](const Path& labels) { return isSameFile(labels, file.path); };
        if (!alone && std::ranges::any_of(labelFiles, isThis)) {
            file.reason = translated("the label file in use");
        } else if (!file.named) {
            file.reason = reasonToPassOver(file.path);
        }
        if (file.reason.empty()) {
            file.bands = bandsOfFile(file.path, job);
        }
    } catch (const FileError& error) {
        // The fault may lie with the file's partner, an ENVI header or its data.
        const bool own = std::string_view(error.what()).starts_with(toUtf8(file.path) + ": ");
        file.reason = own ? error.cause() : error.what();
        file.broken = true;
    }
}

/// A cube is found by both its files, and a file may be named twice.
void dropRepeats(std::vector<FoundFile>& files) {
    std::set<Path> seen;
    std::erase_if(files, [&](const FoundFile& file) {
        std::error_code ignored;
        return !file.bands.empty() &&
               !seen.insert(fs::weakly_canonical(file.bands.front().file(), ignored)).second;
    });
}

[[noreturn]] void refuseEmpty(const Survey& survey) {
    constexpr std::size_t mostListed = 8;
    std::string message = translated("there are no band images here");
    for (std::size_t i = 0; i < std::min(survey.candidates.size(), mostListed); ++i) {
        const Candidate& candidate = survey.candidates[i];
        message += fmt::format("\n  {}: {}", toUtf8(candidate.file.filename()), candidate.reason);
    }
    throw FileError(survey.inputs.front(), message);
}

} // namespace

std::string titleOfInputs(const std::vector<Path>& inputs) {
    std::error_code ignored;
    Path place = fs::weakly_canonical(fs::absolute(inputs.front()), ignored);
    if (!fs::is_directory(place, ignored)) {
        if (inputs.size() == 1) {
            return toUtf8(place.stem());
        }
        place = place.parent_path();
    }
    return toUtf8((place.filename() == "bands" ? place.parent_path() : place).filename());
}

std::vector<std::string> Survey::pages() const {
    std::set<std::string, decltype(&naturalLess)> names(&naturalLess);
    for (const Candidate& candidate : candidates) {
        if (candidate.taken()) {
            names.insert(candidate.page);
        }
    }
    return names.size() > 1 ? std::vector(names.begin(), names.end()) : std::vector<std::string>();
}

bool Survey::inDoubt() const {
    const auto sizeDiffers = [&](const Candidate& one) {
        return one.band->size() != candidates.front().band->size();
    };
    return !warnings.empty() || !pages().empty() || !std::ranges::all_of(candidates, &Candidate::taken) ||
           std::ranges::any_of(candidates, sizeDiffers);
}

Survey surveyInputs(const std::vector<Path>& inputs, const std::vector<Path>& labelFiles, const Job& job) {
    if (inputs.empty()) {
        throw Error(translated("no input was given"));
    }
    std::vector<FoundFile> files = listFiles(inputs);
    parallelFor(static_cast<int>(files.size()), job, [&](int i) {
        inspect(files[i], labelFiles, files.size() == 1 && files[i].named, job.silent());
    });
    dropRepeats(files);

    Survey survey{inputs,
                  titleOfInputs(inputs),
                  {},
                  applySurveyRules(files),
                  std::ranges::all_of(files, &FoundFile::named)};
    for (const FoundFile& file : files) {
        if (file.bands.empty()) {
            survey.candidates.push_back({file.path, std::nullopt, file.reason, file.page, file.broken});
        }
        for (const BandSource& band : file.bands) {
            const bool fits = band.size() == file.size();
            const std::string misfit = formatted("its page {} has another size", band.plane->number + 1);
            survey.candidates.push_back(
                {band.file(), band, fits || !file.reason.empty() ? file.reason : misfit, file.page});
        }
    }
    // A page's folder often holds only its labels, and the captures one folder down.
    const auto isCapture = [](const Candidate& one) {
        return one.taken() && markersInName(toUtf8(one.file.stem())).empty();
    };
    std::error_code ignored;
    if (inputs.size() == 1 && std::ranges::none_of(survey.candidates, isCapture) &&
        fs::is_directory(inputs.front() / "bands", ignored)) {
        return surveyInputs({inputs.front() / "bands"}, labelFiles, job);
    }
    return survey;
}

PageSource proposedPage(const Survey& survey, const std::string& page) {
    const std::vector<std::string> pages = survey.pages();
    const bool chosen = std::ranges::find(pages, page) != pages.end();
    if (!chosen && !page.empty() && pages.empty()) {
        throw FileError(survey.inputs.front(),
                        formatted("it holds one page only, so there is no page \"{}\" to choose", page));
    }
    if (!chosen && !pages.empty() && !(survey.namedOneByOne && page.empty())) {
        throw FileError(
            survey.inputs.front(),
            formatted(
                "it holds {} pages: {}. Choose one with --page NAME, or name the files to use as one page",
                pages.size(), fmt::join(pages, ", ")));
    }
    std::vector<BandSource> bands;
    std::vector<SkippedFile> skipped;
    for (const Candidate& candidate : survey.candidates) {
        const bool elsewhere = chosen && !candidate.page.empty() && candidate.page != page;
        if (candidate.broken && !elsewhere) {
            throw FileError(candidate.file, candidate.reason);
        }
        const std::string reason =
            elsewhere ? formatted("belongs to the page {}", candidate.page) : candidate.reason;
        if (reason.empty()) {
            bands.push_back(*candidate.band);
        } else if (skipped.empty() || skipped.back().file != candidate.file ||
                   skipped.back().reason != reason) {
            skipped.push_back({candidate.file, reason});
        }
    }
    if (bands.empty()) {
        refuseEmpty(survey);
    }
    PageSource source = makePage(chosen ? page : survey.title, std::move(bands));
    source.skipped = std::move(skipped);
    source.warnings.insert(source.warnings.end(), survey.warnings.begin(), survey.warnings.end());
    if (!chosen && !pages.empty()) {
        source.warnings.push_back(
            formatted("the files look like {} pages ({}), and are taken as the bands of one", pages.size(),
                      fmt::join(pages, ", ")));
    }
    return source;
}

} // namespace npc
