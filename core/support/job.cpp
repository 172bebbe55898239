#include "core/support/job.hpp"

namespace npc {

Job::Job(std::stop_token stop, Progress progress, void (*pause)())
    : stop_(std::move(stop)), progress_(std::move(progress)), pause_(pause) {}

void Job::throwIfCancelled() const {
    if (pause_ != nullptr && !stop_.stop_requested()) {
        pause_();
    }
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
    return Job(stop_, std::move(progress), pause_);
}

} // namespace npc
