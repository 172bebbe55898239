#pragma once

#include "core/support/text.hpp"

#include <map>
#include <optional>
#include <vector>

namespace npc {

/// The fields of an ENVI header. Keys are in lower case, with single spaces between their words.
class EnviHeader {
public:
    /// Throws if `bytes` are no header. `file` is for messages.
    EnviHeader(Path file, std::string_view bytes);
    static EnviHeader read(const Path& file);

    bool has(const std::string& key) const { return fields_.contains(key); }
    std::vector<std::string> keys() const;
    /// Empty where the key is missing.
    std::string text(const std::string& key) const;
    std::vector<std::string> list(const std::string& key) const;
    /// Throws unless it is a whole number from `least`, or is missing and has a `fallback`.
    std::int64_t whole(const std::string& key, int least, std::optional<int> fallback = {}) const;

    const std::vector<std::string>& warnings() const { return warnings_; }
    /// Whether it has an indented key or a very long line, which GDAL passes over.
    bool isUnusual() const { return unusual_; }

private:
    void add(std::string key, std::string value);

    Path file_;
    std::map<std::string, std::string> fields_;
    std::vector<std::string> warnings_;
    bool unusual_ = false;
};

} // namespace npc
