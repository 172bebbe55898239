#pragma once

#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace npc::cli {

enum ExitStatus { done = 0, badInputOrOutput = 1, wrongCall = 2 };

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

/// A command as data, so that only one file needs the heavy parser.
struct Command {
    std::string name;
    std::string summary;
    Options options;
    std::vector<std::string> examples;
    std::function<int(const Arguments&)> run;
};

/// Parses the call and runs `program`, or the one of `commands` that it names. Turns errors into
/// messages and the exit status.
int runProgram(const Command& program, const std::vector<Command>& commands, int argc, char** argv);

} // namespace npc::cli
