#pragma once

#include "core/clean/darkness.hpp"

namespace npc {

/// Small samples of the page's own bare paper, which give filled places its texture.
class GrainSwatches {
public:
    /// The side of a swatch, in pixels of the working level.
    static constexpr int side = 16;

    /// The cells of a patch that hold nothing but paper, each with the relative spread of its light.
    static std::vector<std::pair<float, cv::Rect>> blankCellsOf(const Patch& patch, const PageModel& model);

    GrainSwatches() = default;
    /// `cells` are squares of one size at full resolution, as floats. `blur` parts fine from coarse.
    GrainSwatches(const std::vector<cv::Mat>& cells, double blur);

    /// Shares of the paper's light, with the page's channels. They are 0 without any swatches.
    struct Grain {
        cv::Mat coarse;
        cv::Mat fine;
    };
    /// A pixel's grain depends only on its place.
    Grain over(cv::Rect area, int channels) const;

private:
    std::vector<Grain> swatches_;
};

} // namespace npc
