#pragma once

#include "ui/window/main_window.hpp"
#include "ui/window/workspace.hpp"

#include <QEvent>

#include <opencv2/core.hpp>

namespace npc::bench {

/// The real window with a canvas of 1920 x 1080, driven by pointer events. Times are milliseconds.
class WindowDriver {
public:
    WindowDriver();

    /// Until the first picture is on the canvas.
    double open(const ui::OpenRequest& request);
    /// Until no job is left.
    static void settle();
    static void runUntil(const std::function<bool()>& condition);

    static void idleFor(double milliseconds);
    /// Until what the document holds now is on the canvas.
    void waitForFrame();

    ui::MainWindow& window() { return window_; }
    ui::Document& document() { return window_.workspace()->document(); }
    ui::Canvas& canvas() { return window_.workspace()->canvas(); }
    void setBrushSize(int size) { window_.workspace()->toolbox().setBrushSize(size); }

    /// The whole page, or its middle at 100%.
    void show(bool fitted);

    /// From `action` until all bands are rescored and the canvas has been repainted and flushed.
    double timeToScreen(const std::function<void()>& action);

    struct StrokeTimes {
        std::vector<double> all;
        std::vector<double> withNewTable; ///< Those after which the whole overlay was drawn again.
    };
    /// Paints strokes of every class across the page, with an event every 8 ms as from a mouse.
    StrokeTimes paint(int events, double stepOnScreen = 8);

    /// The longest that the window's thread was deaf while `work` ran and settled.
    double longestStall(const std::function<void()>& work);

private:
    ui::MainWindow window_;
    bool dirty_ = false;
    bool wholeOverlay_ = false;
    cv::RNG random_{7};
};

} // namespace npc::bench
