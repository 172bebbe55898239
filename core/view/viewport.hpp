#pragma once

#include <opencv2/core/types.hpp>

#include <optional>

namespace npc {

/// Which part of the page a screen shows.
struct Viewport {
    cv::Size screen;
    double zoom = 1;    ///< Screen pixels to one page pixel.
    cv::Point2d origin; ///< The page point at the screen's top left corner.

    /// The whole page, centred.
    static Viewport fitting(cv::Size page, cv::Size screen);

    cv::Point2d toPage(cv::Point2d onScreen) const { return origin + onScreen / zoom; }
    cv::Point2d toScreen(cv::Point2d onPage) const { return (onPage - origin) * zoom; }
    cv::Point2d centre() const { return toPage({screen.width / 2.0, screen.height / 2.0}); }
    cv::Rect bounds() const { return {{0, 0}, screen}; }

    /// The screen pixels that `onPage` touches, and the page pixels that `onScreen` touches.
    cv::Rect screenRect(cv::Rect onPage) const;
    cv::Rect pageRect(cv::Rect onScreen) const;

    /// With `onPage` under `onScreen` at `newZoom`.
    Viewport placing(cv::Point2d onPage, cv::Point2d onScreen, double newZoom) const;
    Viewport centredOn(cv::Point2d onPage, double newZoom) const;
    /// Moved, if need be, so that the page cannot get lost off the screen.
    Viewport keptOn(cv::Size page) const;

    /// How far the picture of `earlier` has to move to be this one's, if that is by whole pixels and leaves
    /// some of it in view.
    std::optional<cv::Point> shiftFrom(const Viewport& earlier) const;

    bool operator==(const Viewport&) const = default;
};

} // namespace npc
