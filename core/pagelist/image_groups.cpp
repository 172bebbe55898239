#include "core/pagelist/image_groups.hpp"

#include "core/pagelist/image_probes.hpp"
#include "core/pagelist/page_names.hpp"
#include "core/survey/band_names.hpp"
#include "core/survey/page_groups.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace npc {
namespace {

/// What one file's name says.
struct ImageName {
    Path file;
    std::string name;
    std::string page; ///< The page that it may be a band of; empty if none.
    std::string band; ///< The rest of the name.
    bool hasWavelength = false;
};

bool hasDigit(const std::string& text) {
    return std::ranges::any_of(text, isDigit);
}

/// `proposed` is the page's name by pagesInNames, which does not know inserted leaves or bands that come
/// first.
ImageName parseImageName(const Path& file, const std::string& name, std::optional<double> wavelength,
                         const std::string& proposed) {
    const Words words = wordsOf(name);
    const bool numbered = std::ranges::any_of(words, isNumberedFolio);
    const auto isLeaf = [&](const std::string& word) {
        return isLeafWord(word) || (!numbered && isRomanFolio(word) && (word != "ir" || wavelength));
    };
    // A bare number may as well count the pages.
    const bool hasUnit = wavelength && !(parseNumber(words.back()) == wavelength);
    const auto isBand = [&](const std::string& word) {
        return !isLeaf(word) &&
               (namesLight(word) || asciiLower(word) == "nm" ||
                (hasUnit && word.find(std::to_string(static_cast<int>(*wavelength))) != std::string::npos));
    };
    const auto firstBand = static_cast<std::size_t>(std::ranges::find_if(words, isBand) - words.begin());
    const bool hasBand = firstBand < words.size();
    const std::size_t proposedCount = wordsOf(proposed).size();
    const bool followsProposal = proposedCount > 0 && proposedCount <= firstBand;
    Words page;
    Words band;
    for (std::size_t i = 0; i < words.size(); ++i) {
        // After the band, and in "1r_R, 1r_G, 1r_B", the letter R does not mean recto.
        const bool leaf = isLeaf(words[i]) && (words[i].size() > 1 || (hasBand && i < firstBand));
        const bool ofPage = leaf || (followsProposal ? i < proposedCount : hasBand && !isBand(words[i]));
        (ofPage ? page : band).push_back(words[i]);
    }
    return {file, name, joinWords(page), joinWords(band), hasUnit};
}

using ImageGroups = std::map<std::string, std::vector<ImageName>>;

/// The names of those groups whose files are the bands of one page.
std::set<std::string> groupsOfBands(const Path& book, const ImageGroups& groups) {
    // In a larger book the names are believed, and no file is opened for its size.
    constexpr std::size_t mostMeasured = 100;
    std::set<std::string> merged;
    // Where the names do not tell, all groups with the same endings are judged together by their pixels.
    std::map<std::set<std::string>, std::pair<std::vector<std::string>, std::vector<std::vector<Path>>>>
        undecided;
    for (const auto& [name, images] : groups) {
        std::set<std::string> endings;
        std::vector<Path> files;
        for (const ImageName& image : images) {
            endings.insert(asciiLower(image.band));
            files.push_back(book / image.file);
        }
        if (name.empty() || images.size() < 2 || endings.size() != images.size()) {
            continue;
        }
        const auto isWavelength = [](const std::string& band) { return wavelengthInName(band).has_value(); };
        const bool named = std::ranges::any_of(endings, namesBand) ||
                           (namesPage(name) && std::ranges::all_of(endings, isWavelength));
        if (std::ranges::any_of(images, &ImageName::hasWavelength) ||
            (named && (groups.size() > mostMeasured || haveSameSize(files)))) {
            merged.insert(name);
        } else if (!named && std::ranges::none_of(endings, isLeafWord) && !endings.contains("")) {
            undecided[endings].first.push_back(name);
            undecided[endings].second.push_back(files);
        }
    }
    for (const auto& [endings, alike] : undecided) {
        if (lookLikeSetsOfBands(alike.second)) {
            merged.insert(alike.first.begin(), alike.first.end());
        }
    }
    return merged;
}

std::vector<BookPage> pagesOfCaptures(const Path& book, const std::vector<Path>& files) {
    std::vector<std::string> names;
    std::ranges::transform(files, std::back_inserter(names), nameOfFile);
    const auto wavelengths = wavelengthsInNames(names);
    const std::vector<std::string> proposed = pagesInNames(names);
    ImageGroups groups;
    for (std::size_t i = 0; i < files.size(); ++i) {
        ImageName image = parseImageName(files[i], names[i], wavelengths[i], proposed[i]);
        groups[image.page].push_back(std::move(image));
    }
    std::vector<BookPage> pages;
    const std::set<std::string> ofBands = groupsOfBands(book, groups);
    for (const auto& [name, images] : groups) {
        const bool merged = ofBands.contains(name);
        for (const ImageName& image : images) {
            if (!merged || &image == &images.front()) {
                pages.push_back({merged ? name : image.name, merged ? name : image.name, {}});
            }
            pages.back().inputs.push_back(image.file);
        }
    }
    return pages;
}

/// Makes a page of each picture in a TIFF that holds a whole document.
std::vector<BookPage> withDocumentsSplit(const Path& book, const std::vector<BookPage>& pages) {
    // Among more files than this, each is taken for one page without being opened.
    constexpr std::ptrdiff_t mostOpened = 50;
    const auto mayBeDocument = [](const BookPage& page) {
        return page.inputs.size() == 1 && extensionOf(page.inputs.front()).starts_with(".tif") &&
               std::ranges::none_of(wordsOf(page.name), isNumberedFolio);
    };
    if (std::ranges::count_if(pages, mayBeDocument) > mostOpened) {
        return pages;
    }
    std::vector<BookPage> all;
    for (const BookPage& page : pages) {
        const std::vector<int> planes =
            mayBeDocument(page) ? documentPagesIn(book / page.inputs.front()) : std::vector<int>();
        for (const int plane : planes) {
            const std::string name = fmt::format("{}_{}", page.name, plane + 1);
            all.push_back({name, name, page.inputs, plane});
        }
        if (planes.empty()) {
            all.push_back(page);
        }
    }
    return all;
}

/// The page for which this is the image of labels, as "2r-labels" is for "2r".
BookPage* pageLabelledBy(const std::string& name, std::vector<BookPage>& pages) {
    Words words = wordsOf(asciiLower(name));
    if (words.back() != "labels" && words.back() != "strokes") {
        return nullptr;
    }
    words.pop_back();
    const auto found = std::ranges::find_if(pages, [&](const BookPage& page) {
        return page.labels.empty() && wordsOf(asciiLower(page.name)) == words;
    });
    return found == pages.end() ? nullptr : &*found;
}

} // namespace

std::vector<const char*> reasonsInNames(const std::vector<std::string>& names) {
    std::vector<const char*> reasons(names.size());
    std::vector<Words> rests(names.size());
    std::set<std::string> plain;
    for (std::size_t i = 0; i < names.size(); ++i) {
        for (const std::string& word : wordsOf(names[i])) {
            if (const char* reason =
                    isDigit(word.front()) && word.back() != 'T' ? nullptr : reasonInWord(word)) {
                reasons[i] = reason;
            } else {
                rests[i].push_back(asciiLower(word));
            }
        }
        if (reasons[i] == nullptr) {
            plain.insert(joinWords(rests[i]) + "_");
        }
    }
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (reasons[i] == nullptr) {
            continue;
        }
        const std::string rest = joinWords(rests[i]) + "_";
        const auto next = plain.lower_bound(rest);
        const bool repeatsAnother = next != plain.end() && next->starts_with(rest);
        // "0003_label" is a page, but "flat_01" counts the flat fields.
        const Words words = wordsOf(names[i]);
        const bool numbered =
            hasDigit(rest) && !namesBand(rest) && (plain.empty() || reasonInWord(words.front()) == nullptr);
        const bool isLabels = asciiLower(words.back()) == "labels" || asciiLower(words.back()) == "strokes";
        const bool isPage = (namesPage(rest) || numbered) && !isLabels;
        reasons[i] = isPage && !repeatsAnother ? nullptr : reasons[i];
    }
    return reasons;
}

PageList groupImages(const Path& book, const std::vector<Path>& images) {
    std::vector<std::string> names;
    std::ranges::transform(images, std::back_inserter(names), nameOfFile);
    const std::vector<const char*> reasons = reasonsInNames(names);
    std::vector<Path> captures;
    for (std::size_t i = 0; i < images.size(); ++i) {
        if (reasons[i] == nullptr) {
            captures.push_back(images[i]);
        }
    }
    PageList list{withDocumentsSplit(book, pagesOfCaptures(book, captures)), {}};
    for (std::size_t i = 0; i < images.size(); ++i) {
        if (reasons[i] == nullptr) {
            continue;
        }
        if (BookPage* page = pageLabelledBy(names[i], list.pages)) {
            page->labels = images[i];
        } else {
            list.leftOut.push_back({images[i], reasons[i], true});
        }
    }
    return list;
}

} // namespace npc
