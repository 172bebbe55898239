#pragma once

#include "core/learn/training.hpp"

namespace npc {

/// Imitates a trained forest from each pixel's own values. It needs no surroundings, so it can classify
/// every n-th pixel alone, and sketch a large page in the time that the forest takes for a few tiles.
class Sketcher {
public:
    /// Learns what `trained` says of the pixels of `sites`. `classes` are the ids of its class indices.
    Sketcher(const TrainedForest& trained, const Sites& sites, std::vector<ClassId> classes, const Job& job);

    /// The class ids of `area` in blocks, each with the class of its corner pixel. The blocks are the pixels
    /// of `level`, which the bands must store.
    cv::Mat sketch(cv::Rect area, int level) const;

private:
    Channels channels_;
    Forest forest_;
    std::vector<ClassId> classes_;
};

} // namespace npc
