#pragma once

#include "core/support/text.hpp"

namespace npc {

/// All of a file. One of more than `most` bytes is refused for the reason `tooLarge`.
std::string bytesOfFile(const Path& file, std::uint64_t most, const std::string& tooLarge);

/// From UTF-8, UTF-16 or Latin-1 to UTF-8, with line feeds alone.
std::string decodedText(std::string_view bytes);

/// The cells of CSV text, row by row, without the spaces around them.
std::vector<std::vector<std::string>> csvCells(std::string_view text, char separator);

} // namespace npc
