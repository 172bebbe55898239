#include "ui/tools/examining_tool.hpp"

#include "ui/support/qt_images.hpp"

namespace npc::ui {

cv::Point2d ExaminingTool::onPage(cv::Point2d point) const {
    return {std::clamp<double>(point.x, 0, page().width), std::clamp<double>(point.y, 0, page().height)};
}

void ExaminingTool::move(const ToolPoint& point) {
    if (start_) {
        tell_(purpose_, *start_, onPage(point.onPage), false);
    }
}

void ExaminingTool::end(const ToolPoint& point) {
    if (const auto start = std::exchange(start_, std::nullopt)) {
        const cv::Point2d stop = onPage(point.onPage);
        // A slip of the hand is a click.
        tell_(purpose_, *start, cv::norm(stop - *start) <= point.nearby ? *start : stop, true);
    }
}

QPainterPath ExaminingTool::outline(cv::Point2d pointer) const {
    QPainterPath path;
    if (start_ && purpose_ == Purpose::WhiteTarget) {
        path.addRect(QRectF(toQPoint(*start_), toQPoint(onPage(pointer))).normalized());
    }
    return path;
}

} // namespace npc::ui
