#include "core/support/job.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <thread>
#include <vector>

namespace npc {

Job::Job(std::stop_token stop, Progress progress) : stop_(std::move(stop)), progress_(std::move(progress)) {}

void Job::throwIfCancelled() const {
    if (stop_.stop_requested()) {
        throw Cancelled();
    }
}

void Job::report(double fraction) const {
    throwIfCancelled();
    if (progress_) {
        progress_(fraction);
    }
}

Job Job::part(double from, double to) const {
    if (!progress_) {
        return *this;
    }
    return withProgress([whole = progress_, from, to](double done) { whole(from + (to - from) * done); });
}

Job Job::withProgress(Progress progress) const {
    return Job(stop_, std::move(progress));
}

int coreCount() {
    // Each thread holds a strip of pixels, so more threads would break the memory budget.
    constexpr int most = 8;
    static const int count = std::clamp(static_cast<int>(std::thread::hardware_concurrency()), 1, most);
    return count;
}

void parallelFor(int count, const std::function<void(int)>& body, int threads) {
    std::atomic<int> next = 0;
    std::mutex mutex;
    std::exception_ptr failure;
    int failedIndex = count;
    const auto work = [&] {
        for (int index = next++; index < count; index = next++) {
            try {
                body(index);
            } catch (...) {
                next = count;
                const std::scoped_lock lock(mutex);
                if (index < failedIndex) {
                    failedIndex = index;
                    failure = std::current_exception();
                }
            }
        }
    };
    {
        std::vector<std::jthread> helpers;
        for (int started = 1; started < std::min(threads, count); ++started) {
            helpers.emplace_back(work);
        }
        work();
    }
    if (failure) {
        std::rethrow_exception(failure);
    }
}

void parallelFor(int count, const Job& job, const std::function<void(int)>& body, int threads) {
    std::atomic<int> finished = 0;
    parallelFor(
        count,
        [&](int index) {
            job.throwIfCancelled();
            body(index);
            job.report(static_cast<double>(++finished) / count);
        },
        threads);
}

} // namespace npc
