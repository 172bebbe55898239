#pragma once

#include "core/project/project.hpp"

// Deciding by content whether a project is of a book's page.
namespace npc {

/// Where a book lies, and where it lay before.
struct BookPlaces {
    Path folder;
    std::vector<Path> former;

    /// Where the recorded file lies in the book, relative to its folder. Empty if it never lay in the book.
    Path placeOf(const FileRecord& record, const Path& projectFile) const;
};

/// How the photographs of a page compare with those that a project was made on. Worse comes later.
enum class Fit {
    Same,
    Assumed,    ///< The project has no sums, and the files were copied since. Their sizes are right.
    Incomplete, ///< Some are missing.
    Replaced
};

/// Whether `file` has the recorded content. Only Same, Assumed or Replaced.
Fit compareWithRecord(const FileRecord& record, const Path& file, const Job& job);

/// What to tell the user where the fit is only assumed.
std::string assumedFitMessage(const std::string& page);

/// The indices of the files that hold the page's own bands: no flat field, and no other capture.
std::vector<int> ownFilesOf(const Project& project);

/// Points the project at the book's files, so that it never reads those of another copy of the book.
/// `pageFiles` are the files that the page has today.
Fit linkToPage(Project& project, const Path& projectFile, const std::vector<Path>& pageFiles,
               const BookPlaces& places, const Job& job);

} // namespace npc
