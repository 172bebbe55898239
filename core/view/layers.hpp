#pragma once

#include "core/bands/computed_band.hpp"
#include "core/labels/classes.hpp"
#include "core/view/stretch.hpp"

namespace npc {

/// What is drawn under the overlay: one band, or three as red, green and blue, each with its display levels.
using Layers = std::vector<std::pair<BandPtr, DisplayLevels>>;

/// A line of a legend.
struct KeyLine {
    std::optional<Colour> colour;
    std::string text;

    bool operator==(const KeyLine&) const = default;
};

struct Picture {
    Layers layers;
    std::vector<KeyLine> key{};
    Layers before{}; ///< The page as it was, where `layers` alter it.
    std::string beforeName{};
    std::string afterName{};
    Layers beside{}; ///< A second picture, to the right of the first.
};

/// Layers whose bytes `compute` makes on demand, all channels of a tile at once.
Layers computedLayers(cv::Size size, int channels, std::function<cv::Mat(const LevelArea&)> compute);

/// Gives the bytes of any part of the layers, with a channel for each.
std::function<cv::Mat(const LevelArea&)> bytesOfLayers(const Layers& layers);

/// Squares of one band between squares of the other. Lines run on across them where the two are aligned.
Layers chequerboardOf(const BandPtr& first, const BandPtr& second);

} // namespace npc
