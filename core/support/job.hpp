#pragma once

#include <exception>
#include <functional>
#include <stop_token>

namespace npc {

/// Thrown out of a job that was asked to stop.
class Cancelled : public std::exception {
public:
    const char* what() const noexcept override { return "cancelled"; }
};

/// What slow work is given, to learn of cancellation and to report progress from any thread.
class Job {
public:
    using Progress = std::function<void(double fraction)>;

    Job() = default;
    /// `pause` is called at each point of cancellation, and may hold the work up.
    explicit Job(std::stop_token stop, Progress progress = {}, void (*pause)() = nullptr);

    void throwIfCancelled() const;
    /// Reports progress in [0, 1]; also a point of cancellation.
    void report(double fraction) const;

    /// A job for one stage, whose progress fills [from, to] of this one's.
    Job part(double from, double to) const;
    Job withProgress(Progress progress) const;
    Job silent() const { return withProgress({}); }

private:
    std::stop_token stop_;
    Progress progress_;
    void (*pause_)() = nullptr;
};

int coreCount();

/// From now on this thread, and the loops that it starts, give way to all others.
void workInBackground();

/// Calls `body` for each index, in rising order of start, on up to `threads` threads: the caller's,
/// and those of the pool that are free. After a failure no more are started, and the lowest index's
/// exception is rethrown.
void parallelFor(int count, const std::function<void(int)>& body, int threads = coreCount());

/// parallelFor that reports the finished share to `job` and stops when it is cancelled.
void parallelFor(int count, const Job& job, const std::function<void(int)>& body, int threads = coreCount());

} // namespace npc
