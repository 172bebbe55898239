#include "app/cli/terminal.hpp"

#include "core/support/system.hpp"

#include <chrono>
#include <iostream>
#include <mutex>

namespace npc::cli {
namespace {

/// One line that is written over, and wiped when the work ends.
class ProgressLine {
public:
    explicit ProgressLine(std::string activity) : activity_(std::move(activity)) {}
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;

    ~ProgressLine() {
        if (shown_) {
            std::cerr << '\r' << std::string(activity_.size() + 5, ' ') << '\r';
        }
    }

    void show(double fraction) {
        const std::scoped_lock lock(mutex_);
        if (Clock::now() - last_ > std::chrono::milliseconds(250) && standardErrorIsTerminal()) {
            std::cerr << '\r' << activity_ << ' ' << static_cast<int>(fraction * 100) << '%';
            last_ = Clock::now();
            shown_ = true;
        }
    }

private:
    using Clock = std::chrono::steady_clock;

    std::string activity_;
    std::mutex mutex_;
    Clock::time_point last_ = Clock::now();
    bool shown_ = false;
};

} // namespace

void printWarnings(const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings) {
        std::cerr << "warning: " << warning << '\n';
    }
}

void printSkipped(const PageSource& page) {
    for (const SkippedFile& skipped : page.skipped) {
        std::cerr << "left out: " << toUtf8(skipped.file) << ": " << skipped.reason << '\n';
    }
    if (!page.skipped.empty()) {
        std::cerr << "To use a file or a band that was left out, give --take NAME.\n";
    }
}

Job terminalJob(const std::string& activity) {
    return Job(stopOnInterrupt(),
               [line = std::make_shared<ProgressLine>(activity)](double fraction) { line->show(fraction); });
}

} // namespace npc::cli
