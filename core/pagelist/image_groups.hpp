#pragma once

#include "core/pagelist/page_list.hpp"

namespace npc {

/// The pages that the images of one folder form, in no particular order, and the images that are left out.
/// `images` are relative to `book`. Two images become bands of one page only where their names or their
/// pixels say so: a wrong merge does more harm than a wrong split.
PageList groupImages(const Path& book, const std::vector<Path>& images);

/// For each name of the files or folders in one folder: why it is no page, or null. A word such as "dark" or
/// "label" counts only where the name has no page number, or another name has that number without the word.
std::vector<const char*> reasonsInNames(const std::vector<std::string>& names);

} // namespace npc
