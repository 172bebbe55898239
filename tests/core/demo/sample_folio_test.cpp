#include "core/demo/sample_folio.hpp"

#include <gtest/gtest.h>
#include <opencv2/core.hpp>
#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <vector>

namespace npc {
namespace {

const SampleFolio& folio() {
    static const SampleFolio drawn = drawSampleFolio();
    return drawn;
}

cv::Mat maskOf(const cv::Mat& labels, SampleClass sampleClass) {
    return labels == static_cast<int>(sampleClass);
}

/// How much darker than the background a class is in one band: 0 is invisible, 1 is black.
double darkness(SampleClass sampleClass, int wavelengthNm) {
    const auto band = std::ranges::find(folio().bands, wavelengthNm, &SampleBand::wavelengthNm);
    const cv::Mat& values = folio().bands.at(band - folio().bands.begin()).values;
    const auto mean = [&](SampleClass of) { return cv::mean(values, maskOf(folio().truth, of))[0]; };
    return 1 - mean(sampleClass) / mean(SampleClass::Background);
}

TEST(SampleFolio, IsTheSameEveryTime) {
    const SampleFolio again = drawSampleFolio();
    EXPECT_EQ(cv::norm(again.truth, folio().truth), 0);
    EXPECT_EQ(cv::norm(again.strokes, folio().strokes), 0);
    ASSERT_EQ(again.bands.size(), folio().bands.size());
    for (size_t i = 0; i < again.bands.size(); ++i) {
        EXPECT_EQ(cv::norm(again.bands[i].values, folio().bands[i].values), 0);
    }
}

TEST(SampleFolio, HasEightTwelveBitBandsInWavelengthOrder) {
    std::vector<int> wavelengths;
    for (const SampleBand& band : folio().bands) {
        wavelengths.push_back(band.wavelengthNm);
        EXPECT_EQ(band.values.type(), CV_16UC1);
        EXPECT_EQ(band.values.size(), folio().truth.size());
        const double brightest = cv::norm(band.values, cv::NORM_INF);
        EXPECT_GT(brightest, 2047);
        EXPECT_LE(brightest, 4095);
    }
    EXPECT_EQ(wavelengths, (std::vector{365, 450, 505, 570, 625, 700, 850, 940}));
}

TEST(SampleFolio, TruthDividesThePageAmongAllFiveClasses) {
    size_t classified = 0;
    for (const SampleClass sampleClass :
         {SampleClass::Ink, SampleClass::BleedThrough, SampleClass::Background, SampleClass::RedInk,
          SampleClass::Undertext}) {
        const int area = cv::countNonZero(maskOf(folio().truth, sampleClass));
        EXPECT_GT(area, 10'000);
        classified += area;
    }
    EXPECT_EQ(classified, folio().truth.total());
}

TEST(SampleFolio, StrokesSpillAsAHandsDo) {
    const auto spillOf = [](SampleClass id) {
        const cv::Mat painted = maskOf(folio().strokes, id);
        return 1.0 * cv::countNonZero(painted & ~maskOf(folio().truth, id)) / cv::countNonZero(painted);
    };
    EXPECT_NEAR(spillOf(SampleClass::Ink), 0.17, 0.12);
    EXPECT_NEAR(spillOf(SampleClass::BleedThrough), 0.17, 0.12);
    EXPECT_EQ(spillOf(SampleClass::Background), 0);
}

TEST(SampleFolio, StrokesSampleOnlyTheFirstThreeClasses) {
    for (const SampleClass sampleClass :
         {SampleClass::Ink, SampleClass::BleedThrough, SampleClass::Background}) {
        const cv::Mat painted = maskOf(folio().strokes, sampleClass);
        EXPECT_GE(cv::countNonZero(painted), 1500);
        cv::Mat components;
        EXPECT_GE(cv::connectedComponents(painted, components) - 1, 8);
    }
    EXPECT_EQ(cv::countNonZero(folio().strokes > static_cast<int>(SampleClass::Background)), 0);
}

TEST(SampleFolio, InkFadesInTheInfrared) {
    EXPECT_GT(darkness(SampleClass::Ink, 570), 0.6);
    EXPECT_LT(darkness(SampleClass::Ink, 940), 0.15);
}

TEST(SampleFolio, RedInkVanishesUnderRedLight) {
    EXPECT_GT(darkness(SampleClass::RedInk, 505), 0.6);
    EXPECT_LT(darkness(SampleClass::RedInk, 700), 0.1);
}

TEST(SampleFolio, BleedThroughIsPalerThanInkButVisible) {
    EXPECT_GT(darkness(SampleClass::BleedThrough, 570), 0.15);
    EXPECT_LT(darkness(SampleClass::BleedThrough, 570), darkness(SampleClass::Ink, 570) / 2);
}

TEST(SampleFolio, UndertextShowsBestInTheUltraviolet) {
    const double ultraviolet = darkness(SampleClass::Undertext, 365);
    EXPECT_GT(ultraviolet, 0.25);
    for (const int wavelengthNm : {450, 505, 570, 625, 700, 850, 940}) {
        EXPECT_LT(darkness(SampleClass::Undertext, wavelengthNm), ultraviolet / 2) << wavelengthNm;
    }
}

} // namespace
} // namespace npc
