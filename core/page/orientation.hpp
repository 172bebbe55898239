#pragma once

#include <opencv2/core/mat.hpp>

namespace npc {

/// How stored pixels become upright ones: mirrored first, then rows swapped with columns.
struct Orientation {
    bool mirrorX = false;
    bool mirrorY = false;
    bool transpose = false;

    /// From the TIFF and EXIF tag, 1 to 8. Any other value means upright.
    static Orientation fromTag(int tag);

    cv::Size uprightSize(cv::Size stored) const {
        return transpose ? cv::Size(stored.height, stored.width) : stored;
    }
    cv::Rect uprightRect(cv::Rect rect, cv::Size stored) const;
    cv::Mat upright(const cv::Mat& stored) const;

    bool operator==(const Orientation&) const = default;
};

} // namespace npc
