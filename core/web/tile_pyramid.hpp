#pragma once

#include "core/export/image_writer.hpp"

namespace npc {

/// The static files of one picture, as level 0 of the IIIF Image API 3 names them. Level 0 is the finest.
struct TilePyramid {
    static constexpr int side = 512;

    cv::Size size;

    cv::Size sizeAt(int level) const;
    /// The first that fits into one tile.
    int topLevel() const;
    /// From this level up, the whole picture is also one file. A browser cannot show a larger one.
    int firstWholeLevel() const;
    std::string tileName(int level, cv::Point tile) const;
    std::string wholeName(int level) const;

    /// `image` has bytes, and this size. Only the whole pictures carry its metadata.
    void write(const Path& folder, const StreamedImage& image, const Job& job) const;
};

} // namespace npc
