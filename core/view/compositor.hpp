#pragma once

#include "core/contrast/lookup_table.hpp"
#include "core/labels/classes.hpp"
#include "core/view/overlay_style.hpp"

#include <opencv2/core/mat.hpp>

#include <array>

namespace npc {

/// Images of one size, from which a picture is put together.
struct Planes {
    cv::Mat greys;                         ///< CV_8U.
    cv::Mat bins;                          ///< CV_32S; empty where there is no segmentation.
    cv::Mat labels;                        ///< CV_8U; empty where labels are not drawn.
    cv::Rect page;                         ///< Where they are meaningful.
    std::array<cv::Mat, 2> greenAndBlue{}; ///< For false colour, in which `greys` is the red.
    std::optional<cv::Rect> region{};      ///< Outside it, the band is dimmed and not segmented.
};

/// Lays the segmentation and the labels over a band, with two table look-ups a pixel.
class Compositor {
public:
    Compositor(const ClassList& classes, const OverlayStyle& style);

    /// `table` goes with the bins of the planes that are composed next.
    void setLookupTable(const LookupTable& table);

    /// Fills `area` of `picture`, a CV_8UC4 image of 0xffRRGGBB words. Off the page it is `surround`.
    void compose(const Planes& planes, cv::Rect area, Colour surround, cv::Mat& picture) const;

    /// The whole of `planes` as CV_8UC3.
    cv::Mat rgbOf(const Planes& planes) const;

private:
    /// Appends the 256 colours that greys take under `colour`, and returns where they start.
    int addRamp(Colour colour, double opacity);
    void composeRows(const Planes& planes, cv::Rect area, Colour surround, cv::Mat& picture) const;
    void composeRow(const Planes& planes, int y, cv::Range columns, std::uint32_t* out) const;
    void drawLabelRow(const Planes& planes, int y, cv::Range columns, std::uint32_t* out) const;
    /// Pixel by pixel, for what drawLabelRow() cannot skip or fill in one go.
    void drawLabelPixels(const Planes& planes, int y, cv::Range columns, std::uint32_t* out) const;

    bool markContradictions_;
    LookupTable table_;
    std::vector<std::uint32_t> ramps_;
    std::array<int, classIdCount> overlayRamp_{};
    std::array<int, classIdCount> labelRamp_{}; ///< 0 for a class that is not drawn.
    std::array<std::uint32_t, classIdCount> outline_{};
    std::vector<int> rampOfBin_; ///< Shifted by one, so that an invalid pixel has the first entry.
};

/// The table for planes whose bins are class ids already.
LookupTable identityTable();

/// `over` on `under` at `opacity`.
Colour mixColours(Colour under, Colour over, double opacity);

} // namespace npc
