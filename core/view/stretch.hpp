#pragma once

#include "core/raster/band.hpp"

namespace npc {

/// How one band is shown. It never changes a score.
struct DisplayLevels {
    std::optional<ValueRange> range; ///< Black and white; by default the band's trimmed range.
    double gamma = 1;                ///< Above 1 is lighter.
    bool invert = false;
    bool localContrast = false; ///< Each part of the page is stretched for itself, in place of `range`.

    bool operator==(const DisplayLevels&) const = default;
};

/// Turns a band's values into display greys. Pixels without data are black.
class Stretch {
public:
    Stretch(const Band& band, const DisplayLevels& levels);

    /// `values` points to `count` samples of the band's depth.
    void map(const void* values, int count, std::uint8_t* greys) const;
    cv::Mat apply(const cv::Mat& values) const;

private:
    std::uint8_t greyOf(double value) const;

    SampleFormat format_;
    ValueRange range_;
    double stepsPerUnit_;
    std::vector<std::uint8_t> curve_;
    std::vector<std::uint8_t> table_; ///< For small integers: the grey of each bit pattern.
};

/// The whole band in display greys, no larger than `box`.
cv::Mat thumbnailOf(const Band& band, cv::Size box, const DisplayLevels& levels = {});

/// The largest size in the proportions of `size` that fits `box`, and is no larger than `size`.
cv::Size fittedSize(cv::Size size, cv::Size box);

} // namespace npc
