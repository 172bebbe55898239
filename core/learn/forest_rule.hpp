#pragma once

#include "core/analysis/specks.hpp"
#include "core/labels/classes.hpp"
#include "core/learn/solid_areas.hpp"
#include "core/learn/value_rule.hpp"

namespace npc {

/// All that is learnt for segmenting by shape and tone. It holds no pixels, so it applies to any page
/// with such bands.
struct ForestRule {
    std::vector<ClassId> classes;
    std::vector<Writing> writing;
    std::vector<SolidAreaRule> solidAreas;
    std::optional<double> penWidth; ///< As given or found; empty where all classes are areas.
    int level = 0;                  ///< Of the pyramid: the one at which the pen is a few pixels wide.
    cv::Mat1f channels;             ///< A row of weights for each.
    Forest forest;
    /// Factors on the classes' probabilities, for the fewest wrong pixels on the page.
    std::vector<float> weights;
    ValueRule preview; ///< For sketches.
    SpeckSize specks;
    std::vector<BandStack::Exposure> exposure; ///< Of the stack that it was learnt from.

    /// The class ids of `area` of the page, without specks, which do not depend on how the page is cut into
    /// areas. noClass where no band has data, and outside the stack's region.
    cv::Mat classify(const BandStack& stack, cv::Rect area) const;

    /// An image of weighted probabilities for each class, of `area` of the rule's own level.
    ChannelImages votes(const BandStack& stack, cv::Rect area) const;
    /// A quick likeness of the class ids, for `area` of a coarser level. Each pixel is judged by the values
    /// at its corner.
    cv::Mat1b sketch(const BandStack& stack, cv::Rect area, int coarseLevel) const;
};

} // namespace npc
