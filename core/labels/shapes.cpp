#include "core/labels/shapes.hpp"

#include <algorithm>
#include <limits>
#include <map>

namespace npc {
namespace {

/// The stretch of one horizontal line that lies inside a convex figure.
struct Chord {
    double left = std::numeric_limits<double>::infinity();
    double right = -left;

    void include(double x) {
        left = std::min(left, x);
        right = std::max(right, x);
    }

    void includeDisc(cv::Point2d centre, double radius, double y) {
        const double squared = radius * radius - (y - centre.y) * (y - centre.y);
        if (squared >= 0) {
            include(centre.x - std::sqrt(squared));
            include(centre.x + std::sqrt(squared));
        }
    }

    void includeEdge(cv::Point2d a, cv::Point2d b, double y) {
        if (a.y != b.y && y >= std::min(a.y, b.y) && y <= std::max(a.y, b.y)) {
            include(a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y));
        }
    }
};

cv::Point2d pixelCentre(cv::Point2d point) {
    return {std::floor(point.x) + 0.5, std::floor(point.y) + 0.5};
}

int clampedToInt(double value, int low, int high) {
    return static_cast<int>(std::clamp<double>(value, low, high));
}

} // namespace

Shape brushShape(cv::Point2d from, cv::Point2d to, double diameter, cv::Rect clip) {
    // A brush this thin could pass between pixel centres, and would paint nothing.
    if (diameter < 2) {
        from = pixelCentre(from);
        to = pixelCentre(to);
    }
    const double radius = std::max(diameter, 1.0) / 2;
    const cv::Point2d way = to - from;
    const double length = std::hypot(way.x, way.y);
    const cv::Point2d side = length > 0 ? cv::Point2d(-way.y, way.x) * (radius / length) : cv::Point2d();

    Shape shape;
    const int top = clampedToInt(std::min(from.y, to.y) - radius - 1, clip.y, clip.br().y);
    const int bottom = clampedToInt(std::max(from.y, to.y) + radius + 1, clip.y, clip.br().y);
    for (int y = top; y < bottom; ++y) {
        Chord chord;
        chord.includeDisc(from, radius, y + 0.5);
        chord.includeDisc(to, radius, y + 0.5);
        chord.includeEdge(from + side, to + side, y + 0.5);
        chord.includeEdge(from - side, to - side, y + 0.5);
        const int first = clampedToInt(std::ceil(chord.left - 0.5), clip.x, clip.br().x);
        const int end = clampedToInt(std::floor(chord.right + 0.5), clip.x, clip.br().x);
        if (first < end) {
            shape.push_back({y, first, end});
        }
    }
    return shape;
}

Shape polygonShape(const std::vector<cv::Point2d>& corners, cv::Rect clip) {
    const auto firstCentreFrom = [](double place, int low, int high) {
        return clampedToInt(std::ceil(place - 0.5), low, high);
    };
    std::map<int, std::vector<int>> crossings;
    for (std::size_t i = 0; i < corners.size(); ++i) {
        const auto [a, b] = std::minmax(corners[i], corners[(i + 1) % corners.size()],
                                        [](cv::Point2d p, cv::Point2d q) { return p.y < q.y; });
        for (int y = firstCentreFrom(a.y, clip.y, clip.br().y); y < firstCentreFrom(b.y, clip.y, clip.br().y);
             ++y) {
            crossings[y].push_back(
                firstCentreFrom(a.x + (b.x - a.x) * (y + 0.5 - a.y) / (b.y - a.y), clip.x, clip.br().x));
        }
    }
    Shape shape;
    for (auto& [y, places] : crossings) {
        std::ranges::sort(places);
        for (std::size_t i = 0; i + 1 < places.size(); i += 2) {
            shape.push_back({y, places[i], places[i + 1]});
        }
    }
    return shape;
}

Shape rectangleShape(cv::Rect area) {
    Shape shape;
    for (int y = area.y; y < area.br().y; ++y) {
        shape.push_back({y, area.x, area.br().x});
    }
    return shape;
}

Shape shapeWhere(const Shape& shape, const cv::Mat& mask, cv::Point origin) {
    Shape kept;
    for (const Span& span : shape) {
        const std::uint8_t* row = mask.ptr(span.y - origin.y);
        for (int x = span.first; x < span.end; ++x) {
            if (row[x - origin.x] == 0) {
                continue;
            }
            if (kept.empty() || kept.back().y != span.y || kept.back().end != x) {
                kept.push_back({span.y, x, x});
            }
            ++kept.back().end;
        }
    }
    return kept;
}

void paint(LabelMap& labels, const Shape& shape, ClassId id, std::optional<ClassId> onlyOver) {
    constexpr ClassId covered = 1;
    const cv::Size size = labels.size();
    std::map<int, LabelRuns> stencils;
    for (const Span& span : shape) {
        const int end = span.y >= 0 && span.y < size.height ? std::min(span.end, size.width) : 0;
        for (int x = std::max(span.first, 0); x < end; x += tileSide - x % tileSide) {
            const int last = std::min(end - 1, x + tileSide - 1 - x % tileSide);
            appendRun(stencils[labels.grid().indexAt({x, span.y})],
                      {static_cast<std::uint8_t>(span.y % tileSide), static_cast<std::uint8_t>(x % tileSide),
                       static_cast<std::uint8_t>(last % tileSide), covered});
        }
    }
    for (const auto& [index, stencil] : stencils) {
        const LabelTile before = labels.tile(index);
        LabelRuns runs;
        compareRuns(runsOf(before), stencil, [&](LabelRun run, ClassId inStencil) {
            run.id = inStencil == covered && run.id == onlyOver.value_or(run.id) ? id : run.id;
            appendRun(runs, run);
        });
        if (!std::ranges::equal(runs, runsOf(before))) {
            labels.setTile(index, makeTile(std::move(runs)));
        }
    }
}

} // namespace npc
