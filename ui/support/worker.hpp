#pragma once

#include "core/support/job.hpp"

#include <QObject>

#include <memory>

namespace npc::ui {

/// One background thread that always works on the newest task. A task gets copies of its inputs, and
/// returns a function that applies its result on the window's thread. Only that function may touch
/// the task's owner: it is never called after the Worker is gone, or after a cancellation.
class Worker : public QObject {
    Q_OBJECT

public:
    using Result = std::function<void()>;

    struct Context {
        Job job;
        /// Hands over a part of the result early, from any thread.
        std::function<void(Result)> post;
    };
    using Task = std::function<Result(const Context&)>;

    /// Spare work, which nobody has asked for, also pauses while the user is at work on the canvas.
    enum class Priority { Interactive, Background, Spare };

    explicit Worker(Priority priority = Priority::Interactive);
    /// Does not wait: the thread is told to stop, and ends by itself.
    ~Worker() override;

    /// Runs `task` after the running one, in place of any that waits. Under a stream of tasks,
    /// results keep coming.
    void queue(Task task);
    /// Cancels the running task too.
    void restart(Task task);
    void cancel();
    /// While it is held, no task starts.
    void setHeld(bool held);
    /// Cancels its own task, and goes on with the other's, whose results it then applies.
    void takeOver(Worker& other);

    /// True until the last result has been applied.
    bool busy() const { return applied_ != submitted_; }

    /// Pauses spare work for a moment.
    static void makeWay();
    static bool anyBusy();
    /// Waits for the threads of all destroyed workers. Call before the program ends.
    static void joinAll();

signals:
    void progressed(double fraction);
    void failed(const QString& message);
    void busyChanged();
    /// From the worker's thread to itself on the window's.
    void mailArrived(QPrivateSignal);

private:
    struct Shared;
    void deliver();

    std::shared_ptr<Shared> shared_;
    std::uint64_t submitted_ = 0;
    std::uint64_t applied_ = 0;
};

} // namespace npc::ui
