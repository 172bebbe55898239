#pragma once

#include "core/support/text.hpp"

#include <vector>

namespace npc {

/// The folder in which a book keeps what belongs to no single page.
inline constexpr const char* bookFolderName = "npc-book";

struct BookPage {
    std::string name;
    std::vector<Path> inputs; ///< Its folder, or its files.
    Path labels{};            ///< An image of labels that lies among the book's files.
};

/// The pages in folio order: the subfolders of `folder`, or else its images, gathered by their names.
/// It lists one folder and opens no file, so that a thousand pages take no longer than ten.
std::vector<BookPage> pagesOfBook(const Path& folder);

/// Whether `folder` is plainly a book. One of grey images is not: they may as well be the bands of a page.
bool looksLikeBook(const Path& folder);

} // namespace npc
