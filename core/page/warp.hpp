#pragma once

#include <opencv2/core.hpp>

#include <vector>

namespace npc {

/// Where each pixel of the page lies in a capture. Pixel centres have whole coordinates, and
///
///     place in the capture = affine * (x, y, 1) + field at (x, y)
///
/// The affine part mirrors, turns and scales. The field is smooth, and moves as parchment does.
struct Warp {
    cv::Size page;
    cv::Size capture;
    cv::Matx23d affine{1, 0, 0, 0, 1, 0};
    /// Row by row, at nodes that are `spacing` page pixels apart from (0, 0) on. Empty where there is none.
    std::vector<cv::Point2d> field{};
    int spacing = 1;
    double residual = 0; ///< How far it misses the matches that it was fitted to, in page pixels.

    cv::Size nodes() const { return {page.width / spacing + 2, page.height / spacing + 2}; }
    cv::Point2d operator()(cv::Point2d onPage) const;
    cv::Point2d fieldAt(cv::Point2d onPage) const;

    /// Capture pixels to one page pixel.
    double scale() const;
    bool mirrors() const { return cv::determinant(affine.get_minor<2, 2>(0, 0)) < 0; }
    /// Whether a camera and a leaf could have done it. That also bounds the memory that a tile needs.
    bool isPlausible() const;

    bool operator==(const Warp&) const = default;
};

} // namespace npc
