#pragma once

#include "core/support/error.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <optional>

// Reading JSON that a stranger may have written.
namespace npc::schema {

template <typename Number>
Number within(const nlohmann::json& value, Number least, Number most) {
    const bool rightKind = std::is_integral_v<Number> ? value.is_number_integer() : value.is_number();
    if (!rightKind || value.get<double>() < static_cast<double>(least) ||
        value.get<double>() > static_cast<double>(most)) {
        throw Error("a number is out of range");
    }
    return value.get<Number>();
}

template <typename Number>
std::optional<Number> nullOrWithin(const nlohmann::json& value, Number least, Number most) {
    return value.is_null() ? std::nullopt : std::optional(within(value, least, most));
}

inline const nlohmann::json::array_t& listOfAtMost(const nlohmann::json& value, std::size_t most) {
    if (!value.is_array() || value.size() > most) {
        throw Error("a list is too long");
    }
    return value.get_ref<const nlohmann::json::array_t&>();
}

/// A file name need not be UTF-8, which JSON is. Then it is kept as its bytes.
inline nlohmann::json pathRecord(const Path& path) {
    using nlohmann::json;
    const std::u8string bytes = path.generic_u8string();
    const std::string text(bytes.begin(), bytes.end());
    const bool unicode = json::parse(json(text).dump(-1, ' ', false, json::error_handler_t::ignore)) == text;
    return unicode ? json(text) : json(std::vector<std::uint8_t>(text.begin(), text.end()));
}

inline Path readPath(const nlohmann::json& record) {
    std::string text = record.is_string() ? record.get<std::string>() : "";
    for (std::size_t i = 0; !record.is_string() && i < listOfAtMost(record, 32768).size(); ++i) {
        text += static_cast<char>(within(record[i], 1, 255));
    }
    if (text.find('\0') != std::string::npos) {
        throw Error("a path is not valid");
    }
    return pathFromUtf8(text);
}

/// The enumerator at the place where `names` has `value`.
template <typename Enum, std::size_t Count>
Enum named(const nlohmann::json& value, const std::array<const char*, Count>& names) {
    const auto found = std::ranges::find(names, value.get<std::string>());
    if (found == names.end()) {
        throw Error("a choice is unknown");
    }
    return static_cast<Enum>(found - names.begin());
}

template <typename Value>
nlohmann::json valueOrNull(const std::optional<Value>& value) {
    return value ? nlohmann::json(*value) : nlohmann::json();
}

template <typename Range>
nlohmann::json rangeRecord(const std::optional<Range>& range) {
    return range ? nlohmann::json::array({range->low, range->high}) : nlohmann::json();
}

template <typename Range>
std::optional<Range> readRange(const nlohmann::json& record) {
    constexpr double huge = std::numeric_limits<double>::max();
    if (record.is_null()) {
        return std::nullopt;
    }
    const double low = within(record.at(0), -huge, huge);
    return Range{low, within(record.at(1), low, huge)};
}

} // namespace npc::schema
