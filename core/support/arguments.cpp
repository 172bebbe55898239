#include "core/support/arguments.hpp"

namespace npc {

Options operator+(Options a, const Options& b) {
    a.insert(a.end(), b.begin(), b.end());
    return a;
}

std::vector<std::string> Arguments::all(const std::string& key) const {
    return has(key) ? given.at(key) : std::vector<std::string>();
}

std::optional<std::string> Arguments::one(const std::string& key) const {
    return has(key) ? std::optional(given.at(key).back()) : std::nullopt;
}

void Arguments::forbidTogether(const std::string& a, const std::string& b) const {
    if (has(a) && has(b)) {
        throw UsageError(a + " and " + b + " cannot be used together");
    }
}

} // namespace npc
