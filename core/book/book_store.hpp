#pragma once

#include "core/pagelist/page_list.hpp"

#include <map>

namespace npc {

/// The folder that holds the book's work: its own, or one among the user's data where it cannot be written
/// to. That one is recognised by the content of the photographs, wherever the book lies and whatever its
/// name.
Path findStore(const Path& folder, const std::vector<BookPage>& pages);

/// The sampled sums of a few photographs from all through the book.
std::map<Path, std::string> samplesOf(const Path& folder, const std::vector<BookPage>& pages);

/// The projects that lie directly in `folder`.
std::vector<Path> projectsIn(const Path& folder);

inline Path notesFileIn(const Path& store) {
    return store / bookFolderName / "book.json";
}
inline Path settingsFileIn(const Path& store) {
    return store / bookFolderName / "book.npc";
}
inline Path checkedFolderIn(const Path& store) {
    return store / bookFolderName / "checked";
}

} // namespace npc
