#pragma once

#include "core/labels/classes.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/job.hpp"
#include "core/support/text.hpp"

#include <opencv2/core/mat.hpp>

#include <map>

namespace npc {

/// An image that is made as it is written, so that none of its size is ever in memory.
struct StreamedImage {
    cv::Size size;
    int type = CV_8UC1; ///< One channel, or three in the order red, green, blue.
    /// The pixels of one tile. Called from several threads.
    std::function<cv::Mat(cv::Rect area)> pixels;
    std::vector<Colour> palette{};
    std::optional<double> pixelsPerInch{};
    std::optional<double> noData{};
    std::map<std::string, std::string> metadata{}; ///< Under the keys of core/formats/xmp.hpp, or our own.
    std::string colourProfile{};
    double pixelAspect = 1; ///< The resolution down, over that across.

    bool hasScale = false; ///< The resolution is the leaf's, so a scale bar can be drawn.

    /// The tiles of one row of the grid, side by side.
    cv::Mat strip(int row) const;
};

/// Only `region` of `image`, if there is one.
StreamedImage cropped(StreamedImage image, const std::optional<cv::Rect>& region);

/// `image` turned clockwise, and then mirrored.
StreamedImage turned(StreamedImage image, int quarterTurns, bool mirrored);

/// Two images of one size and type, with a white gap between them.
StreamedImage sideBySide(StreamedImage left, const StreamedImage& right);
/// One image of that size: this share of its width is from `left`, up to a white line.
StreamedImage swiped(StreamedImage left, const StreamedImage& right, double share);

/// Whether the name ends in .png, .tif or .tiff.
bool isImageName(const Path& file);
void requireImageName(const Path& file);

/// Writes PNG or TIFF, by the extension, on all cores. The file appears whole or not at all.
void writeImage(const Path& file, const StreamedImage& image, const Job& job = {});

/// The same, but the file appears only when the result is committed.
std::unique_ptr<AtomicFile> writeImageAside(const Path& file, const StreamedImage& image, const Job& job);

/// Runs `make(i)` for each index on all cores, and the function that each returns in order, one at a time.
void makeInParallelUseInOrder(int count, const Job& job,
                              const std::function<std::function<void()>(int)>& make);

} // namespace npc
