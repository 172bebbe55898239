#include "core/formats/envi_header.hpp"

#include "core/formats/text_file.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"

#include <algorithm>
#include <cmath>

namespace npc {
namespace {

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
    std::vector<std::string> lines = split(decodedText(bytes), '\n');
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
    return {file, bytesOfFile(file, 16 << 20, translated("this is not an ENVI header: it is far too large"))};
}

void EnviHeader::add(std::string key, std::string value) {
    value = std::string(trimmed(value));
    if (has(key) && fields_[key] != value && warnings_.empty()) {
        warnings_.push_back(
            formatted(R"({}: it gives "{}" twice, and the later is used)", toUtf8(file_), key));
    }
    fields_[std::move(key)] = std::move(value);
}

std::vector<std::string> EnviHeader::keys() const {
    std::vector<std::string> all;
    std::ranges::for_each(fields_, [&](const auto& field) { all.push_back(field.first); });
    return all;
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
