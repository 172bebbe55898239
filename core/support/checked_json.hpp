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
