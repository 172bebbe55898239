#include "core/demo/writing.hpp"

#include "core/demo/initial.hpp"
#include "core/demo/noise.hpp"
#include "core/demo/scribe.hpp"

#include <opencv2/imgproc.hpp>

#include <string>

namespace npc::demo {
namespace {

constexpr float marginLeft = 135;
constexpr float marginRight = 95;
constexpr float firstBaseline = 100;
constexpr float linePitch = 74;
constexpr int lineCount = 10;
constexpr int secondRubricLine = 6;
constexpr float xHeight = 21;
constexpr Nib textNib{5.6F};

float baseline(int line) {
    return firstBaseline + linePitch * line;
}

/// Scales the layer up and down in patches, as ink takes unevenly to skin.
cv::Mat mottled(const cv::Mat& layer, int grain, double strength, cv::RNG& rng) {
    return layer.mul(1 + strength * smoothNoise(layer.size(), {grain, grain}, rng));
}

cv::Mat blurred(const cv::Mat& layer, double sigma) {
    cv::Mat result;
    cv::GaussianBlur(layer, result, {}, sigma);
    return result;
}

void writeRecto(Sheet& black, Sheet& red, float right, cv::RNG& rng) {
    Scribe scribe(xHeight, textNib, rng.next());
    const float besideInitial = marginLeft + 195;
    const float rubricStart = right - 400;

    scribe.writeLine(red, {marginLeft, baseline(0)}, right, "incipit");
    drawInitial(red, {marginLeft + 82, baseline(2) - 22}, 84);
    scribe.writeLine(black, {besideInitial, baseline(1)}, right, "uoniam");
    for (int line = 2; line < lineCount; ++line) {
        const float left = line <= 3 ? besideInitial : marginLeft;
        scribe.writeLine(black, {left, baseline(line)}, line == secondRubricLine ? rubricStart : right);
    }
    scribe.writeLine(red, {rubricStart + 10, baseline(secondRubricLine)}, right, "capitulum");
}

/// The other side's text, mirrored and spread by the skin. It falls between this side's lines.
cv::Mat bleedThrough(cv::Size size, cv::RNG& rng) {
    Sheet verso(size);
    Scribe scribe(xHeight, textNib, rng.next());
    for (int line = 0; line < lineCount; ++line) {
        scribe.writeLine(verso, {marginRight - 15, baseline(line) + linePitch / 2}, size.width - marginLeft);
    }
    cv::Mat mirrored;
    cv::flip(verso.density(), mirrored, 1);
    // The skin soaks up only so much, which evens out the full and the dry pen.
    const cv::Mat soaked = cv::min(mirrored * 1.3, 1.0);
    return mottled(blurred(soaked, 1.3), 14, 0.07, rng);
}

/// An older text, scraped off before the leaf was turned sideways and used again.
cv::Mat undertext(cv::Size size, cv::RNG& rng) {
    Sheet older({size.height, size.width});
    Scribe scribe(27, {6, 20}, rng.next());
    for (int y = 95; y < size.width - 20; y += 88) {
        scribe.writeLine(older, cv::Point(40, y), size.height - 30);
    }
    cv::Mat turned;
    cv::rotate(older.density(), turned, cv::ROTATE_90_CLOCKWISE);
    return mottled(mottled(blurred(turned, 1.1), 70, 0.15, rng), 4, 0.15, rng);
}

/// The guide lines, and the pricks in the margin that spaced them.
cv::Mat ruling(cv::Size size, float right, cv::RNG& rng) {
    Sheet sheet(size);
    const Nib point{0.6F};
    const float height = size.height;
    for (const float x : {marginLeft - 8, right + 8}) {
        sheet.draw({{x, 0}, {x + 2, height}}, point, 0.3F);
    }
    for (int line = 0; line < lineCount; ++line) {
        const float y = baseline(line) + 3;
        sheet.draw({{marginLeft - 8, y}, {right + 8, y}}, point, 0.22F);
        const float prickX = right + rng.uniform(60.0F, 63.0F);
        sheet.draw({{prickX, y}, {prickX + 2, y + 1}}, {3});
    }
    return mottled(sheet.density(), 30, 0.25, rng);
}

cv::Mat notice(cv::Size size) {
    const std::string words = "SYNTHETIC SAMPLE";
    constexpr int font = cv::FONT_HERSHEY_TRIPLEX;
    constexpr double scale = 0.62;
    const int width = cv::getTextSize(words, font, scale, 1, nullptr).width;
    cv::Mat layer = cv::Mat::zeros(size, CV_8U);
    cv::putText(layer, words, {(size.width - width) / 2, size.height - 32}, font, scale, 255, 1, cv::LINE_AA);
    layer.convertTo(layer, CV_32F, 1.0 / 255);
    return layer;
}

} // namespace

Writing writePage(cv::Size size, cv::RNG& rng) {
    const float right = size.width - marginRight;
    Sheet black(size);
    Sheet red(size);
    writeRecto(black, red, right, rng);
    return {.ink = mottled(black.density(), 3, 0.09, rng),
            .redInk = mottled(red.density(), 5, 0.07, rng),
            .bleedThrough = bleedThrough(size, rng),
            .undertext = undertext(size, rng),
            .ruling = ruling(size, right, rng),
            .notice = notice(size)};
}

} // namespace npc::demo
