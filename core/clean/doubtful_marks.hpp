#pragma once

#include "core/clean/trace.hpp"
#include "core/page/finding.hpp"

// The check of a cleaning: marks that went and may be writing, and marks that stayed and may not be.
namespace npc {

struct DoubtfulMark {
    bool wasRemoved = false;
    bool isFarFromText = false; ///< So it is no punctuation, and can be decided together with its neighbours.
    double size = 0;            ///< In squares of the pen's width, filled with ink.
    ClassId keptAs = noClass;
    cv::Point middle;
    std::vector<cv::Point> pixels; ///< With their soft edge.
};

/// Positions are the patch's own, with `origin` added.
std::vector<DoubtfulMark> doubtfulMarksOf(const Patch& patch, const Darkness& darkness,
                                          const Protection& protection, const Trace& trace,
                                          const PageModel& model, cv::Point origin);

/// `marks` are in pixels of `level`, and `bounds` is the page's region.
Inspection findingsOfMarks(std::vector<DoubtfulMark> marks, const PageModel& model, int level,
                           cv::Rect bounds, const ClassList& classes);

} // namespace npc
