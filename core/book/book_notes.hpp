#pragma once

#include "core/formats/reading_choices.hpp"
#include "core/labels/classes.hpp"
#include "core/pagelist/page_list.hpp"

#include <map>
#include <set>

namespace npc {

using FormerNames = std::map<ClassId, std::vector<std::string>>;

/// What a book remembers of itself: the content of book.json, which docs/book-files.md describes.
struct BookNotes {
    static constexpr int formatVersion = 2;

    Path folder;                    ///< Where it lay.
    std::vector<std::string> pages; ///< The names of the included pages.
    std::string lastPage;
    /// A page that was painted before a class was renamed knows it by the old name.
    FormerNames formerNames;
    ReadingChoices reading{};

    // These are empty in a file of version 1.
    std::vector<Path> formerFolders{}; ///< Where it lay before that. Projects may still name those.
    PageList list{};
    ClassList classes{};
    std::set<ClassId> usedIds{};           ///< Of every class that the book has had.
    std::map<Path, std::string> samples{}; ///< The sampled sums of a few photographs, by which it is known.

    /// Throws NewerFormat, which names `file`, or any other exception for damage.
    static BookNotes parse(const std::string& text, const Path& file);
    std::string text() const;
    bool operator==(const BookNotes&) const = default;
};

/// book.json as it was found on the disk.
struct StoredNotes {
    std::optional<BookNotes> notes; ///< From the backup, if the file is damaged.
    std::string text;               ///< Of the file itself; empty if it is missing.
    std::string damage;             ///< What to tell the user; empty if there is no damage.

    /// `file` need not exist. Throws only if a newer release wrote it.
    static StoredNotes read(const Path& file);
    static Path backupOf(const Path& file) { return Path(file).replace_extension(".backup.json"); }
};

} // namespace npc
