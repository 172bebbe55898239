#pragma once

#include "core/labels/label_map.hpp"

#include <optional>

namespace npc {

/// The pixels [first, end) of one page row.
struct Span {
    int y = 0;
    int first = 0;
    int end = 0;
};

/// A set of page pixels as spans in reading order that do not overlap. It may reach past the page.
using Shape = std::vector<Span>;

/// The pixels whose centres a round brush covers on its straight way between two page points,
/// within `clip`. Pixel (x, y) has its centre at (x + 0.5, y + 0.5). However thin the brush and
/// long the way, the pixels are connected.
Shape brushShape(cv::Point2d from, cv::Point2d to, double diameter, cv::Rect clip);

/// The pixels of `clip` whose centres lie inside the outline, by the even-odd rule.
Shape polygonShape(const std::vector<cv::Point2d>& corners, cv::Rect clip);
Shape rectangleShape(cv::Rect area);
/// The pixels of `shape` where a CV_8U `mask` is not 0. The mask covers the shape, with its corner at
/// `origin`.
Shape shapeWhere(const Shape& shape, const cv::Mat& mask, cv::Point origin);

/// Gives `shape` the class `id`; noClass erases. With `onlyOver`, only pixels of that class change.
void paint(LabelMap& labels, const Shape& shape, ClassId id, std::optional<ClassId> onlyOver = {});

} // namespace npc
