#include "core/export/table.hpp"

#include "core/support/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace npc {
namespace {

std::string csvField(const Cell& cell) {
    if (const auto* number = std::get_if<std::optional<double>>(&cell)) {
        return *number ? fmt::format("{}", **number) : "";
    }
    std::string text = std::get<std::string>(cell);
    if (trimmed(text).find_first_of("=+-@") == 0 || text.find_first_of("\t\r") == 0) {
        text.insert(0, "'");
    }
    if (text.find_first_of(",;\"\t\r\n") == std::string::npos) {
        return text;
    }
    std::string quoted = "\"";
    for (const char c : text) {
        quoted.append(c == '"' ? 2 : 1, c);
    }
    return quoted + '"';
}

std::string plainField(const Cell& cell, bool wholeNumbers) {
    if (const auto* number = std::get_if<std::optional<double>>(&cell)) {
        return *number ? fmt::format("{:.{}f}", **number, wholeNumbers ? 0 : 4) : "-";
    }
    std::string text = std::get<std::string>(cell);
    // A name must not be able to steer the terminal.
    std::ranges::replace_if(text, [](unsigned char c) { return c < ' '; }, ' ');
    return text;
}

std::size_t characterCount(const std::string& text) {
    return std::ranges::count_if(text, [](unsigned char c) { return (c & 0xc0) != 0x80; });
}

} // namespace

std::string csvText(const Table& table) {
    std::string text;
    const auto addRow = [&](const auto& cells) {
        for (std::size_t i = 0; i < cells.size(); ++i) {
            text.append(csvField(cells[i])).append(i + 1 < cells.size() ? "," : "\n");
        }
    };
    addRow(table.header);
    std::ranges::for_each(table.rows, addRow);
    return text;
}

std::string csvFileText(const Table& table) {
    return "\xef\xbb\xbf" + csvText(table);
}

std::string plainText(const Table& table) {
    std::vector<std::string> lines(table.rows.size() + 1);
    for (std::size_t column = 0; column < table.header.size(); ++column) {
        const bool numbers =
            std::ranges::none_of(table.rows, [&](const auto& row) { return row[column].index() == 0; });
        const bool whole = numbers && std::ranges::all_of(table.rows, [&](const auto& row) {
                               const double value = std::get<1>(row[column]).value_or(0);
                               return value == std::floor(value);
                           });
        std::vector<std::string> fields{plainField(table.header[column], false)};
        for (const auto& row : table.rows) {
            fields.push_back(plainField(row[column], whole));
        }
        const std::size_t width = characterCount(std::ranges::max(fields, {}, characterCount));
        for (std::size_t line = 0; line < lines.size(); ++line) {
            const std::string padding(width - characterCount(fields[line]), ' ');
            lines[line].append(numbers ? padding + fields[line] : fields[line] + padding).append("  ");
        }
    }
    for (std::string& line : lines) {
        line.erase(line.find_last_not_of(' ') + 1);
    }
    return fmt::format("{}\n", fmt::join(lines, "\n"));
}

} // namespace npc
