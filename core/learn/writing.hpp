#pragma once

#include "core/learn/band_stack.hpp"

namespace npc {

/// A class whose strokes lie on lines that stand out from another class. Classes are known by their index.
struct Writing {
    int classIndex = 0;
    int ground = 0;      ///< The class that it is written on, which is never writing itself.
    double width = 0;    ///< Of its lines, in page pixels.
    cv::Mat1f direction; ///< Weights on a spectrum, under which its lines lie above the ground.
    /// Each class's median under `direction`.
    std::vector<float> levels;
    cv::Mat1f spectra{}; ///< A row for each class: its median.
    /// The strokes cross the lines and do not follow them, so most of the paint is on the ground.
    bool isCrossed = false;
    /// The light from the lines as a share of that from the ground. Empty unless the values are linear in
    /// light and the lines are dark.
    std::optional<double> reflectance{};

    float contrast() const { return levels[classIndex] - levels[ground]; }
    /// Where a class lies between the ground, at 0, and this writing, at 1.
    float toneOf(int index) const { return (levels[index] - levels[ground]) / contrast(); }
    /// Whether `other` looks like a paler kind of this, as bleed-through does beside ink.
    bool isStrongerThan(const Writing& other) const {
        return toneOf(other.classIndex) > 0 && toneOf(other.classIndex) < 0.9F;
    }
    /// The same writing, seen along the plain difference between it and its ground. Its own direction is
    /// chosen to ignore stains, and so cannot tell how dark something else is.
    Writing byPlainDifference() const;
    /// How far a spectrum lies from every blend of the ground with one class, as a share of the difference
    /// between this writing and its ground.
    float colourDistance(const cv::Mat1f& spectrum, int blendedClass) const;
    /// The tone of each pixel of `area` of a level, on the same scale, with its noise smoothed a little.
    cv::Mat1f tones(const BandStack& stack, cv::Rect area, int level) const;
    /// How far each of those tones lies above the ground on all sides.
    cv::Mat1f lineContrast(const BandStack& stack, cv::Rect area, int level) const;
};

/// Not 0 where `probabilities`, an image for each class, point to a class other than the writing and its
/// ground.
cv::Mat1b thirdClassPixels(const ChannelImages& probabilities, cv::Size size, const Writing& writing);

} // namespace npc
