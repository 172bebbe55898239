#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace npc {

/// Text or a number, which may be missing. Text stays text in every format.
using Cell = std::variant<std::string, std::optional<double>>;

struct Table {
    std::vector<std::string> header;
    std::vector<std::vector<Cell>> rows;
};

/// Numbers have a point and full precision. Text that a spreadsheet would run as a formula gets a
/// leading apostrophe.
std::string csvText(const Table& table);

/// The same after a byte-order mark, without which Excel garbles accents.
std::string csvFileText(const Table& table);

/// In aligned columns for a terminal, fractions to four decimals.
std::string plainText(const Table& table);

} // namespace npc
