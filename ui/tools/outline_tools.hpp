#pragma once

#include "ui/tools/tool.hpp"

#include <QCoreApplication>

namespace npc::ui {

/// Fills what is drawn round: by dragging (the lasso), or corner by corner (the polygon).
class OutlineTool : public Tool {
    Q_DECLARE_TR_FUNCTIONS(OutlineTool)

public:
    enum class Kind { Lasso, Polygon };

    OutlineTool(Document& page, const ToolOptions& shared, Kind kind) : Tool(page, shared), kind_(kind) {}

    void begin(const ToolPoint& point) override;
    void move(const ToolPoint& point) override;
    void end(const ToolPoint& point) override;
    bool finish() override;
    void cancel() override { corners_.clear(); }
    QPainterPath outline(cv::Point2d pointer) const override;

private:
    Kind kind_;
    bool erasing_ = false;
    std::vector<cv::Point2d> corners_;
};

/// Drags out a rectangle, to fill it or to make it the region of interest.
class RectangleTool : public Tool {
    Q_DECLARE_TR_FUNCTIONS(RectangleTool)

public:
    enum class Kind { Fill, Region };

    RectangleTool(Document& page, const ToolOptions& shared, Kind kind) : Tool(page, shared), kind_(kind) {}

    void begin(const ToolPoint& point) override { start_ = point; }
    void end(const ToolPoint& point) override;
    void cancel() override { start_.reset(); }
    QPainterPath outline(cv::Point2d pointer) const override;

private:
    cv::Rect rectangleTo(cv::Point2d pointer) const;

    Kind kind_;
    std::optional<ToolPoint> start_;
};

} // namespace npc::ui
