#pragma once

#include "ui/document/document.hpp"
#include "ui/tools/tool.hpp"

#include <QCoreApplication>

namespace npc::ui {

/// The round brush, and the eraser.
class BrushTool : public Tool {
    Q_DECLARE_TR_FUNCTIONS(BrushTool)

public:
    enum class Kind { Brush, Eraser };

    BrushTool(Document& document, const ToolOptions& options, Kind kind)
        : document_(document), options_(options), kind_(kind) {}

    void begin(const ToolPoint& point) override;
    void move(const ToolPoint& point) override;
    void end(const ToolPoint& point) override;
    void cancel() override;
    QPainterPath outline(cv::Point2d pointer) const override;

private:
    Document& document_;
    const ToolOptions& options_;
    Kind kind_;
    ClassId painting_ = noClass;
    cv::Point2d last_;
};

} // namespace npc::ui
