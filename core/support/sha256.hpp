#pragma once

#include "core/support/job.hpp"
#include "core/support/text.hpp"

namespace npc {

/// SHA-256 sums in lower-case hexadecimal, as sha256sum prints them.
std::string sha256(std::string_view bytes);
std::string sha256OfFile(const Path& file, const Job& job = {});

/// A quick sum of a file's size and content. Of a file over `sampledWhole` bytes it reads only a few blocks.
std::string sampledSumOf(const Path& file);
inline constexpr std::uint64_t sampledWhole = 256 << 10;

} // namespace npc
