#pragma once

#include "core/labels/label_map.hpp"
#include "core/learn/value_rule.hpp"

namespace npc {

/// A class whose strokes lie on lines that stand out from another class. Classes are known by their index.
struct Writing {
    int classIndex = 0;
    int ground = 0;      ///< The class that it is written on, which is never writing itself.
    double width = 0;    ///< Of its lines, in page pixels.
    cv::Mat1f direction; ///< Weights on a spectrum, under which its strokes lie 1 above the ground's.
    /// Each class's median under `direction`.
    std::vector<float> levels;

    float contrast() const { return levels[classIndex] - levels[ground]; }
    /// Whether `other` looks like a paler kind of this, as bleed-through does beside ink.
    bool outshines(const Writing& other) const {
        const float share = (levels[other.classIndex] - levels[ground]) / contrast();
        return share > 0 && share < 0.9F;
    }
};

/// What the strokes say of a page before any edge is looked for.
struct StrokeSurvey {
    std::vector<ClassId> classes;
    ValueRule values;
    std::vector<Writing> writing; ///< The other classes are areas.

    int indexOf(ClassId id) const;
    /// The width of the finest writing; empty where all classes are areas.
    std::optional<double> penWidth() const;
};

/// Tells writing from areas by the image around the strokes, never by a class's id or name. `labels` lie
/// in the stack's region. A `penWidth` replaces the one that is found, and other writing follows in
/// proportion.
StrokeSurvey surveyStrokes(const BandStack& stack, const LabelMap& labels,
                           std::optional<double> penWidth = {}, const Job& job = {});

/// The width of the finest painted writing, or else of the lines that stand out on the page.
std::optional<double> findPenWidth(const BandStack& stack, const LabelMap& labels, const Job& job = {});

/// Not 0 where `probabilities`, an image for each class, point to a class other than the writing and its
/// ground.
cv::Mat1b foreignPixels(const ChannelImages& probabilities, cv::Size size, int writing, int ground);

} // namespace npc
