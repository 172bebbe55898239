#pragma once

#include "ui/support/worker.hpp"
#include "ui/tools/tool.hpp"

#include <QCoreApplication>

namespace npc::ui {

/// The round brush, and the eraser.
class BrushTool : public Tool {
    Q_DECLARE_TR_FUNCTIONS(BrushTool)

public:
    enum class Kind { Brush, Eraser };

    BrushTool(Document& page, const ToolOptions& shared, Kind kind) : Tool(page, shared), kind_(kind) {}

    void begin(const ToolPoint& point) override;
    void move(const ToolPoint& point) override;
    void end(const ToolPoint& point) override;
    void cancel() override;
    QPainterPath outline(cv::Point2d pointer) const override;
    bool usesSize() const override { return true; }

protected:
    /// Gets each stretch of the stroke.
    virtual void cover(const Shape& shape) { lay(shape); }
    virtual void lift();
    void lay(const Shape& shape) const;

private:
    Kind kind_;
    Paint paint_;
    int stroke_ = 0;
    cv::Point2d last_;
};

/// Takes only the pixels like the mark that it comes down on, or next to. The hand may then stray from
/// a thin line without labelling the parchment beside it. A worker reads the bands.
class SmartBrushTool : public BrushTool {
public:
    SmartBrushTool(Document& page, const ToolOptions& shared);

    void begin(const ToolPoint& point) override;
    void cancel() override;
    bool usesTolerance() const override { return true; }

protected:
    void cover(const Shape& shape) override;
    void lift() override;

private:
    void sift();

    /// Keeps the like pixels of a shape. It is called on the worker's thread alone.
    std::function<Shape(const Shape&, const Job&)> sieve_;
    std::vector<Shape> waiting_;
    bool lifted_ = false;

    Worker worker_;
};

} // namespace npc::ui
