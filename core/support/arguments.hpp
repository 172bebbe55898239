#pragma once

#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

// A command line as data, so that a setting can describe its own flags.
namespace npc {

/// The call itself is wrong, whatever the files hold.
class UsageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

struct Option {
    enum class Count { AtMostOne, One, Any, AtLeastOne };

    std::string name;      ///< "--labels", "-o,--output", or "INPUT" for a positional one.
    std::string valueName; ///< Empty for a flag.
    std::string help;
    Count count = Count::AtMostOne;
    std::vector<std::string> choices{};

    bool isPositional() const { return !name.starts_with('-'); }
    /// The name by which Arguments knows it: the last, long one.
    std::string key() const { return name.substr(name.find(',') + 1); }
};

using Options = std::vector<Option>;
Options operator+(Options a, const Options& b);

/// What the user gave, by Option::key().
struct Arguments {
    std::map<std::string, std::vector<std::string>> given;

    bool has(const std::string& key) const { return given.contains(key); }
    std::vector<std::string> all(const std::string& key) const;
    std::optional<std::string> one(const std::string& key) const;
    /// Throws UsageError if both are given.
    void forbidTogether(const std::string& a, const std::string& b) const;
};

} // namespace npc
