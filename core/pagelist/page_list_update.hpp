#pragma once

#include "core/pagelist/folder_tree.hpp"
#include "core/pagelist/page_list.hpp"

namespace npc {

/// The `stored` pages as they are found in `tree` today. Their grouping, names and order stand. `guessed`
/// only decides about files that are in none of them. A page whose files have all gone stays, as missing.
PageList updatePageList(std::vector<BookPage> stored, const PageList& guessed, const FolderTree& tree);

} // namespace npc
