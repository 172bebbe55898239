#include "core/demo/sample_folio.hpp"

#include "core/demo/camera.hpp"
#include "core/demo/parchment.hpp"
#include "core/demo/starter_strokes.hpp"
#include "core/demo/writing.hpp"

#include <opencv2/imgproc.hpp>

namespace npc {
namespace {

/// Where layers overlap, the pixel belongs to the one that shows most.
cv::Mat classify(const demo::Writing& writing) {
    constexpr double visibleAmount = 0.42;
    cv::Mat truth(writing.ink.size(), CV_8U, cv::Scalar(static_cast<int>(SampleClass::Background)));
    const auto cover = [&](const cv::Mat& layer, SampleClass sampleClass) {
        truth.setTo(static_cast<int>(sampleClass), layer > visibleAmount);
    };
    cover(writing.undertext, SampleClass::Undertext);
    cover(writing.bleedThrough, SampleClass::BleedThrough);
    cover(writing.redInk, SampleClass::RedInk);
    cover(writing.ink, SampleClass::Ink);
    cover(writing.notice, SampleClass::Ink);
    return truth;
}

} // namespace

SampleFolio drawSampleFolio(SampleLeaf leaf) {
    const cv::Size size(1200, 900);
    // A generator for each stage, so that changing one stage leaves the others as they are.
    cv::RNG writingRng(1101 + leaf.number);
    cv::RNG parchmentRng(2203 + leaf.number);
    cv::RNG sensorRng(3307 + leaf.number);
    cv::RNG strokeRng(4409);

    demo::Writing writing = demo::writePage(size, writingRng);
    if (leaf.blank) {
        writing.ink = writing.redInk = writing.bleedThrough = writing.undertext =
            cv::Mat::zeros(size, CV_32F);
    }
    const cv::Mat truth = classify(writing);
    cv::Mat strokes =
        leaf.blank ? cv::Mat(cv::Mat::zeros(size, CV_8U)) : demo::simulateStrokes(truth, strokeRng);
    // The notice is finer than any writing on the page, and without a stroke of its own would be cleaned
    // away.
    cv::Rect word = cv::boundingRect(writing.notice > 0.5);
    word.width /= 3;
    strokes(word).setTo(static_cast<int>(SampleClass::Ink), writing.notice(word) > 0.5);
    demo::Parchment parchment = demo::makeParchment(size, parchmentRng);
    parchment.shade -= std::log(leaf.light);
    return {.bands = demo::simulateBands(parchment, writing, sensorRng), .truth = truth, .strokes = strokes};
}

} // namespace npc
