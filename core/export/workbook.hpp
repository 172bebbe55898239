#pragma once

#include "core/export/table.hpp"
#include "core/support/text.hpp"

namespace npc {

/// An XLSX file with a sheet for each named table. Text cells are strings, never formulas.
void writeWorkbook(const Path& file, const std::vector<std::pair<std::string, Table>>& sheets);

} // namespace npc
