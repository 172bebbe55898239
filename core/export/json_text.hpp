#pragma once

#include <nlohmann/json.hpp>

#include <optional>

namespace npc {

using Json = nlohmann::ordered_json;

/// The version of every JSON document that we print. Fields are only ever added.
constexpr int jsonSchema = 1;

template <typename Value>
Json orNull(const std::optional<Value>& value) {
    return value ? Json(*value) : Json();
}

/// A whole number without ".0", as people write wavelengths and pixel values.
inline Json plainNumber(std::optional<double> value) {
    const bool whole = value && std::abs(*value) < 1e15 && *value == std::floor(*value);
    return whole ? Json(static_cast<std::int64_t>(*value)) : orNull(value);
}

/// File names need not be valid UTF-8, and must not stop the output.
inline std::string jsonText(const Json& document) {
    return document.dump(1, ' ', false, Json::error_handler_t::replace) + "\n";
}

} // namespace npc
