#include "core/formats/envi_header.hpp"

#include "core/formats/gdal_access.hpp"
#include "core/formats/stack_metadata.hpp"
#include "core/support/error.hpp"
#include "core/support/system.hpp"
#include "core/support/translation.hpp"

#include <algorithm>
#include <cmath>

namespace npc {
namespace {

/// As UTF-8, with line feeds alone.
std::string decodedHeader(std::string_view bytes) {
    using namespace std::string_view_literals;
    const bool marked = bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff");
    const bool wide = marked || bytes.starts_with("E\0"sv) || bytes.starts_with("\0E"sv);
    std::string text =
        wide ? fromUtf16(bytes.substr(marked ? 2 : 0), bytes[0] == '\xfe' || bytes[0] == '\0')
             : asUtf8(std::string(bytes.substr(bytes.starts_with("\xef\xbb\xbf") ? 3 : 0)).c_str());
    std::ranges::replace(text, '\r', '\n');
    return text;
}

std::string plainKey(std::string_view written) {
    std::string key;
    for (const char c : asciiLower(trimmed(written))) {
        const bool gap = c == ' ' || c == '\t' || c == '_';
        if (!gap || !key.ends_with(' ')) {
            key += gap ? ' ' : c;
        }
    }
    return key;
}

/// A description may hold braces of its own, so the one that ends a line closes a value.
bool closesValue(std::string_view line) {
    const std::size_t brace = line.rfind('}');
    const std::string_view rest = brace == std::string_view::npos ? line : trimmed(line.substr(brace + 1));
    return brace != std::string_view::npos && (rest.empty() || rest.starts_with(';') || rest == ",");
}

} // namespace

EnviHeader::EnviHeader(Path file, std::string_view bytes) : file_(std::move(file)) {
    std::vector<std::string> lines = split(decodedHeader(bytes), '\n');
    std::erase_if(lines, [](const std::string& line) {
        return trimmed(line).empty() || (trimmed(line).starts_with(';') && !closesValue(line));
    });
    if (lines.empty() || !asciiLower(trimmed(lines.front())).starts_with("envi")) {
        throw FileError(file_, translated("this is not an ENVI header: its first line must be \"ENVI\""));
    }
    for (std::size_t at = 1; at < lines.size(); ++at) {
        const std::string& line = lines[at];
        const std::size_t equals = line.find('=');
        if (equals == std::string::npos || trimmed(line).starts_with(';')) {
            continue;
        }
        constexpr std::size_t longestForGdal = 10000;
        unusual_ =
            unusual_ || line.starts_with(' ') || line.starts_with('\t') || line.size() > longestForGdal;
        const std::string key = plainKey(line.substr(0, equals));
        std::string value(trimmed(std::string_view(line).substr(equals + 1)));
        if (value.empty() && at + 1 < lines.size() && trimmed(lines[at + 1]).starts_with('{')) {
            value = trimmed(lines[++at]);
        }
        if (!value.starts_with('{')) {
            add(key, value.substr(0, value.find(';')));
            continue;
        }
        while (!closesValue(lines[at])) {
            if (++at == lines.size()) {
                throw FileError(file_, formatted(R"(the value of "{}" has no closing brace)", key));
            }
            value.append(" ").append(lines[at]);
        }
        add(key, value.substr(1, value.rfind('}') - 1));
    }
}

EnviHeader EnviHeader::read(const Path& file) {
    constexpr std::uint64_t largest = std::uint64_t{16} << 20;
    const File input(file, File::Mode::Read);
    if (input.size() > largest) {
        throw FileError(file, translated("this is not an ENVI header: it is far too large"));
    }
    std::string bytes(input.size(), '\0');
    input.read(0, bytes.data(), bytes.size());
    return {file, bytes};
}

void EnviHeader::add(std::string key, std::string value) {
    value = std::string(trimmed(value));
    if (has(key) && fields_[key] != value && warnings_.empty()) {
        warnings_.push_back(
            formatted(R"({}: it gives "{}" twice, and the later is used)", toUtf8(file_), key));
    }
    fields_[std::move(key)] = std::move(value);
}

std::string EnviHeader::text(const std::string& key) const {
    return has(key) ? fields_.at(key) : "";
}

std::vector<std::string> EnviHeader::list(const std::string& key) const {
    std::vector<std::string> items = split(text(key), ',');
    std::ranges::for_each(items, [](std::string& item) { item = std::string(trimmed(item)); });
    if (items.back().empty()) {
        items.pop_back();
    }
    return items;
}

std::int64_t EnviHeader::whole(const std::string& key, int least, std::optional<int> fallback) const {
    if (fallback && text(key).empty()) {
        return *fallback;
    }
    const auto value = parseNumber(text(key));
    if (!value || *value < least || *value != std::floor(*value)) {
        throw FileError(file_,
                        formatted(R"("{}" must be a whole number from {}, not "{}")", key, least, text(key)));
    }
    return static_cast<std::int64_t>(std::min(*value, 1e15));
}

} // namespace npc
