#pragma once

#include "core/analysis/segmenter.hpp"
#include "core/labels/flood.hpp"

namespace npc {

struct BlotClick {
    cv::Point pixel;
    int slack = 0;            ///< By how many pixels the click may have missed.
    int reach = 0;            ///< How far a blot can extend from it.
    double tolerance = 0;     ///< As for floodFrom.
    ClassId target = noClass; ///< The class that the blot is to get.
};

/// The blot that a click means: the nearest patch that is segmented as neither the ground nor the target.
/// Where it runs on as writing does, or the click is well inside a paler part of it, only what also looks
/// like the clicked place, and its paler edge. Where there is none, what looks like the most unusual pixel by
/// the click.
Shape blotAt(const BlotClick& click, const Segmentation& segmentation, const std::vector<ShownBand>& shown,
             cv::Rect clip, const Job& job = {});

} // namespace npc
