#pragma once

#include "core/support/text.hpp"

#include <vector>

namespace npc {

/// The folder in which a book keeps what belongs to no single page.
inline constexpr const char* bookFolderName = "npc-book";

/// All paths in a list of pages are relative to the book's folder.
struct BookPage {
    enum class Status { Included, Excluded, Missing };

    std::string id;             ///< Names the files that hold the page's work. Renaming does not change it.
    std::string name;           ///< What the user sees.
    std::vector<Path> inputs;   ///< Its folder, or its files.
    std::optional<int> plane{}; ///< Set where it is one page of a multi-page TIFF.
    Path labels{};              ///< An image of labels that lies among the book's files.
    Status status = Status::Included;

    bool hasSameInputsAs(const BookPage& other) const {
        return inputs == other.inputs && plane == other.plane;
    }
    bool operator==(const BookPage&) const = default;
};

struct LeftOutFile {
    Path file;
    std::string reason;
    bool isPicture = false; ///< It can be read, so the user may make a page of it.

    bool operator==(const LeftOutFile&) const = default;
};

/// Which files of a book form which page. Every file is in a page, or is left out with a reason.
struct PageList {
    std::vector<BookPage> pages; ///< In the book's order, with those that are excluded or missing.
    std::vector<LeftOutFile> leftOut;

    /// Changes the page's name and id where another page has them already.
    void insert(std::size_t row, BookPage page);

    // What the user can change. Each throws an Error if it cannot be done, and then changes nothing.
    void rename(std::size_t row, const std::string& name);
    void move(std::size_t from, std::size_t to);
    /// The files of all these pages become the bands of the first.
    void merge(std::vector<std::size_t> rows);
    /// Makes a page of each picture. `book` is the book's folder.
    void split(std::size_t row, const Path& book);
    /// Makes the last page of a picture that was left out.
    void addLeftOut(std::size_t index);

    bool operator==(const PageList&) const = default;
};

/// A relative path as the user sees it: normalized, and with slashes.
std::string nameInBook(const Path& path);
/// A line for each reason, which names the first few files.
std::vector<std::string> describeLeftOut(const std::vector<LeftOutFile>& files);
/// "a, b, c, d, e and 3 more".
std::string firstFewOf(const std::vector<std::string>& names);

} // namespace npc
