#include "core/formats/text_file.hpp"

#include "core/formats/gdal_access.hpp"
#include "core/formats/stack_metadata.hpp"
#include "core/support/error.hpp"
#include "core/support/system.hpp"

#include <algorithm>

namespace npc {

std::string bytesOfFile(const Path& file, std::uint64_t most, const std::string& tooLarge) {
    const File input(file, File::Mode::Read);
    if (input.size() > most) {
        throw FileError(file, tooLarge);
    }
    std::string bytes(input.size(), '\0');
    input.read(0, bytes.data(), bytes.size());
    return bytes;
}

std::string decodedText(std::string_view bytes) {
    const bool marked = bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff");
    const bool wide = marked || (bytes.size() > 1 && (bytes[0] == '\0') != (bytes[1] == '\0'));
    std::string text =
        wide ? fromUtf16(bytes.substr(marked ? 2 : 0), bytes[0] == '\xfe' || bytes[0] == '\0')
             : asUtf8(std::string(bytes.substr(bytes.starts_with("\xef\xbb\xbf") ? 3 : 0)).c_str());
    std::ranges::replace(text, '\r', '\n');
    return text;
}

std::vector<std::vector<std::string>> csvCells(std::string_view text, char separator) {
    std::vector<std::vector<std::string>> rows{{""}};
    bool quoted = false;
    for (std::size_t at = 0; at < text.size(); ++at) {
        std::string& cell = rows.back().back();
        if (const char c = text[at]; c == '"' && quoted && text.substr(at + 1).starts_with('"')) {
            cell += text[at++];
        } else if (c == '"' && (quoted || trimmed(cell).empty())) {
            quoted = !quoted;
        } else if (quoted || (c != separator && c != '\n')) {
            cell += c;
        } else {
            (c == separator ? rows.back() : rows.emplace_back()).emplace_back();
        }
    }
    for (std::vector<std::string>& row : rows) {
        std::ranges::for_each(row, [](std::string& cell) { cell = std::string(trimmed(cell)); });
    }
    return rows;
}

} // namespace npc
