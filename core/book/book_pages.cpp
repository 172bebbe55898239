#include "core/book/book_pages.hpp"

#include "core/book/folder_pages.hpp"
#include "core/formats/file_format.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"
#include "core/survey/band_names.hpp"
#include "core/survey/file_bands.hpp"
#include "core/survey/page_groups.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace npc {
namespace {

struct BookListing {
    std::vector<Path> folders;
    std::vector<Path> images;
    std::vector<Path> marked; ///< Images that are no captures by their names, such as labels.
    bool hasBook = false;

    explicit BookListing(const Path& folder) {
        std::error_code error;
        for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
            const Path& path = entry.path();
            const std::string name = toUtf8(path.filename());
            std::error_code ignored;
            if (name.starts_with('.')) {
                continue;
            }
            if (entry.is_directory(ignored)) {

                hasBook = hasBook || name == bookFolderName;
                folders.push_back(path);
            } else if (hasImageExtension(path) || extensionOf(path) == ".hdr") {
                (markersInName(toUtf8(path.stem())).empty() ? images : marked).push_back(path);
            }
        }
        if (error) {
            throw FileError(folder, formatted("the folder cannot be read: {}", error.message()));
        }
        std::erase_if(folders, [](const Path& one) {
            const std::string name = toUtf8(one.filename());
            std::error_code ignored;
            return name == bookFolderName || !markersInName(name).empty() ||
                   std::filesystem::exists(one / "contact-sheet.html", ignored);
        });
        std::ranges::sort(folders);
        std::ranges::sort(images);
    }

    /// A cover's photograph may lie beside the pages' folders, and a folder of notes beside their
    /// photographs.
    bool isByFolders() const { return folders.size() >= images.size(); }

    std::vector<std::string> stems() const {
        std::vector<std::string> all;
        std::ranges::transform(images, std::back_inserter(all),
                               [](const Path& file) { return toUtf8(file.stem()); });
        return all;
    }
};

bool holdsImages(const Path& folder) {
    return std::ranges::any_of(filesAround(folder), [](const Path& file) {
        return hasImageExtension(file) || extensionOf(file) == ".hdr";
    });
}

/// A colour photograph or a cube.
bool isWholePage(const Path& file) {
    try {
        return !wavelengthInName(toUtf8(file.stem())) && !namesLight(toUtf8(file.stem())) &&
               std::ranges::count(bandsOfFile(file), "", &BandSource::reasonToLeaveOut) > 1;
    } catch (const Error&) {
        return false;
    }
}

} // namespace

std::vector<BookPage> pagesOfBook(const Path& folder) {
    const BookListing listing(folder);
    std::map<std::string, std::vector<Path>> inputs;
    if (listing.isByFolders()) {
        for (const Path& one : listing.folders) {
            inputs[toUtf8(one.filename())] = {one};
        }
    } else {
        const std::vector<std::string> stems = listing.stems();
        const std::vector<std::string> names = pagesInNames(stems);
        // Names that part the files into pages of one photograph each may be cut short.
        const bool eachAPage =
            names.front().empty() || std::set(names.begin(), names.end()).size() == names.size();
        for (std::size_t i = 0; i < stems.size(); ++i) {
            inputs[eachAPage || names[i].empty() ? stems[i] : names[i]].push_back(listing.images[i]);
        }
    }
    std::map<std::string, Path> labels;
    for (const Path& file : listing.marked) {
        const std::string stem = toUtf8(file.stem());
        const std::string page = stem.substr(0, stem.find_last_of("-_ "));
        if (!labelsAmong({file}, page).empty()) {
            labels[page] = file;
        }
    }
    std::vector<BookPage> pages;
    pages.reserve(inputs.size());
    for (const auto& [name, files] : inputs) {
        pages.push_back({name, files, labels[name]});
    }
    std::ranges::stable_sort(pages, naturalLess, &BookPage::name);
    return pages;
}

bool looksLikeBook(const Path& folder) {
    std::error_code ignored;
    if (!std::filesystem::is_directory(folder, ignored)) {
        return false;
    }
    const BookListing listing(folder);
    if (listing.hasBook || !captureFolderIn(folder).empty()) {
        return listing.hasBook;
    }
    if (listing.isByFolders()) {
        constexpr std::size_t mostLookedInto = 6;
        return listing.images.size() < 2 &&
               std::ranges::count_if(
                   std::span(listing.folders).first(std::min(listing.folders.size(), mostLookedInto)),
                   holdsImages) > 1;
    }
    const std::vector<std::string> names = pagesInNames(listing.stems());
    return names.size() > 1 &&
           (names.front().empty() ? isWholePage(listing.images[0]) && isWholePage(listing.images[1]) &&
                                        isWholePage(listing.images.back())
                                  : std::set(names.begin(), names.end()).size() == names.size());
}

} // namespace npc
