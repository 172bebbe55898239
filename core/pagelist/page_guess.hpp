#pragma once

#include "core/pagelist/folder_tree.hpp"
#include "core/pagelist/page_list.hpp"

namespace npc {

/// The pages that the files under `book` seem to form, in the order of a book. It opens only a few files,
/// however many pages there are.
PageList guessPages(const Path& book, const FolderTree& tree);

/// A quick guess from the first few subfolders. Empty for a file, and for a page's folder of captures.
std::vector<BookPage> firstPagesOf(const Path& folder);

/// Whether `folder` is plainly a book. One of grey images is not: they may as well be the bands of a page.
bool looksLikeBook(const Path& folder);
/// Whether it can be taken for a book where the user asks for one.
bool mayBeBook(const Path& folder);

/// Throws for a PDF or an archive, and says how to unpack it.
void refusePackedBook(const Path& file);

/// Why a file that is no image is left out; for a format that we know, also how to convert it.
std::string reasonForOtherFile(const Path& file);

} // namespace npc
