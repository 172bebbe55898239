#pragma once

#include "ui/tools/tool.hpp"

#include <functional>

namespace npc::ui {

/// Drags out a line or a box, or takes a click, and paints nothing.
class ExaminingTool : public Tool {
public:
    enum class Purpose { Distance, Scale, WhiteTarget, Pin };
    /// Both points lie on the page. `isFinished` once the button is up.
    using Listener = std::function<void(Purpose, cv::Point2d from, cv::Point2d to, bool isFinished)>;

    ExaminingTool(Document& page, const ToolOptions& shared, Purpose purpose, Listener tell)
        : Tool(page, shared), purpose_(purpose), tell_(std::move(tell)) {}

    void begin(const ToolPoint& point) override { start_ = onPage(point.onPage); }
    void move(const ToolPoint& point) override;
    void end(const ToolPoint& point) override;
    void cancel() override { start_.reset(); }
    QPainterPath outline(cv::Point2d pointer) const override;

private:
    cv::Point2d onPage(cv::Point2d point) const;

    Purpose purpose_;
    Listener tell_;
    std::optional<cv::Point2d> start_;
};

} // namespace npc::ui
