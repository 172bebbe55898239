#pragma once

#include "core/support/text.hpp"

#include <climits>
#include <vector>

namespace npc {

/// The names of the files in a folder and below it, in natural order. No file has been opened.
struct FolderTree {
    Path path;                       ///< From the top folder.
    std::vector<std::string> images; ///< Those with the extension of a format that we read.
    std::vector<std::string> others;
    std::vector<FolderTree> folders;
    std::string notListed{}; ///< Why its content is not listed; empty if it is.

    std::string name() const { return toUtf8(path.filename()); }
    /// Here or further down.
    bool holdsImages() const;
    /// All files here and further down, from the top folder. A folder that is not listed counts as a file.
    std::vector<Path> allFiles() const;
};

/// Leaves out the book's own folder, locks and temporary files. In each folder, it looks into at most
/// `mostSubfolders` subfolders. Throws if `folder` itself cannot be listed.
FolderTree scanFolder(const Path& folder, int mostSubfolders = INT_MAX);

/// The files of a folder and of the folder of captures that it holds or is; or the one file that it is.
std::vector<Path> filesAround(const Path& input);

} // namespace npc
