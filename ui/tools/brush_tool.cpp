#include "ui/tools/brush_tool.hpp"

#include "core/learn/like_pixels.hpp"
#include "ui/document/document.hpp"
#include "ui/support/qt_images.hpp"

namespace npc::ui {

void BrushTool::begin(const ToolPoint& point) {
    const bool erasing = kind_ == Kind::Eraser || point.erase;
    paint_ = takePaint(erasing);
    stroke_ = document().editor().beginStroke(erasing ? tr("Erase") : tr("Paint"));
    last_ = point.onPage;
    move(point);
}

void BrushTool::move(const ToolPoint& point) {
    cover(brushShape(last_, point.onPage, options().brushSize * point.pressure, page()));
    last_ = point.onPage;
}

void BrushTool::end(const ToolPoint& point) {
    if (point.onPage != last_) {
        move(point);
    }
    lift();
}

void BrushTool::lay(const Shape& shape) const {
    document().editor().extendStroke(stroke_, shape, paint_.id, paint_.onlyOver);
}

void BrushTool::lift() {
    if (document().editor().isDrawing(stroke_)) {
        document().editor().endStroke();
    }
}

void BrushTool::cancel() {
    if (document().editor().isDrawing(stroke_)) {
        document().editor().cancelStroke();
    }
}

QPainterPath BrushTool::outline(cv::Point2d pointer) const {
    QPainterPath path;
    if (options().brushSize == 1) {
        path.addRect(std::floor(pointer.x), std::floor(pointer.y), 1, 1);
    } else {
        path.addEllipse(toQPoint(pointer), options().brushSize / 2.0, options().brushSize / 2.0);
    }
    return path;
}

SmartBrushTool::SmartBrushTool(Document& page, const ToolOptions& shared)
    : BrushTool(page, shared, Kind::Brush) {
    QObject::connect(&worker_, &Worker::busyChanged, &worker_, [this] { sift(); });
}

void SmartBrushTool::begin(const ToolPoint& point) {
    // The last stroke's tail, if the disk was that slow, must not be laid with this one's class.
    waiting_.clear();
    worker_.cancel();
    sieve_ = [bands = document().bands().captured(), labels = document().editor().labels(),
              id = document().editor().activeClass(),
              start = cv::Point(cvFloor(point.onPage.x), cvFloor(point.onPage.y)), options = options(),
              like = std::make_shared<std::optional<LikePixels>>()](const Shape& shape, const Job& job) {
        if (!*like && !bands.empty()) {
            like->emplace(BandStack(bands), labels, id, start, options.brushSize / 2.0 + 1,
                          options.tolerance / 100.0);
        }
        return *like ? (*like)->within(shape, job) : Shape();
    };
    lifted_ = false;
    BrushTool::begin(point);
}

void SmartBrushTool::cancel() {
    waiting_.clear();
    BrushTool::cancel();
    worker_.cancel();
}

void SmartBrushTool::cover(const Shape& shape) {
    waiting_.push_back(shape);
    sift();
}

void SmartBrushTool::lift() {
    lifted_ = true;
    sift();
}

void SmartBrushTool::sift() {
    if (worker_.busy()) {
        return;
    }
    if (waiting_.empty()) {
        if (lifted_) {
            BrushTool::lift();
        }
        return;
    }
    worker_.queue(
        [this, shapes = std::exchange(waiting_, {}), sieve = sieve_](const Worker::Context& context) {
            std::vector<Shape> kept;
            std::ranges::transform(shapes, std::back_inserter(kept),
                                   [&](const Shape& shape) { return sieve(shape, context.job); });
            return [this, kept] { std::ranges::for_each(kept, [this](const Shape& shape) { lay(shape); }); };
        });
}

} // namespace npc::ui
