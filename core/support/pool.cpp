#include "core/support/job.hpp"
#include "core/support/system.hpp"

#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <list>
#include <mutex>
#include <thread>

// Loops share oneTBB's threads, as OpenCV's do. But a caller only ever works on its own loop: our bodies may
// wait for an earlier index, which oneTBB's own loops would not survive. Background loops have helpers of
// their own, since a thread that has lowered its priority may not raise it again.
namespace npc {
namespace {

thread_local bool inBackground = false;

struct Loop {
    const std::function<void(int)>& body;
    int count;
    int seats; ///< For helpers from the pool.
    std::atomic<int> next = 0;
    int helpers = 0;
    int failedIndex = count;
    std::exception_ptr failure{};
};

class Pool {
public:
    // Never destroyed, since a helper may still be on its way when the program ends.
    static Pool& foreground() {
        static Pool& pool = *new Pool(false);
        return pool;
    }
    static Pool& background() {
        static Pool& pool = *new Pool(true);
        return pool;
    }

    void run(Loop& loop) {
        {
            const std::scoped_lock lock(mutex_);
            loops_.push_back(&loop);
        }
        for (int seat = 0; seat < loop.seats; ++seat) {
            callHelper();
        }
        work(loop);
        std::unique_lock lock(mutex_);
        loops_.remove(&loop);
        helperLeft_.wait(lock, [&] { return loop.helpers == 0; });
    }

private:
    explicit Pool(bool background) : background_(background) {
        for (int helper = 1; background && helper < coreCount(); ++helper) {
            std::thread([this] { helpInBackground(); }).detach();
        }
    }

    void callHelper() {
        if (background_) {
            loopCame_.notify_one();
        } else {
            // Nothing is captured, since ThreadSanitizer cannot see oneTBB hand it over.
            arena_.enqueue([] {
                std::unique_lock lock(foreground().mutex_);
                foreground().help(lock);
            });
        }
    }

    [[noreturn]] void helpInBackground() {
        workInBackground();
        for (std::unique_lock lock(mutex_);; loopCame_.wait(lock)) {
            help(lock);
        }
    }

    void work(Loop& loop) {
        for (int index = loop.next++; index < loop.count; index = loop.next++) {
            try {
                loop.body(index);
            } catch (...) {
                loop.next = loop.count;
                const std::scoped_lock lock(mutex_);
                if (index < loop.failedIndex) {
                    loop.failedIndex = index;
                    loop.failure = std::current_exception();
                }
            }
        }
    }

    /// The newest loop with work and a seat left.
    Loop* neediest() const {
        const auto found = std::find_if(loops_.rbegin(), loops_.rend(), [](const Loop* loop) {
            return loop->next < loop->count && loop->helpers < loop->seats;
        });
        return found == loops_.rend() ? nullptr : *found;
    }

    void help(std::unique_lock<std::mutex>& lock) {
        while (Loop* loop = neediest()) {
            ++loop->helpers;
            lock.unlock();
            work(*loop);
            lock.lock();
            --loop->helpers;
            helperLeft_.notify_all();
        }
    }

    bool background_;
    std::mutex mutex_;
    std::condition_variable loopCame_;
    std::condition_variable helperLeft_;
    std::list<Loop*> loops_;
    tbb::task_arena arena_{coreCount()};
};

} // namespace

int coreCount() {
    // Each thread holds a strip of pixels, so more threads would break the memory budget.
    constexpr int most = 8;
    static const int count = std::clamp(static_cast<int>(std::thread::hardware_concurrency()), 1, most);
    return count;
}

void workInBackground() {
    inBackground = true;
    lowerThreadPriority();
}

void parallelFor(int count, const std::function<void(int)>& body, int threads) {
    if (std::min(count, threads) <= 1) {
        for (int index = 0; index < count; ++index) {
            body(index);
        }
        return;
    }
    Loop loop{body, count, std::min(count, threads) - 1};
    (inBackground ? Pool::background() : Pool::foreground()).run(loop);
    if (loop.failure) {
        std::rethrow_exception(loop.failure);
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
