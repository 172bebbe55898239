#include "ui/document/after_frame.hpp"

namespace npc::ui {

AfterFrame::AfterFrame() {
    timer_.setSingleShot(true);
    timer_.setTimerType(Qt::PreciseTimer);
    connect(&timer_, &QTimer::timeout, this, &AfterFrame::announce);
    sinceLast_.start();
}

void AfterFrame::request() {
    constexpr int longestWait = 70;
    if (!waiting()) {
        timer_.start(longestWait);
    }
}

void AfterFrame::frameShown() {
    constexpr int shortestGap = 40;
    if (waiting() && timer_.interval() > 1 && sinceLast_.elapsed() >= shortestGap) {
        // Not at once: the frame has yet to go to the screen.
        timer_.start(1);
    }
}

void AfterFrame::announce() {
    timer_.stop();
    sinceLast_.restart();
    emit due();
}

} // namespace npc::ui
