#pragma once

#include <mutex>
#include <optional>

namespace npc {

/// A value that the first thread to ask for it works out. If that throws, the next to ask tries again.
template <typename Value>
class Once {
public:
    const Value& get(const auto& make) const {
        const std::scoped_lock lock(mutex_);
        return value_ ? *value_ : value_.emplace(make());
    }

private:
    mutable std::mutex mutex_;
    mutable std::optional<Value> value_;
};

} // namespace npc
