#pragma once

#include <opencv2/core/mat.hpp>

#include <vector>

namespace npc::test {

/// How a simulated hand traces writing. Both are in widths of the scribe's pen.
struct Hand {
    double brush;
    double waver;
};

constexpr Hand carefulHand{0.6, 0.15};
constexpr Hand ordinaryHand{0.9, 0.3};
constexpr Hand hastyHand{1.5, 0.35};

/// Simulated strokes for a CV_8U image of class ids. The classes in `writing` are traced with a round brush
/// that spills over their edges. The others get straight strokes that keep well clear of any other class.
cv::Mat1b strokesByHand(const cv::Mat1b& truth, Hand hand = ordinaryHand, int seed = 1,
                        const std::vector<int>& writing = {1}, int strokesOfClass = 12);

/// A generated page of one band, in which 1 is ink, 2 paper, 3 bleed-through and 4 a broad stain.
struct WrittenPage {
    cv::Mat1b values;
    cv::Mat1b truth;
};

struct PageStyle {
    int scale = 1; ///< The pen is five times as many pixels wide.
    bool bleedThrough = false;
    bool stain = false;
};

WrittenPage writtenPage(PageStyle style = {});

/// Level strokes of class 1 through the words, so that most of the paint is on the paper, and the ordinary
/// hand's strokes of the other classes.
cv::Mat1b strokesThroughWords(const cv::Mat1b& truth, int seed = 1);

/// Makes the ink of `rows` paler: it keeps this share of its contrast.
void fadeInk(WrittenPage& page, cv::Range rows, double share);

/// The F-measure of one class, from 0 to 100.
double fOf(const cv::Mat& found, const cv::Mat& truth, int id = 1);

} // namespace npc::test
