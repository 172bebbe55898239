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
// wait for an earlier index, which oneTBB's own loops would not survive.
namespace npc {
namespace {

thread_local bool inBackground = false;

struct Loop {
    const std::function<void(int)>& body;
    int count;
    int seats; ///< For helpers from the pool.
    bool background = inBackground;
    std::atomic<int> next = 0;
    int helpers = 0;
    int failedIndex = count;
    std::exception_ptr failure{};
};

class Pool {
public:
    static Pool& instance() {
        // Never destroyed, since a helper may still be on its way when the program ends.
        static Pool& pool = *new Pool;
        return pool;
    }

    void run(Loop& loop) {
        {
            const std::scoped_lock lock(mutex_);
            loops_.push_back(&loop);
            urgentLoops_ += loop.background ? 0 : 1;
        }
        for (int seat = 0; seat < loop.seats; ++seat) {
            arena_.enqueue([] { instance().help(); });
        }
        work(loop, false);
        std::unique_lock lock(mutex_);
        loops_.remove(&loop);
        urgentLoops_ -= loop.background ? 0 : 1;
        helperLeft_.wait(lock, [&] { return loop.helpers == 0; });
    }

private:
    /// With `yields`, it stops after an index if the window has work waiting.
    void work(Loop& loop, bool yields) {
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
            if (yields && urgentLoops_ > 0) {
                return;
            }
        }
    }

    /// The newest loop with work and a seat left, and an urgent one if there is any.
    Loop* neediest() const {
        Loop* found = nullptr;
        for (Loop* loop : loops_) {
            if (loop->next < loop->count && loop->helpers < loop->seats &&
                (found == nullptr || found->background || !loop->background)) {
                found = loop;
            }
        }
        return found;
    }

    void help() {
        std::unique_lock lock(mutex_);
        while (Loop* loop = neediest()) {
            ++loop->helpers;
            lock.unlock();
            inBackground = loop->background;
            work(*loop, loop->background);
            lock.lock();
            --loop->helpers;
            helperLeft_.notify_all();
        }
    }

    std::mutex mutex_;
    std::condition_variable helperLeft_;
    std::list<Loop*> loops_;
    std::atomic<int> urgentLoops_ = 0;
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
    Pool::instance().run(loop);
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
