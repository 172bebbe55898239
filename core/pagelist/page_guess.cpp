#include "core/pagelist/page_guess.hpp"

#include "core/formats/file_format.hpp"
#include "core/pagelist/image_groups.hpp"
#include "core/pagelist/image_probes.hpp"
#include "core/pagelist/page_names.hpp"
#include "core/support/translation.hpp"
#include "core/survey/band_names.hpp"
#include "core/survey/page_groups.hpp"
#include "core/survey/survey.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace npc {
namespace {

bool isCaptureFolder(const FolderTree& folder) {
    return std::ranges::count(captureFolderNames, folder.name()) > 0;
}

/// "master", "web", "volume_jp2".
bool namesCopies(const std::string& folderName) {
    const Words words = wordsOf(folderName);
    return !words.empty() && copyRankOf(words.back());
}

/// What all copies of one photograph have in common, and how good this copy is: the lower the better.
std::pair<std::string, std::pair<int, int>> copyKeyOf(const Path& path, bool isFolder) {
    static const std::map<std::string, int> formatRanks{{".hdr", -1}, {".png", 1},  {".bmp", 1}, {".jp2", 2},
                                                        {".jpg", 3},  {".jpeg", 3}, {".jpe", 3}};
    std::string key;
    int rank = 0;
    for (const Path& part : isFolder ? path : path.parent_path() / path.stem()) {
        std::string name = normalizedName(toUtf8(part));
        if (const Words words = wordsOf(name); !words.empty() && copyRankOf(words.back())) {
            rank += *copyRankOf(words.back());
            name.erase(name.rfind(words.back()));
            name.erase(name.find_last_not_of("_- .") + 1);
        }
        key += name.empty() ? "" : "/" + name;
    }
    const auto format = formatRanks.find(isFolder ? "" : extensionOf(path));
    return {key, {rank, format == formatRanks.end() ? 0 : format->second}};
}

bool isHeaderOf(const Path& header, const Path& data) {
    return extensionOf(header) == ".hdr" &&
           (header.stem() == data.stem() || header.stem() == data.filename());
}

/// An ENVI header without data of its own belongs to the TIFF of its name.
bool onlyDescribesTiff(const Path& header, const FolderTree& folder) {
    const auto isTiff = [&](const std::string& name) {
        return isHeaderOf(header, pathFromUtf8(name)) && extensionOf(pathFromUtf8(name)).starts_with(".tif");
    };
    const auto isData = [&](const std::string& name) {
        return isHeaderOf(header, pathFromUtf8(name)) && !name.ends_with(".npc");
    };
    return extensionOf(header) == ".hdr" && std::ranges::any_of(folder.images, isTiff) &&
           std::ranges::none_of(folder.others, isData);
}

/// Whether its first and last images name different leaves, as "1r" and "2v", or "12r" and "12r_bis", do.
bool namesSeveralLeaves(const FolderTree& folder) {
    const auto leafOf = [](const std::string& image) {
        Words words = wordsOf(asciiLower(image));
        std::erase_if(words, [](const std::string& word) { return !isNumberedFolio(word) && word != "bis"; });
        return words;
    };
    const Words first = folder.images.empty() ? Words() : leafOf(folder.images.front());
    const Words last = folder.images.empty() ? Words() : leafOf(folder.images.back());
    return !first.empty() && !last.empty() && first != last;
}

/// "12", "p3", "f12v", "page 4"; not "vol1" or "plates".
bool isNamedLikePage(const std::string& name) {
    const std::size_t digit = name.find_first_of("0123456789");
    return namesPage(name) || digit <= 1;
}

class PageGuesser {
public:
    PageGuesser(Path book, const FolderTree& tree) : book_(std::move(book)) {
        visit(tree);
        leaveOutCopies();
    }

    PageList list() {
        std::vector<BookPage> pages;
        for (const Collection& collection : collections_) {
            PageList found = groupImages(book_, collection.images);
            std::ranges::move(found.leftOut, std::back_inserter(leftOut_));
            for (const FolderTree* folder : collection.pageFolders) {
                const std::string name = normalizedName(folder->name());
                found.pages.push_back({name, name, {folder->path}});
                leaveOutSideFiles(*folder, true);
            }
            std::ranges::move(found.pages, std::back_inserter(pages));
        }
        for (const LeftOutFile& left : std::vector(leftOut_)) {
            for (auto [data, end] = dataOfHeaders_.equal_range(left.file); data != end; ++data) {
                leftOut_.push_back({data->second, left.reason});
            }
        }
        prefixWithFolders(pages);
        std::vector<std::string> names;
        std::ranges::transform(pages, std::back_inserter(names), &BookPage::name);
        PageList list{{}, leftOut_};
        std::set<std::string> used;
        for (const std::size_t index : bookOrderOf(names)) {
            // PageList::insert compares with every page, which is too slow for each of thousands.
            if (used.insert(asciiLower(names[index])).second) {
                list.pages.push_back(std::move(pages[index]));
            } else {
                list.insert(list.pages.size(), std::move(pages[index]));
                used.insert(asciiLower(list.pages.back().name));
            }
        }
        return list;
    }

private:
    /// Among more folders than this, each is taken for a page without reading its pixels.
    static constexpr std::size_t mostProbedFolders = 40;

    /// A folder that holds pages, as opposed to one that is a page.
    struct Collection {
        std::vector<Path> images;
        std::vector<const FolderTree*> pageFolders;
    };

    void visit(const FolderTree& tree) {
        Collection collection;
        std::ranges::transform(tree.images, std::back_inserter(collection.images),
                               [&](const std::string& name) { return tree.path / pathFromUtf8(name); });
        std::erase_if(collection.images, [&](const Path& file) { return onlyDescribesTiff(file, tree); });
        leaveOutSideFiles(tree, false);
        std::vector<std::string> names;
        std::ranges::transform(tree.folders, std::back_inserter(names), &FolderTree::name);
        const std::vector<const char*> reasons = reasonsInNames(names);
        for (std::size_t i = 0; i < names.size(); ++i) {
            const FolderTree& folder = tree.folders[i];
            if (reasons[i] != nullptr || !folder.holdsImages()) {
                leaveOutFolder(folder, reasons[i] != nullptr ? reasons[i] : "");
            } else if (isOnePage(folder, tree)) {
                collection.pageFolders.push_back(&folder);
            } else {
                visit(folder);
            }
        }
        collections_.push_back(std::move(collection));
    }

    bool isOnePage(const FolderTree& folder, const FolderTree& parent) const {
        if (const auto inner = std::ranges::find_if(folder.folders, isCaptureFolder);
            inner != folder.folders.end()) {
            return !namesSeveralLeaves(*inner);
        }
        if (folder.images.empty() || namesCopies(folder.name()) || namesSeveralLeaves(folder)) {
            return false;
        }
        if (std::ranges::any_of(wordsOf(folder.name()), isNumberedFolio)) {
            return true;
        }
        std::vector<std::string> stems;
        std::vector<Path> files;
        for (const std::string& image : folder.images) {
            if (const Path file = folder.path / pathFromUtf8(image);
                markersInName(nameOfFile(file)).empty() && !isResultFile(file) &&
                std::ranges::count(stems, nameOfFile(file)) == 0) {
                stems.push_back(nameOfFile(file));
                files.push_back(book_ / file);
            }
        }
        if (stems.size() < 2) {
            // One photograph in a folder beside many loose ones, such as a foldout, keeps its own name.
            return parent.images.size() <= parent.folders.size() ||
                   std::ranges::any_of(folder.name(), isDigit);
        }
        // Beside a cube lie its previews.
        if (std::ranges::count_if(files, isCubeFile) == 1) {
            return true;
        }
        const std::vector<std::string> pages = pagesInNames(stems);
        if (std::set(pages.begin(), pages.end()).size() > 1 ||
            (isWholePage(files.front()) && isWholePage(files.back()))) {
            return false;
        }
        // Grey scans in "vol1" are pages, unless something says that they are bands.
        const auto isLabels = [](const std::string& image) {
            return image.starts_with("labels.") || image.starts_with("strokes.");
        };
        return isNamedLikePage(folder.name()) || std::ranges::any_of(stems, namesBand) ||
               wavelengthsInNames(stems).front() || std::ranges::any_of(folder.images, isLabels) ||
               parent.folders.size() > mostProbedFolders || lookLikeSetsOfBands({files});
    }

    /// Of a page's folder, the pictures in subfolders are left out too.
    void leaveOutSideFiles(const FolderTree& folder, bool isPage) {
        for (const std::string& name : folder.others) {
            const Path file = folder.path / pathFromUtf8(name);
            const auto header = std::ranges::find_if(folder.images, [&](const std::string& image) {
                return isHeaderOf(pathFromUtf8(image), file);
            });
            // The book knows which projects it uses.
            if (extensionOf(file) == ".npc") {
                continue;
            }
            if (header == folder.images.end()) {
                leftOut_.push_back({file, reasonForOtherFile(file)});
            } else {
                dataOfHeaders_.emplace(folder.path / pathFromUtf8(*header), file);
            }
        }
        for (const FolderTree& inner : isPage ? std::span(folder.folders) : std::span<const FolderTree>()) {
            isCaptureFolder(inner) ? leaveOutSideFiles(inner, true)
                                   : leaveOutFolder(inner, translated("it lies in a subfolder of a page"));
        }
    }

    void leaveOutFolder(const FolderTree& folder, const std::string& reasonForImages) {
        if (!folder.notListed.empty() || folder.allFiles().empty()) {
            leftOut_.push_back(
                {folder.path, folder.notListed.empty() ? translated("an empty folder") : folder.notListed});
            return;
        }
        for (const std::string& image : folder.images) {
            leftOut_.push_back({folder.path / pathFromUtf8(image), reasonForImages, true});
        }
        for (const std::string& name : folder.others) {
            leftOut_.push_back({folder.path / pathFromUtf8(name), reasonForOtherFile(pathFromUtf8(name))});
        }
        std::ranges::for_each(folder.folders,
                              [&](const FolderTree& inner) { leaveOutFolder(inner, reasonForImages); });
    }

    void leaveOutCopies() {
        std::map<std::string, std::pair<int, int>> best;
        const auto offer = [&](const Path& path, bool isFolder) {
            const auto [key, rank] = copyKeyOf(path, isFolder);
            auto& lowest = best.try_emplace((isFolder ? "/" : "") + key, rank).first->second;
            lowest = std::min(lowest, rank);
            return rank > lowest;
        };
        for (const Collection& collection : collections_) {
            std::ranges::for_each(collection.images, [&](const Path& file) { offer(file, false); });
            std::ranges::for_each(collection.pageFolders,
                                  [&](const FolderTree* one) { offer(one->path, true); });
        }
        const char* reason = translated("a copy of a photograph that the book has in a better form");
        for (Collection& collection : collections_) {
            std::erase_if(collection.images, [&](const Path& file) {
                const bool isCopy = offer(file, false);
                if (isCopy) {
                    leftOut_.push_back({file, reason, true});
                }
                return isCopy;
            });
            std::erase_if(collection.pageFolders, [&](const FolderTree* folder) {
                const bool isCopy = offer(folder->path, true);
                if (isCopy) {
                    leaveOutFolder(*folder, reason);
                }
                return isCopy;
            });
        }
    }

    /// Pages from several folders, such as quires, get their folders' names in front of their own.
    static void prefixWithFolders(std::vector<BookPage>& pages) {
        std::vector<std::string> prefixes;
        for (const BookPage& page : pages) {
            std::string& prefix = prefixes.emplace_back();
            for (const Path& part : page.inputs.front().parent_path()) {
                const std::string name = normalizedName(toUtf8(part));
                prefix += copyRankOf(name) ? "" : name + "_";
            }
        }
        if (std::ranges::adjacent_find(prefixes, std::not_equal_to()) != prefixes.end()) {
            for (std::size_t i = 0; i < pages.size(); ++i) {
                pages[i].id = pages[i].name = prefixes[i] + pages[i].name;
            }
        }
    }

    Path book_;
    std::vector<Collection> collections_;
    std::vector<LeftOutFile> leftOut_;
    std::multimap<Path, Path> dataOfHeaders_;
};

/// Empty for any other file.
std::string adviceOnPackedBook(const Path& file) {
    const std::string extension = extensionOf(file);
    if (extension == ".pdf") {
        return translated("the PDF format is not read; take its pictures out into a folder, for example with "
                          "\"pdfimages -all FILE.pdf FOLDER/page\"");
    }
    static const std::map<std::string, const char*> archives{
        {".zip", "ZIP"}, {".cbz", "ZIP"}, {".tar", "tar"}, {".tgz", "tar"}, {".7z", "7z"}, {".rar", "RAR"}};
    if (const auto found = archives.find(extensionOf(file.stem()) == ".tar" ? ".tgz" : extension);
        found != archives.end()) {
        return formatted("a {} archive is not read; unpack it into a folder with your file manager, or with "
                         "unzip, tar or 7z",
                         found->second);
    }
    return "";
}

} // namespace

std::string reasonForOtherFile(const Path& file) {
    const std::string name = asciiLower(toUtf8(file.filename()));
    if (name.starts_with('.') || name == "thumbs.db" || name == "desktop.ini") {
        return translated("a hidden or system file");
    }
    if (hasCameraRawExtension(file)) {
        return translated("camera raw; develop it to TIFF first");
    }
    const std::string advice = adviceOnPackedBook(file) + adviceOnForeignFormat(file);
    return advice.empty() ? translated("a side file, not an image") : advice;
}

void refusePackedBook(const Path& file) {
    std::error_code ignored;
    if (const std::string advice = adviceOnPackedBook(file);
        !advice.empty() && std::filesystem::is_regular_file(file, ignored)) {
        throw FileError(file, formatted("{}. Then open that folder as the book", advice));
    }
}

PageList guessPages(const Path& book, const FolderTree& tree) {
    return PageGuesser(book, tree).list();
}

std::vector<BookPage> firstPagesOf(const Path& folder) {
    constexpr int mostSubfolders = 8;
    std::error_code ignored;
    return std::filesystem::is_directory(folder, ignored) && captureFolderIn(folder).empty()
               ? guessPages(folder, scanFolder(folder, mostSubfolders)).pages
               : std::vector<BookPage>();
}

bool looksLikeBook(const Path& folder) {
    std::error_code ignored;
    if (std::filesystem::is_directory(folder / bookFolderName, ignored)) {
        return true;
    }
    const std::vector<BookPage> pages = firstPagesOf(folder);
    const auto isLoose = [&](const BookPage& page) {
        return !page.inputs.front().has_parent_path() &&
               !std::filesystem::is_directory(folder / page.inputs.front(), ignored);
    };
    const auto isPlainPage = [&](const BookPage& page) {
        const Path first = folder / page.inputs.front();
        return page.inputs.size() == 1 && (page.plane || std::filesystem::is_directory(first, ignored) ||
                                           namesPage(page.name) || isWholePage(first));
    };
    std::set<Path> subfolders;
    std::vector<BookPage> loose;
    for (const BookPage& page : pages) {
        if (isLoose(page)) {
            loose.push_back(page);
        } else {
            subfolders.insert(*page.inputs.front().begin());
        }
    }
    const auto isCube = [](const BookPage& page) { return isCubeFile(page.inputs.front()); };
    if (subfolders.size() < 2 && std::ranges::count_if(loose, isCube) == 1) {
        return false;
    }
    // One page's folder may hold a subfolder of previews, and a cover may lie beside the pages' folders.
    const std::vector<BookPage>& telling =
        loose.empty() || (loose.size() == 1 && subfolders.size() > 1) ? pages : loose;
    return telling.size() > 1 &&
           ((loose.size() < 2 && subfolders.size() > 1) ||
            (isPlainPage(telling[0]) && isPlainPage(telling[1]) && isPlainPage(telling.back())));
}

bool mayBeBook(const Path& folder) {
    if (looksLikeBook(folder)) {
        return true;
    }
    const std::vector<BookPage> pages = firstPagesOf(folder);
    return pages.size() > 1 && std::ranges::none_of(pages, [](const BookPage& page) {
               return wavelengthInName(page.name) || namesLight(page.name);
           });
}

} // namespace npc
