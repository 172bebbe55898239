#pragma once

#include "core/clean/cleaned_page.hpp"
#include "core/pipeline/inputs.hpp"
#include "core/project/project.hpp"

#include <mutex>

namespace npc {

struct Comparison;

/// The latest result of one kind, with what it was made from. Safe on any thread.
template <typename Key, typename Value>
class LatestResult {
public:
    Value get(const Key& key, const std::function<Value()>& make) {
        const std::scoped_lock lock(mutex_);
        if (!latest_ || latest_->first != key) {
            latest_.reset();
            latest_.emplace(key, make());
        }
        return latest_->second;
    }

private:
    std::mutex mutex_;
    std::optional<std::pair<Key, Value>> latest_;
};

/// Keeps slow results for later pipelines, so that a retouch or a stroke does not start them anew.
struct ResultCache {
    LatestResult<std::tuple<Inputs, std::shared_ptr<const ForestRule>, Cleaning>, CleanedPage> cleaning;
    LatestResult<std::pair<Inputs, LaterCapture>, std::shared_ptr<const Comparison>> comparison;
};

} // namespace npc
