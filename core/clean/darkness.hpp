#pragma once

#include "core/clean/page_model.hpp"

// The first stage: what the paper would look like without any marks, and how far each pixel falls below it.
namespace npc {

struct Darkness {
    ChannelImages paper;
    ChannelImages loss; ///< The share of the paper's light that is missing, in each channel.
    cv::Mat1f mean;     ///< Of the channels' losses.
    cv::Mat1f smooth;   ///< The same without what is much finer than the pen.
};

/// The parchment class, less the soft edges of the others.
cv::Mat1b barePaperOf(const Patch& patch, const PageModel& model);

Darkness darknessOf(const Patch& patch, const PageModel& model);

/// How sharply the darkness curves across a line, for a line of its strength. What has seeped through a
/// leaf is blurred, and is low in this.
cv::Mat1f sharpnessOf(const Darkness& darkness, const PageModel& model);

/// The share of the surroundings, within so many pen widths, that `marks` cover. They count by their
/// darkness, against that of the removed class.
cv::Mat1f coverOf(const cv::Mat1b& marks, const Darkness& darkness, const PageModel& model, double reach);

/// The standard deviation of the blur that parts the finest grain from the rest, in pixels of the level.
double fineGrainBlur(const PageModel& model);

/// The losses of a colour patch, smoothed enough to show their colour.
cv::Mat3f lossColoursOf(const Darkness& darkness, const PageModel& model);

} // namespace npc
