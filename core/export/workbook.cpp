#include "core/export/workbook.hpp"

#include "core/export/json_text.hpp"
#include "core/support/atomic_file.hpp"

#include <xlsxwriter.h>

#include <algorithm>

namespace npc {
namespace {

/// Valid UTF-8, of no more than a cell can hold.
std::string cellText(const std::string& text) {
    constexpr std::size_t longest = 30000;
    // The library would take "<r>...</r>" for its own markup.
    const std::string guard = text.starts_with("<r>") ? " " : "";
    return Json::parse(
        Json(guard + text.substr(0, longest)).dump(-1, ' ', false, Json::error_handler_t::replace));
}

void fillSheet(lxw_worksheet* sheet, const Table& table, lxw_format* bold, lxw_format* plain) {
    worksheet_freeze_panes(sheet, 1, 0);
    for (std::size_t index = 0; index < std::min<std::size_t>(table.header.size(), 16384); ++index) {
        const auto column = static_cast<lxw_col_t>(index);
        std::size_t widest = std::max<std::size_t>(table.header[index].size(), 10);
        worksheet_write_string(sheet, 0, column, cellText(table.header[index]).c_str(), bold);
        for (lxw_row_t row = 0; row < table.rows.size(); ++row) {
            if (const auto* text = std::get_if<std::string>(&table.rows[row][index])) {
                worksheet_write_string(sheet, row + 1, column, cellText(*text).c_str(), plain);
                widest = std::max(widest, text->size());
            } else if (const auto number = std::get<1>(table.rows[row][index])) {
                worksheet_write_number(sheet, row + 1, column, *number, nullptr);
            }
        }
        worksheet_set_column(sheet, column, column,
                             static_cast<double>(std::min<std::size_t>(widest, 70) + 2), nullptr);
    }
}

} // namespace

void writeWorkbook(const Path& file, const std::vector<std::pair<std::string, Table>>& sheets) {
    AtomicFile output(file);
    lxw_workbook* workbook = workbook_new(toUtf8(output.temporary()).c_str());
    if (workbook == nullptr) {
        throw std::bad_alloc();
    }
    // Formatted as text, a cell stays text even after the user has edited it.
    lxw_format* plain = workbook_add_format(workbook);
    lxw_format* bold = workbook_add_format(workbook);
    format_set_num_format(plain, "@");
    format_set_num_format(bold, "@");
    format_set_bold(bold);
    for (const auto& [name, table] : sheets) {
        fillSheet(workbook_add_worksheet(workbook, name.c_str()), table, bold, plain);
    }
    if (const lxw_error error = workbook_close(workbook); error != LXW_NO_ERROR) {
        output.fail(lxw_strerror(error));
    }
    output.commit();
}

} // namespace npc
