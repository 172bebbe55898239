#include "tests/bench/window_driver.hpp"

#include "core/view/screen_sampling.hpp"
#include "tests/bench/measure.hpp"
#include "tests/support/mouse.hpp"

#include <QCoreApplication>
#include <QElapsedTimer>

namespace npc::bench {

void WindowDriver::runUntil(const std::function<bool()>& condition) {
    QTimer tick;
    tick.start(2);
    QCoreApplication::processEvents();
    while (!condition()) {
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
}

void WindowDriver::idleFor(double milliseconds) {
    QElapsedTimer clock;
    clock.start();
    runUntil([&] { return static_cast<double>(clock.elapsed()) >= milliseconds; });
}

void WindowDriver::waitForFrame() {
    // Frames may follow each other without a pause, as tiles arrive.
    const QObject listener;
    int frames = 0;
    QObject::connect(&canvas(), &ui::Canvas::painted, &listener, [&] { ++frames; });
    runUntil([&] { return !dirty_ && (!canvas().busy() || frames > 1); });
}

WindowDriver::WindowDriver() {
    window_.resize(2500, 1200);
    window_.show();
    idleFor(200);
}

double WindowDriver::open(const ui::OpenRequest& request) {
    const double time = millisecondsOf([&] {
        request.inputs.empty() ? window_.opener().openSample() : window_.opener().open(request);
        runUntil([&] { return !window_.opener().busy(); });
        CV_Assert(window_.workspace() != nullptr);
        QObject::connect(&canvas().renderer(), &ui::FrameRenderer::changed, &canvas(),
                         [this](const QRect& area) {
                             dirty_ = dirty_ || !area.isEmpty();
                             wholeOverlay_ = wholeOverlay_ ||
                                             area.width() * area.height() >=
                                                 pageOnScreen(canvas().viewport(), document().size()).area();
                         });
        QObject::connect(&canvas(), &ui::Canvas::painted, &canvas(), [this] { dirty_ = false; });
        runUntil([&] { return !canvas().renderer().picture().isNull() && !dirty_; });
    });
    for (int attempt = 0; attempt < 3; ++attempt) {
        window_.resize(window_.size() + QSize(1920, 1080) - canvas().size());
        idleFor(50);
    }
    CV_Assert(canvas().size() == QSize(1920, 1080));
    return time;
}

void WindowDriver::settle() {
    runUntil([] { return !ui::Worker::anyBusy(); });
}

void WindowDriver::show(bool fitted) {
    const cv::Size size = document().size();
    fitted ? canvas().fit() : canvas().centreOn({size.width / 2.0, size.height / 2.0}, 1);
}

double WindowDriver::timeToScreen(const std::function<void()>& action) {
    return millisecondsOf([&] {
        action();
        runUntil([&] { return !document().scores().busy() && !canvas().busy() && !dirty_; });
    });
}

WindowDriver::StrokeTimes WindowDriver::paint(int events, double stepOnScreen) {
    constexpr int eventsPerStroke = 25;
    constexpr double interval = 8;
    const cv::Rect2d area = pageOnScreen(canvas().viewport(), document().size());
    StrokeTimes times;
    for (int stroke = 0; stroke < events / eventsPerStroke; ++stroke) {
        document().editor().setActiveClass(static_cast<ClassId>(stroke % 4 + 1));
        QPointF at(area.x + area.width * random_.uniform(0.2, 0.8),
                   area.y + area.height * random_.uniform(0.2, 0.8));
        const double angle = random_.uniform(0.0, 2 * CV_PI);
        for (int event = 0; event < eventsPerStroke; ++event) {
            at += QPointF(std::cos(angle), std::sin(angle)) * stepOnScreen;
            wholeOverlay_ = false;
            times.all.push_back(timeToScreen([&] {
                test::sendMouse(canvas(), event == 0 ? QEvent::MouseButtonPress : QEvent::MouseMove, at);
            }));
            if (wholeOverlay_) {
                times.withNewTable.push_back(times.all.back());
            }
            idleFor(interval - times.all.back());
        }
        timeToScreen([&] { test::sendMouse(canvas(), QEvent::MouseButtonRelease, at); });
        // The pen is in the air for a moment, so whatever follows a stroke runs during the next.
        idleFor(160);
    }
    return times;
}

double WindowDriver::longestStall(const std::function<void()>& work) {
    QElapsedTimer sinceBeat;
    double longest = 0;
    QTimer heart;
    QObject::connect(&heart, &QTimer::timeout,
                     [&] { longest = std::max(longest, static_cast<double>(sinceBeat.restart())); });
    heart.start(1);
    sinceBeat.start();
    work();
    settle();
    idleFor(100);
    return longest;
}

} // namespace npc::bench
