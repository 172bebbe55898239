#pragma once

#include "core/book/book_notes.hpp"
#include "core/book/project_links.hpp"
#include "core/pagelist/folder_tree.hpp"

// Keeping the work of a book with its photographs where the list of pages does not say how.
namespace npc {

/// The files that hold the work on each page, by the page's id: its project first, then its checked result.
using WorkFiles = std::map<std::string, std::vector<Path>>;

/// A list for a book that has none stored: one of version 1, whose `names` are known, or one whose record is
/// damaged. Where a project's files are not those of the guessed page, the project is right. Empty if the
/// guess stands as it is.
std::vector<BookPage> pagesFromProjects(const std::vector<std::string>& names, const WorkFiles& work,
                                        const PageList& guessed, const BookPlaces& places);

/// Where photographs were renamed or renumbered, gives each page the id of the work that was done on its
/// photographs. Returns what to tell the user.
std::vector<std::string> followRenamedFiles(PageList& list, const WorkFiles& work, const BookPlaces& places,
                                            const Job& job);

/// The files of the page, with those in its folders and the data of its ENVI headers.
std::vector<Path> filesOfPage(const BookPage& page, const Path& folder);

} // namespace npc
