#include "core/pagelist/folder_tree.hpp"

#include "core/formats/file_format.hpp"
#include "core/pagelist/page_list.hpp"
#include "core/pagelist/page_names.hpp"
#include "core/support/job.hpp"
#include "core/support/translation.hpp"
#include "core/survey/survey.hpp"

#include <algorithm>

namespace npc {
namespace {

bool isOurTemporaryFile(const std::string& name) {
    return (name.starts_with('.') && (name.ends_with(".lock") || name.ends_with(".part"))) ||
           name.ends_with(".npc-journal");
}

/// The output of a run, or one page's part of it. A run that was stopped has no summary yet.
bool holdsOnlyResults(const FolderTree& tree) {
    const auto isExport = [](const std::string& name) {
        return isResultFile(pathFromUtf8(name)) || name.ends_with("labels.png") ||
               name.find("masks") != std::string::npos;
    };
    const auto isSegmentation = [](const std::string& name) { return name.ends_with("segmentation.png"); };
    return std::ranges::count(tree.others, "contact-sheet.html") > 0 ||
           (std::ranges::any_of(tree.images, isSegmentation) && std::ranges::all_of(tree.images, isExport));
}

/// Returns the names of the subfolders.
std::vector<std::string> listOneFolder(const Path& top, FolderTree& tree) {
    std::vector<std::string> subfolders;
    std::error_code error;
    for (std::filesystem::directory_iterator entry(top / tree.path, error), end; !error && entry != end;
         entry.increment(error)) {
        std::string name = toUtf8(entry->path().filename());
        const bool isImage = hasImageExtension(entry->path()) || extensionOf(entry->path()) == ".hdr";
        std::error_code ignored;
        // Following a link costs a call to the file system, so an image's name is believed.
        if (!(isImage && entry->is_symlink(ignored)) && entry->is_directory(ignored)) {
            subfolders.push_back(std::move(name));
        } else if (!isOurTemporaryFile(name)) {
            (isImage && !name.starts_with('.') ? tree.images : tree.others).push_back(std::move(name));
        }
    }
    if (error) {
        tree.notListed = formatted("the folder cannot be read: {}", error.message());
    }
    std::erase(subfolders, bookFolderName);
    for (std::vector<std::string>* names : {&tree.images, &tree.others, &subfolders}) {
        std::ranges::sort(*names, naturalLess);
    }
    return subfolders;
}

FolderTree scanAt(const Path& top, const Path& path, int depth, int mostSubfolders) {
    // This also ends a loop of links.
    constexpr int deepest = 4;
    FolderTree tree{path, {}, {}, {}};
    if (tree.name().starts_with('.') || depth > deepest) {
        tree.notListed = depth > deepest ? translated("the folder is nested too deep to be searched")
                                         : translated("a hidden or system folder");
        return tree;
    }
    const std::vector<std::string> subfolders = listOneFolder(top, tree);
    if (depth > 0 && holdsOnlyResults(tree)) {
        return {path, {}, {}, {}, translated("a folder of exported results")};
    }
    tree.folders.resize(std::min<std::size_t>(subfolders.size(), mostSubfolders));
    parallelFor(
        static_cast<int>(tree.folders.size()),
        [&](int i) {
            tree.folders[i] = scanAt(top, path / pathFromUtf8(subfolders[i]), depth + 1, mostSubfolders);
        },
        depth == 0 ? coreCount() : 1);
    return tree;
}

} // namespace

bool FolderTree::holdsImages() const {
    return !images.empty() || std::ranges::any_of(folders, &FolderTree::holdsImages);
}

std::vector<Path> FolderTree::allFiles() const {
    if (!notListed.empty()) {
        return {path};
    }
    std::vector<Path> files;
    for (const std::vector<std::string>* names : {&images, &others}) {
        std::ranges::transform(*names, std::back_inserter(files),
                               [&](const std::string& name) { return path / pathFromUtf8(name); });
    }
    for (const FolderTree& folder : folders) {
        std::ranges::move(folder.allFiles(), std::back_inserter(files));
    }
    return files;
}

FolderTree scanFolder(const Path& folder, int mostSubfolders) {
    FolderTree tree = scanAt(folder, {}, 0, mostSubfolders);
    if (!tree.notListed.empty()) {
        throw FileError(folder, tree.notListed);
    }
    return tree;
}

std::vector<Path> filesAround(const Path& input) {
    std::error_code ignored;
    if (!std::filesystem::is_directory(input, ignored)) {
        return {input};
    }
    const Path folder = (input / "").parent_path();
    std::vector<Path> files;
    for (const Path& place :
         {folder, folder.filename() == "bands" ? folder / ".." : captureFolderIn(folder)}) {
        for (const auto& entry : std::filesystem::directory_iterator(place, ignored)) {
            if ((entry.is_symlink(ignored) || entry.is_regular_file(ignored)) &&
                !toUtf8(entry.path().filename()).starts_with('.')) {
                files.push_back(entry.path());
            }
        }
    }
    std::ranges::sort(files);
    return files;
}

} // namespace npc
