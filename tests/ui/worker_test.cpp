#include "ui/support/worker.hpp"

#include <QTest>

#include <gmock/gmock.h>
#include <opencv2/core.hpp>

#include <atomic>
#include <future>
#include <thread>

namespace npc::test {
namespace {

using ui::Worker;

class Workers : public testing::Test {
protected:
    /// A task whose result notes `number`. With `held`, it says that it has started and waits to be let go.
    Worker::Task noting(int number, bool held = false) {
        return [this, number, held](const Worker::Context&) {
            if (held) {
                started.set_value();
                letGo.get_future().wait();
            }
            return [this, number] { applied.push_back(number); };
        };
    }

    void finish() {
        letGo.set_value();
        ASSERT_TRUE(QTest::qWaitFor([this] { return !worker.busy(); }, 60000));
    }

    std::promise<void> started;
    std::promise<void> letGo;
    std::vector<int> applied;
    Worker worker;
};

TEST_F(Workers, FinishTheRunningTaskAndThenTakeOnlyTheNewest) {
    worker.queue(noting(1, true));
    started.get_future().wait();
    worker.queue(noting(2));
    worker.queue(noting(3));
    finish();
    EXPECT_THAT(applied, testing::ElementsAre(1, 3));
}

TEST_F(Workers, OnlySpareWorkPausesForTheUser) {
    Worker spare(Worker::Priority::Spare);
    std::promise<std::chrono::steady_clock::duration> taken;
    spare.queue([&](const Worker::Context& context) {
        const auto start = std::chrono::steady_clock::now();
        Worker::makeWay();
        context.job.silent().throwIfCancelled();
        taken.set_value(std::chrono::steady_clock::now() - start);
        return Worker::Result();
    });
    EXPECT_GE(taken.get_future().get(), std::chrono::milliseconds(30));
    EXPECT_TRUE(QTest::qWaitFor([&] { return !spare.busy(); }, 60000));

    worker.queue([this](const Worker::Context& context) {
        context.job.throwIfCancelled();
        return noting(1)(context);
    });
    EXPECT_TRUE(QTest::qWaitFor(
        [this] {
            Worker::makeWay();
            return !worker.busy();
        },
        60000));
}

TEST_F(Workers, NeverApplyTheResultOfACancelledTask) {
    worker.queue(noting(1, true));
    started.get_future().wait();
    worker.restart(noting(2));
    finish();
    EXPECT_THAT(applied, testing::ElementsAre(2));
}

/// Both threads write one pixel. The flag is relaxed, so it orders nothing.
void raceForAPixel() {
    cv::Mat1i pixels(8, 8);
    std::atomic<bool> written = false;
    Worker worker;
    worker.queue([pixels, &written](const Worker::Context&) mutable {
        pixels(0) = 1;
        written.store(true, std::memory_order_relaxed);
        return Worker::Result();
    });
    while (!written.load(std::memory_order_relaxed)) {
        std::this_thread::yield();
    }
    pixels(0) = 2;
}

TEST(ThreadSanitizer, SeesARaceOfOursDespiteTheSuppressions) {
#ifndef __SANITIZE_THREAD__
    GTEST_SKIP() << "needs the tsan preset";
#endif
    GTEST_FLAG_SET(death_test_style, "threadsafe");
    EXPECT_DEATH(raceForAPixel(), "data race");
}

} // namespace
} // namespace npc::test
