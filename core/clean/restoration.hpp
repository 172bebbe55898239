#pragma once

#include "core/clean/grain.hpp"
#include "core/clean/trace.hpp"

// The last stage: giving the light back, at the page's full resolution.
namespace npc {

/// All that restore() needs, as one image that can be kept, cut and enlarged.
cv::Mat packCorrection(const Trace& trace, const Darkness& darkness);
/// A correction that changes nothing.
cv::Mat emptyCorrection(cv::Size size, int channels);

/// `light` has floats from 0 to 255 with dark marks, and is changed in place. No pixel becomes lighter than
/// the paper by more than the share `slack`.
void restore(cv::Mat& light, const cv::Mat& correction, const GrainSwatches::Grain& grain, float slack);

} // namespace npc
