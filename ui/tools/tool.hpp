#pragma once

#include "core/labels/shapes.hpp"

#include <QPainterPath>

namespace npc::ui {

class Document;

/// One position of mouse or pen, in plain values, so that tests take the same path.
struct ToolPoint {
    cv::Point2d onPage;
    bool erase = false;
    double pressure = 1; ///< From 0 to 1.
    double nearby = 1;   ///< How many page pixels count as "the same place" at this zoom.
};

/// The settings that the tools share.
struct ToolOptions {
    static constexpr int largestBrush = 1000;

    int brushSize = 8;    ///< In page pixels.
    int tolerance = 12;   ///< In percent of the band's range.
    bool protect = false; ///< Other classes' strokes are neither painted over nor erased.
};

/// What a stroke lays down, and on what.
struct Paint {
    ClassId id = noClass;
    std::optional<ClassId> onlyOver;
};

class Tool {
public:
    Tool(Document& document, const ToolOptions& options) : document_(document), options_(options) {}
    virtual ~Tool() = default;

    virtual void begin(const ToolPoint& point) = 0;
    virtual void move(const ToolPoint& /*point*/) {}
    virtual void end(const ToolPoint& /*point*/) {}
    /// Enter, or a double click. Returns whether there was anything to finish.
    virtual bool finish() { return false; }
    /// Gives up whatever is unfinished.
    virtual void cancel() {}

    /// What to draw with the pointer at `pointer`, in page coordinates.
    virtual QPainterPath outline(cv::Point2d /*pointer*/) const { return {}; }
    virtual bool usesSize() const { return false; }
    virtual bool usesTolerance() const { return false; }

protected:
    Document& document() const { return document_; }
    const ToolOptions& options() const { return options_; }
    cv::Rect page() const;
    /// Also shows the class again if it was hidden, or painting would look as if nothing happened.
    Paint takePaint(bool erasing) const;
    /// Paints `shape` as one undo step.
    void paintAtOnce(const QString& name, const Shape& shape, const Paint& paint) const;

private:
    Document& document_;
    const ToolOptions& options_;
};

} // namespace npc::ui
