#pragma once

#include "core/demo/alphabet.hpp"

#include <opencv2/core/mat.hpp>

namespace npc::demo {

/// A broad nib held at a fixed angle: thick across its edge, a hairline along it.
struct Nib {
    float width = 1;
    float angleDegrees = 38;
};

/// One layer of writing. Positions are in pixels of the finished image.
class Sheet {
public:
    explicit Sheet(cv::Size size);

    /// Draws a smooth curve through the path; `load` is how much ink the nib holds, from 0 to 1.
    void draw(const PenPath& path, Nib nib, float load = 1);

    /// CV_32F: the ink on every pixel, from 0 to 1.
    cv::Mat density() const;

private:
    cv::Size size_;
    cv::Mat canvas_;
};

} // namespace npc::demo
