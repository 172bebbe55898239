#pragma once

#include "core/support/job.hpp"
#include "core/support/text.hpp"

namespace npc {

/// SHA-256 sums in lower-case hexadecimal, as sha256sum prints them.
std::string sha256(std::string_view bytes);
std::string sha256OfFile(const Path& file, const Job& job = {});

} // namespace npc
