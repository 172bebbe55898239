#pragma once

#include <opencv2/core.hpp>

#include <optional>
#include <vector>

namespace npc {

/// Where each pixel of the page lies in a capture. Pixel centres have whole coordinates, and
///
///     place in the capture = affine * (x, y, 1) / (1 + perspective . (x, y)) + field at (x, y)
///
/// The affine part mirrors, turns and scales. The perspective is that of a tilted camera. The field
/// is smooth, and moves as parchment does.
struct Warp {
    cv::Size page;
    cv::Size capture;
    cv::Matx23d affine{1, 0, 0, 0, 1, 0};
    /// Row by row, at nodes that are `spacing` page pixels apart from (0, 0) on. Empty where there is none.
    std::vector<cv::Point2d> field{};
    int spacing = 1;
    double residual = 0; ///< How far it misses the matches that it was fitted to, in page pixels.
    cv::Point2d perspective{};

    cv::Size nodes() const { return {page.width / spacing + 2, page.height / spacing + 2}; }
    cv::Point2d operator()(cv::Point2d onPage) const;
    cv::Point2d fieldAt(cv::Point2d onPage) const;

    /// All but the field, as a homography.
    cv::Matx33d matrix() const;
    /// The derivative of that in the middle of the page.
    cv::Matx22d linearPart() const;
    /// Capture pixels to one page pixel.
    double scale() const;
    bool mirrors() const { return cv::determinant(linearPart()) < 0; }
    /// Whether a camera and a leaf could have done it. That also bounds the memory that a tile needs.
    bool isPlausible() const;

    bool operator==(const Warp&) const = default;
};

/// A part of a picture that an alignment has not brought into line with the page.
struct Misalignment {
    cv::Rect box;                       ///< In page pixels.
    std::optional<cv::Point2d> shift{}; ///< By which it is still off. Empty where it matches nothing nearby.

    bool operator==(const Misalignment&) const = default;
};

} // namespace npc
