#include "core/survey/survey_rules.hpp"

#include "core/formats/image_file.hpp"
#include "core/raster/tile_grid.hpp"
#include "core/support/translation.hpp"
#include "core/survey/band_names.hpp"
#include "core/survey/page_groups.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <set>

namespace npc {
namespace {

using Files = std::vector<FoundFile*>;

template <typename Predicate>
Files where(const Files& files, const Predicate& wanted) {
    Files found;
    std::ranges::copy_if(files, std::back_inserter(found),
                         [&](const FoundFile* file) { return std::invoke(wanted, *file); });
    return found;
}

std::vector<std::string> stemsOf(const Files& files) {
    std::vector<std::string> stems;
    std::ranges::transform(files, std::back_inserter(stems),
                           [](const FoundFile* file) { return toUtf8(file->path.stem()); });
    return stems;
}

bool hasWavelength(const FoundFile& file) {
    return file.main().wavelengthNm.has_value();
}

/// A colour picture of the whole spectrum, as opposed to one band that a colour camera took.
bool isPhotograph(const FoundFile& file) {
    return file.main().fromColour && !hasWavelength(file);
}

bool isCube(const FoundFile& file) {
    return std::ranges::count(file.bands, "", &BandSource::reasonToLeaveOut) > 1 && !file.main().fromColour;
}

void takeWavelengthsFromNames(const Files& files) {
    const auto wavelengths = wavelengthsInNames(stemsOf(files));
    for (std::size_t i = 0; i < files.size(); ++i) {
        for (BandSource& band : files[i]->bands) {
            if (!band.wavelengthNm && !isCube(*files[i]) && band.reasonToLeaveOut.empty()) {
                band.wavelengthNm = wavelengths[i];
            }
        }
    }
}

void leaveOutByName(const Files& files, const Files& unread, std::vector<std::string>& warnings) {
    std::vector<std::string> stems = stemsOf(files);
    std::ranges::copy(stemsOf(unread), std::back_inserter(stems));
    for (std::size_t i = 0; i < files.size(); ++i) {
        FoundFile& file = *files[i];
        std::string reason;
        for (const NameMarker& marker : markersInName(stems[i])) {
            // A word in every name is part of the manuscript's.
            const auto hasWord = [&](const std::string& stem) {
                return std::ranges::count(markersInName(stem), marker.word, &NameMarker::word) > 0;
            };
            const bool loneTruth =
                files.size() == 1 && !file.named &&
                (marker.word == "gt" || marker.word.ends_with("truth") || marker.word == "ground");
            if (reason.empty() && (loneTruth || !std::ranges::all_of(stems, hasWord))) {
                reason = translated(marker.reason);
            }
        }
        if (!file.bands.empty() && !file.bands.front().plane->exportKind.empty() && !file.named) {
            reason = formatted("an export of this program ({})", file.bands.front().plane->exportKind);
        }
        if (!reason.empty() && file.named) {
            warnings.push_back(
                formatted("{}: {}, but is taken as a band because it was named", toUtf8(file.path), reason));
        } else if (!reason.empty()) {
            file.reason = reason;
            file.broken = false;
        }
    }
}

/// Photographs of one leaf under several lights, most of them by a colour camera.
bool areTechnicalPhotographs(const Files& files) {
    const auto isLit = [](const FoundFile& file) { return namesLight(toUtf8(file.path.stem())); };
    return where(files, hasWavelength).empty() && where(files, isLit).size() > 1 &&
           2 * where(files, isLit).size() > files.size();
}

/// Phase One's software keeps each exposure twice: NAME_R as it was taken, and NAME_F flattened.
void leaveOutUnflattened(const Files& files) {
    const std::vector<std::string> all = stemsOf(files);
    const std::set<std::string> stems(all.begin(), all.end());
    for (std::size_t i = 0; i < files.size(); ++i) {
        if (!files[i]->named && all[i].ends_with("_R") &&
            stems.contains(all[i].substr(0, all[i].size() - 1) + "F")) {
            files[i]->reason = translated("the same exposure is here flattened too");
        }
    }
}

void leaveOutComposites(const Files& files) {
    if (where(files, isPhotograph).size() == files.size() || areTechnicalPhotographs(files)) {
        return;
    }
    for (FoundFile* file : where(files, isPhotograph)) {
        file->reason = file->named ? "" : translated("a colour composite among the bands");
    }
}

void assignPages(const Files& files) {
    const std::vector<std::string> stems = stemsOf(files);
    std::vector<std::string> pages = pagesInNames(stems);
    const Files images = where(files, &FoundFile::taken);
    const auto isWholePage = [](const FoundFile& file) {
        return !file.named && (isCube(file) || isPhotograph(file));
    };
    const bool eachAPage = where(images, isWholePage).size() > 1 && !areTechnicalPhotographs(images) &&
                           std::ranges::all_of(pages, &std::string::empty);
    for (std::size_t i = 0; i < files.size(); ++i) {
        files[i]->page = eachAPage ? stems[i] : pages[i];
    }
}

/// A smaller copy in the page's proportions is a preview, unless it is filed like one of the bands.
void leaveOutPreviews(const Files& page) {
    const auto area = [](const FoundFile* file) { return pixelCount(file->size()); };
    const FoundFile& largest = **std::ranges::max_element(page, {}, area);
    const cv::Size full = largest.size();
    const std::size_t fullSized =
        where(page, [&](const FoundFile& file) { return file.size() == full; }).size();
    for (FoundFile* file : page) {
        const cv::Size size = file->size();
        const double scale = static_cast<double>(size.width) / full.width;
        const bool proportional =
            scale <= 0.8 && std::abs(size.height - scale * full.height) <= 1.5 + 0.01 * size.height;
        const bool otherType = extensionOf(file->path) != extensionOf(largest.path);
        const bool outnumbered = 2 * fullSized > page.size() && !hasWavelength(*file);
        if (!file->named && proportional && (otherType || outnumbered)) {
            file->reason = formatted("a preview of another size ({}, where the bands are {})", sizeText(size),
                                     sizeText(full));
        }
    }
}

} // namespace

const BandSource& FoundFile::main() const {
    const auto found = std::ranges::find(bands, "", &BandSource::reasonToLeaveOut);
    return found == bands.end() ? bands.front() : *found;
}

std::vector<std::string> applySurveyRules(std::vector<FoundFile>& files, bool onePage) {
    Files all;
    std::ranges::transform(files, std::back_inserter(all), [](FoundFile& file) { return &file; });
    const auto meantAsBands = [](const FoundFile& file) { return file.taken() || file.broken; };

    std::vector<std::string> warnings;
    takeWavelengthsFromNames(where(all, &FoundFile::taken));
    leaveOutByName(where(all, meantAsBands), where(all, &FoundFile::unread), warnings);
    leaveOutUnflattened(where(all, &FoundFile::taken));
    if (!onePage) {
        leaveOutComposites(where(all, &FoundFile::taken));
        assignPages(where(all, meantAsBands));
    }
    std::map<std::string, Files> pages;
    for (FoundFile* file : where(all, &FoundFile::taken)) {
        pages[file->page].push_back(file);
    }
    for (const auto& [name, page] : pages) {
        leaveOutPreviews(page);
    }
    return warnings;
}

} // namespace npc
