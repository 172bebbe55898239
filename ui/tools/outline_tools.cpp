#include "ui/tools/outline_tools.hpp"

#include "ui/document/document.hpp"
#include "ui/support/qt_images.hpp"

namespace npc::ui {

void OutlineTool::begin(const ToolPoint& point) {
    erasing_ = corners_.empty() ? point.erase : erasing_;
    if (corners_.size() >= 3 && cv::norm(point.onPage - corners_.front()) <= point.nearby) {
        finish();
    } else {
        corners_.push_back(point.onPage);
    }
}

void OutlineTool::move(const ToolPoint& point) {
    if (kind_ == Kind::Lasso) {
        corners_.push_back(point.onPage);
    }
}

void OutlineTool::end(const ToolPoint& /*point*/) {
    if (kind_ == Kind::Lasso) {
        finish();
    }
}

bool OutlineTool::finish() {
    const bool enclosing = corners_.size() >= 3;
    if (enclosing) {
        paintAtOnce(kind_ == Kind::Lasso ? tr("Lasso") : tr("Polygon"), polygonShape(corners_, page()),
                    takePaint(erasing_));
    }
    if (enclosing || kind_ == Kind::Lasso) {
        corners_.clear();
    }
    return enclosing;
}

QPainterPath OutlineTool::outline(cv::Point2d pointer) const {
    QPainterPath path;
    if (!corners_.empty()) {
        path.moveTo(toQPoint(pointer));
        std::ranges::for_each(corners_, [&](cv::Point2d corner) { path.lineTo(toQPoint(corner)); });
        path.closeSubpath();
    }
    return path;
}

cv::Rect RectangleTool::rectangleTo(cv::Point2d pointer) const {
    const auto corner = [this](cv::Point2d point) {
        return cv::Point(cvRound(std::clamp<double>(point.x, 0, page().width)),
                         cvRound(std::clamp<double>(point.y, 0, page().height)));
    };
    return {corner(start_->onPage), corner(pointer)};
}

void RectangleTool::end(const ToolPoint& point) {
    if (!start_) {
        return;
    }
    const cv::Rect area = rectangleTo(point.onPage);
    if (kind_ == Kind::Fill) {
        paintAtOnce(tr("Rectangle"), rectangleShape(area), takePaint(start_->erase));
    } else {
        // A mere click takes the region away.
        const bool none = std::min(area.width, area.height) <= point.nearby || area == page();
        document().changeRegion(none ? std::nullopt : std::optional(area));
    }
    start_.reset();
}

QPainterPath RectangleTool::outline(cv::Point2d pointer) const {
    QPainterPath path;
    if (start_) {
        path.addRect(toQRect(rectangleTo(pointer)));
    }
    return path;
}

} // namespace npc::ui
