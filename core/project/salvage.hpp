#pragma once

#include "core/project/schema.hpp"
#include "core/support/text.hpp"

namespace npc::schema {

/// Every row of a damaged file whose checksum holds. SQLite gives up on all rows below a bad page,
/// so this looks at each page by itself, by SQLite's published file format, and trusts none.
Rows salvageRows(const Path& file);

} // namespace npc::schema
