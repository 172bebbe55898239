#include "ui/support/worker.hpp"

#include "core/support/error.hpp"

#include <QPointer>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <list>
#include <mutex>
#include <thread>

namespace npc::ui {

namespace {

using Clock = std::chrono::steady_clock;

std::atomic<Clock::time_point> pausedUntil;

void waitOutPause() {
    while (Clock::now() < pausedUntil.load()) {
        std::this_thread::sleep_until(pausedUntil.load());
    }
}

} // namespace

struct Worker::Shared : std::enable_shared_from_this<Shared> {
    struct Message {
        std::uint64_t task = 0;
        std::function<void(Worker&)> apply;
    };

    std::mutex mutex;
    std::condition_variable wake;
    Worker* owner = nullptr;
    Task waiting;
    bool held = false;
    bool spare = false;
    std::uint64_t waitingNumber = 0;
    std::stop_source stopRunning;
    std::deque<Message> mailbox;
    std::atomic<bool> ended = false;

    /// The threads of all workers. Only the window's thread touches the list.
    static std::list<std::pair<std::shared_ptr<Shared>, std::thread>>& threads() {
        static std::list<std::pair<std::shared_ptr<Shared>, std::thread>> all;
        return all;
    }

    void send(std::uint64_t task, std::function<void(Worker&)> apply) {
        const std::scoped_lock lock(mutex);
        if (owner != nullptr) {
            mailbox.push_back({task, std::move(apply)});
            emit owner->mailArrived(QPrivateSignal());
        }
    }

    void runOne(const Task& task, std::uint64_t number, const std::stop_token& stop) {
        const auto progress = [this, number, last = std::make_shared<std::atomic<int>>(-1)](double fraction) {
            if (const int percent = static_cast<int>(fraction * 100); last->exchange(percent) != percent) {
                send(number, [fraction](Worker& worker) { emit worker.progressed(fraction); });
            }
        };
        const auto post = [this, number](Result part) {
            send(number, [part = std::move(part)](Worker&) { part(); });
        };
        Result result;
        std::string problem;
        try {
            result = task({Job(stop, progress, spare ? waitOutPause : nullptr), post});
        } catch (const Cancelled&) {
            return;

        } catch (const std::exception& error) {
            problem = messageOf(error);
        }
        send(number, [number, result = std::move(result), problem](Worker& worker) {
            worker.applied_ = number;
            const QPointer<Worker> alive(&worker);
            if (!problem.empty()) {
                emit worker.failed(QString::fromStdString(problem));
            } else if (result) {
                result();
            }
            if (alive && !worker.busy()) {
                emit worker.busyChanged();
            }
        });
    }

    void run() {
        for (;;) {
            std::unique_lock lock(mutex);
            wake.wait(lock, [this] { return (waiting && !held) || owner == nullptr; });
            if (owner == nullptr) {
                break;
            }
            const Task task = std::exchange(waiting, {});
            const std::uint64_t number = waitingNumber;
            stopRunning = {};
            const std::stop_token stop = stopRunning.get_token();
            lock.unlock();
            runOne(task, number, stop);
        }
        ended = true;
    }
};

Worker::Worker(Priority priority) : shared_(std::make_shared<Shared>()) {
    Shared::threads().remove_if([](auto& entry) {
        if (entry.first->ended) {
            entry.second.join();
        }
        return !entry.second.joinable();
    });
    // Connected once, so that nothing of ours crosses between the threads but under the mailbox's lock.
    connect(this, &Worker::mailArrived, this, &Worker::deliver, Qt::QueuedConnection);
    shared_->owner = this;
    shared_->spare = priority == Priority::Spare;
    Shared::threads().emplace_back(shared_, [shared = shared_.get(), priority] {
        if (priority != Priority::Interactive) {
            workInBackground();
        }
        shared->run();
    });
}

Worker::~Worker() {
    const std::scoped_lock lock(shared_->mutex);
    shared_->owner = nullptr;
    shared_->waiting = {};
    shared_->mailbox.clear();
    shared_->stopRunning.request_stop();
    shared_->wake.notify_one();
}

void Worker::queue(Task task) {
    const bool wasBusy = busy();
    {
        const std::scoped_lock lock(shared_->mutex);
        shared_->waiting = std::move(task);
        shared_->waitingNumber = ++submitted_;
    }
    shared_->wake.notify_one();
    if (!wasBusy) {
        emit busyChanged();
    }
}

void Worker::restart(Task task) {
    cancel();
    queue(std::move(task));
}

void Worker::cancel() {
    {
        const std::scoped_lock lock(shared_->mutex);
        shared_->waiting = {};
        shared_->stopRunning.request_stop();
    }
    if (std::exchange(applied_, submitted_) != submitted_) {
        emit busyChanged();
    }
}

void Worker::setHeld(bool held) {
    const std::scoped_lock lock(shared_->mutex);
    shared_->held = held;
    shared_->wake.notify_one();
}

void Worker::takeOver(Worker& other) {
    cancel();
    const std::scoped_lock lock(shared_->mutex, other.shared_->mutex);
    std::swap(shared_, other.shared_);
    std::swap(shared_->owner, other.shared_->owner);
    std::swap(submitted_, other.submitted_);
    std::swap(applied_, other.applied_);
    other.shared_->mailbox.clear();
    for (std::size_t letter = 0; letter < shared_->mailbox.size(); ++letter) {
        emit mailArrived(QPrivateSignal());
    }
}

void Worker::deliver() {
    std::unique_lock lock(shared_->mutex);
    // The letter may have gone with a take-over.
    if (shared_->mailbox.empty()) {
        return;
    }
    const Shared::Message message = std::move(shared_->mailbox.front());
    shared_->mailbox.pop_front();
    lock.unlock();
    if (message.task > applied_) {
        message.apply(*this);
    }
}

void Worker::makeWay() {
    // Longer than the gap between two repeats of a key.
    pausedUntil = Clock::now() + std::chrono::milliseconds(40);
}

bool Worker::anyBusy() {
    return std::ranges::any_of(Shared::threads(), [](const auto& entry) {
        return entry.first->owner != nullptr && entry.first->owner->busy();
    });
}

void Worker::joinAll() {
    for (auto& [shared, thread] : Shared::threads()) {
        thread.join();
    }
    Shared::threads().clear();
}

} // namespace npc::ui
