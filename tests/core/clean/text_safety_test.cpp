#include "core/clean/cleaned_page.hpp"
#include "core/learn/training.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/hand.hpp"

#include <fmt/core.h>
#include <opencv2/imgproc.hpp>

namespace npc::test {
namespace {

/// In per cent.
struct Damage {
    double lost = 0; ///< Of the middles of the ink's lines, the part that loses half of its darkness.
    double left = 0; ///< Of the bleed-through clear of the ink, the part that keeps half of it.
};

/// Parts of many letters are as pale as the bleed-through, as where a pen ran dry, and are not painted.
Damage damageOf(int scale, CleaningStrength strength) {
    WrittenPage page = writtenPage({.scale = scale, .bleedThrough = true});
    cv::Mat1b strokes = strokesByHand(page.truth, ordinaryHand, 1, {3, 1});
    const cv::Mat1b clean = writtenPage({.scale = scale}).values;
    cv::Mat1b pale = cv::Mat1b::zeros(clean.size());
    for (int y = 0; y < 400; y += 37) {
        pale(cv::Rect(cv::Point(320, y) * scale, cv::Size(320, 9) * scale) & cv::Rect({}, pale.size())) = 255;
    }
    const cv::Mat1f ink(1 - cv::Mat1f(clean) / 210);
    const cv::Mat faded = cv::Mat1f(page.values).mul((1 - 0.55 * ink) / (1 - ink));
    cv::Mat1b(faded).copyTo(page.values, pale & (ink > 0.1));
    strokes.setTo(0, pale & (strokes == 1));

    const BandPtr band = Band::fromImage(page.values);
    const BandStack stack({band});
    const LabelMap labels = LabelMap::fromImage(strokes);
    const ForestRule rule = learnForest(stack, labels);
    const cv::Rect whole({}, strokes.size());
    const cv::Mat ids = rule.classify(stack, whole);
    const CleanedPage cleaned({{{band, DisplayLevels{ValueRange{0, 255}}}},
                               [&](cv::Rect area) { return ids(area).clone(); },
                               labels,
                               whole,
                               rule.penWidth.value(),
                               {3, 2, strength}});
    const auto darknessOf = [&](const cv::Mat& values) {
        cv::Mat1f darkness(210 - cv::Mat1f(values));
        cv::GaussianBlur(darkness, darkness, {}, 0.8 * scale);
        return darkness;
    };
    const cv::Mat stays = darknessOf(cleaned.bytes(whole)) > darknessOf(page.values) / 2;
    cv::Mat middles;
    cv::Mat nearInk;
    cv::erode(page.truth == 1, middles, cv::Mat(), {-1, -1}, scale);
    cv::dilate(page.truth == 1, nearInk, cv::Mat(), {-1, -1}, 3 * scale);
    const Damage damage{cv::mean(~stays, middles)[0] / 2.55,
                        cv::mean(stays, (page.truth == 3) & ~nearInk)[0] / 2.55};
    fmt::print("Scale {}: {:.2f}% lost, {:.2f}% left; the segmentation loses {:.2f}%\n", scale, damage.lost,
               damage.left, cv::mean(ids != 1, middles)[0] / 2.55);
    return damage;
}

TEST(TextSafety, KeepsMostPaleWritingAndLeavesFewTracesAtTwoResolutions) {
    // The segmentation itself loses 7 to 8%.
    for (const int scale : {1, 3}) {
        const Damage damage = damageOf(scale, CleaningStrength::Normal);
        EXPECT_LT(damage.lost, 3.5) << scale;
        EXPECT_LT(damage.left, 1) << scale;
    }
}

TEST(TextSafety, TheStrengthsTradeLostWritingAgainstTraces) {
    const Damage careful = damageOf(1, CleaningStrength::Careful);
    const Damage thorough = damageOf(1, CleaningStrength::Thorough);
    EXPECT_LT(careful.lost, thorough.lost);
    EXPECT_GT(careful.left, thorough.left);
}

} // namespace
} // namespace npc::test
