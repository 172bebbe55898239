#include "core/survey/survey.hpp"

#include "core/formats/envi_files.hpp"
#include "core/formats/file_format.hpp"
#include "core/formats/gdal_access.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"
#include "core/survey/band_names.hpp"
#include "core/survey/file_bands.hpp"
#include "core/survey/survey_rules.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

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
    if (std::string advice = adviceOnForeignFormat(file); !advice.empty()) {
        return advice;
    }
    // Overviews and masks are TIFFs too, so only a file without a telling extension is looked into.
    const std::string extension = extensionOf(file);
    const bool untold = extension.size() < 2 || isDigit(extension[1]);
    return untold && fs::is_regular_file(file, ignored) && fs::file_size(file, ignored) > 0 &&
                   sniffFormat(file)
               ? ""
               : translated("a side file, not an image");
}

void inspect(FoundFile& file, const std::vector<Path>& labelFiles, bool alone, const ReadingChoices& choices,
             const Job& job) {
    try {
        const auto isWanted = [&](const std::string& name) {
            return std::ranges::count(choices.take, name) > 0;
        };
        file.named =
            file.named || isWanted(toUtf8(file.path.filename())) || isWanted(toUtf8(file.path.stem()));
        const auto isThis = [&](const Path& labels) { return isSameFile(labels, file.path); };
        if (!alone && std::ranges::any_of(labelFiles, isThis)) {
            file.reason = translated("the label file in use");
        } else if (!file.named) {
            file.reason = reasonToPassOver(file.path);
            file.unread = !file.reason.empty() &&
                          (hasCameraRawExtension(file.path) || !adviceOnForeignFormat(file.path).empty());
        }
        if (file.reason.empty()) {
            file.bands = bandsOfFile(file.path, job, choices);
        }
        for (BandSource& band : file.bands) {
            band.reasonToLeaveOut = isWanted(band.name) ? "" : band.reasonToLeaveOut;
        }
    } catch (const FileError& error) {
        // The fault may lie with the file's partner, an ENVI header or its data.
        const bool own = std::string_view(error.what()).starts_with(toUtf8(file.path) + ": ");
        file.reason = own ? error.cause() : error.what();
        file.broken = true;
        if (const auto* doubt = dynamic_cast<const DoubtfulReading*>(&error)) {
            file.ways = doubt->ways();
        }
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

void findReferences(const std::vector<FoundFile>& files, Survey& survey) {
    const auto page = std::ranges::find_if(files, [](const FoundFile& file) { return file.taken(); });
    const auto onlyOne = [&](bool white) {
        std::vector<Path> found;
        for (const FoundFile& file : files) {
            const std::string name = asciiLower(toUtf8(file.path.stem()));
            const auto says = [&](const char* word) { return name.find(word) != std::string::npos; };
            if (!file.taken() && !file.bands.empty() && (says("white") || says("flat")) == white &&
                says("dark") != white && file.size().width == page->size().width &&
                file.bands.size() == page->bands.size() && file.bands.size() > 1) {
                found.push_back(file.path);
            }
        }
        return found.size() == 1 ? found.front() : Path();
    };
    if (page != files.end()) {
        survey.flat = onlyOne(true);
        survey.dark = onlyOne(false);
    }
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
    const auto hasWarnings = [](const Candidate& one) { return !one.band->plane->warnings.empty(); };
    return !warnings.empty() || !pages().empty() || !std::ranges::all_of(candidates, &Candidate::taken) ||
           std::ranges::any_of(candidates, sizeDiffers) || std::ranges::any_of(candidates, hasWarnings);
}

Path captureFolderIn(const Path& folder) {
    for (const char* name : captureFolderNames) {
        if (std::error_code ignored; fs::is_directory(folder / name, ignored)) {
            return folder / name;
        }
    }
    return {};
}

Survey surveyInputs(const std::vector<Path>& inputs, const std::vector<Path>& labelFiles, const Job& job,
                    const ReadingChoices& choices) {
    if (inputs.empty()) {
        throw Error(translated("no input was given"));
    }
    std::vector<FoundFile> files = listFiles(inputs);
    parallelFor(static_cast<int>(files.size()), job, [&](int i) {
        inspect(files[i], labelFiles, files.size() == 1 && files[i].named, choices, job.silent());
    });
    dropRepeats(files);
    const bool namedOneByOne =
        std::ranges::none_of(inputs, [](const Path& input) { return fs::is_directory(input); });

    Survey survey{inputs, titleOfInputs(inputs), {}, applySurveyRules(files, choices.onePage), namedOneByOne};
    findReferences(files, survey);
    for (const FoundFile& file : files) {
        if (file.bands.empty()) {
            survey.candidates.push_back({file.path, std::nullopt, file.reason, file.page, file.broken});
        }
        for (const BandSource& band : file.bands) {
            survey.candidates.push_back(
                {band.file(), band, file.reason.empty() ? band.reasonToLeaveOut : file.reason, file.page});
        }
        survey.ways = survey.ways.empty() && file.broken ? file.ways : survey.ways;
    }
    // A page's folder often holds only its labels, and the captures one folder down.
    const auto isCapture = [](const Candidate& one) {
        return one.taken() && markersInName(toUtf8(one.file.stem())).empty();
    };
    const Path inner = inputs.size() == 1 ? captureFolderIn(inputs.front()) : Path();
    // Beside Specim's folder lies a preview of the cube.
    const auto isGreyCapture = [&](const Candidate& one) {
        return isCapture(one) && (inner.filename() != "capture" || !one.band->fromColour);
    };
    if (!inner.empty() && std::ranges::none_of(survey.candidates, isGreyCapture)) {
        Survey ofInner = surveyInputs({inner}, labelFiles, job, choices);
        ofInner.title = survey.title;
        return ofInner;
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
                "it holds {} pages: {}. Choose one with --page NAME, or take them all as one with --one-page",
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
