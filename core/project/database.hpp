#pragma once

#include "core/support/text.hpp"

#include <SQLiteCpp/SQLiteCpp.h>

// How we use SQLite.
namespace npc {

enum class Access { Read, Write };

/// Never creates the file.
SQLite::Database openDatabase(const Path& file, Access access);

/// The first 100 bytes, padded with zeros.
std::string headerOfDatabase(const Path& file);

/// Why SQLite failed on `file`, in the user's terms.
std::string causeOf(const SQLite::Exception& error, const Path& file);

} // namespace npc
