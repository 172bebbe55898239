#pragma once

#include "core/support/text.hpp"

#include <optional>

namespace npc {

struct EnviFiles {
    Path header;
    Path data;
    bool isImage = false; ///< The data is a TIFF or the like, which the header only describes.
};

/// The cube that `file` is the header or the data of. Throws for a header without its data.
std::optional<EnviFiles> findEnviFiles(const Path& file);

} // namespace npc
