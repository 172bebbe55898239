#pragma once

#include <QPainterPath>

#include <opencv2/core/types.hpp>

namespace npc::ui {

/// One position of mouse or pen, in plain values, so that tests take the same path.
struct ToolPoint {
    cv::Point2d onPage;
    bool erase = false;
};

/// The settings that the tools share.
struct ToolOptions {
    static constexpr int largestBrush = 1000;

    int brushSize = 8; ///< In page pixels.
};

class Tool {
public:
    virtual ~Tool() = default;

    virtual void begin(const ToolPoint& point) = 0;
    virtual void move(const ToolPoint& point) = 0;
    virtual void end(const ToolPoint& point) = 0;
    /// Gives up whatever is unfinished.
    virtual void cancel() = 0;

    /// What to draw with the pointer at `pointer`, in page coordinates.
    virtual QPainterPath outline(cv::Point2d pointer) const = 0;
};

} // namespace npc::ui
