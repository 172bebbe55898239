#include "core/view/label_plane.hpp"

#include "core/support/job.hpp"

#include <algorithm>

namespace npc {
namespace {

/// Where the pixels of one tile fall along one screen axis.
class TileAxis {
public:
    TileAxis(int tileStart, double origin, double zoom, cv::Range clip) : clip_(clip) {
        for (int i = 0; i <= tileSide; ++i) {
            edges_[i] = static_cast<int>(std::ceil((tileStart + i - origin) * zoom - 0.5));
        }
    }

    /// The screen pixels whose centres lie on the tile's pixels `first` to `last`.
    cv::Range covered(int first, int last) const { return clipped(edges_[first], edges_[last + 1]); }
    /// The same, but never less than one.
    cv::Range shown(int first, int last) const {
        return clipped(edges_[first], std::max(edges_[last + 1], edges_[first] + 1));
    }

private:
    cv::Range clipped(int start, int end) const {
        return {std::clamp(start, clip_.start, clip_.end), std::clamp(end, clip_.start, clip_.end)};
    }

    cv::Range clip_;
    std::array<int, tileSide + 1> edges_{};
};

} // namespace

void drawLabels(const LabelMap& labels, const Viewport& viewport, cv::Rect area, cv::Mat& plane,
                ThinRuns thin) {
    area &= viewport.bounds();
    if (area.empty()) {
        return;
    }
    plane(area).setTo(noClass);
    const cv::Rect reach = viewport.pageRect(withMargin(area, 1));
    for (const auto& [index, tile] : labels.tiles()) {
        const cv::Rect rect = labels.grid().rect(index);
        if ((rect & reach).empty()) {
            continue;
        }
        const TileAxis across(rect.x, viewport.origin.x, viewport.zoom, {area.x, area.br().x});
        const TileAxis down(rect.y, viewport.origin.y, viewport.zoom, {area.y, area.br().y});
        for (auto next = tile->begin(); next != tile->end();) {
            const LabelRun run = *next++;
            const cv::Range rows =
                thin == ThinRuns::Shown ? down.shown(run.y, run.y) : down.covered(run.y, run.y);
            if (rows.empty()) {
                next = std::ranges::upper_bound(next, tile->end(), run.y, {}, &LabelRun::y);
                continue;
            }
            const cv::Range columns = across.shown(run.first, run.last);
            // A run that misses every screen pixel's centre shows only where nothing else does.
            const bool exact =
                !down.covered(run.y, run.y).empty() && !across.covered(run.first, run.last).empty();
            for (int y = rows.start; y < rows.end; ++y) {
                auto* row = plane.ptr<ClassId>(y);
                if (exact) {
                    std::fill(row + columns.start, row + columns.end, run.id);
                } else {
                    std::transform(row + columns.start, row + columns.end, row + columns.start,
                                   [id = run.id](ClassId there) { return there == noClass ? id : there; });
                }
            }
        }
    }
}

cv::Mat labelPlaneOf(const LabelMap& labels, const Viewport& viewport, ThinRuns thin) {
    cv::Mat plane(viewport.screen, CV_8U);
    const int parts = coreCount();
    parallelFor(parts, [&](int part) {
        drawLabels(
            labels, viewport,
            {cv::Point(0, plane.rows * part / parts), cv::Point(plane.cols, plane.rows * (part + 1) / parts)},
            plane, thin);
    });
    return plane;
}

cv::Rect changedArea(const LabelEdit& edit, const TileGrid& grid) {
    cv::Rect area;
    for (const TileChange& change : edit) {
        const cv::Point origin = grid.rect(change.index).tl();
        compareRuns(runsOf(change.before), runsOf(change.after), [&](LabelRun run, ClassId after) {
            if (run.id != after) {
                area |= cv::Rect(origin.x + run.first, origin.y + run.y, run.length(), 1);
            }
        });
    }
    return area;
}

} // namespace npc
