#include "core/learn/features.hpp"

#include "core/learn/filters.hpp"

#include <opencv2/core.hpp>

#include <algorithm>

namespace npc {
namespace {

// A blur is named by its deviation in the level's pixels, roughly. Low and High are the extremes nearby.
// Opened and Closed are the background of thin bright and of thin dark marks.
enum NearImage { Raw, Blur1, Blur2, Blur3, NearLow, NearHigh, NearCount };
enum FarImage { Blur6, Blur12, Blur30, FarLow, FarHigh, Opened, Closed, Spread, WideLow, WideHigh, FarCount };

constexpr int farLevel = 2;
/// The steps of the widest filter, and the neighbours that are then looked at.
constexpr int nearReach = 9 + 2;
constexpr int farReach = 19 + 1;
constexpr int featuresPerChannel = 31;

using FarValues = std::array<float, FarCount>;
using NearPixels = std::array<const float*, NearCount>;

std::vector<cv::Mat1f> nearImages(const cv::Mat1f& raw) {
    std::vector<cv::Mat1f> images(NearCount);
    images[Raw] = raw;
    images[Blur1] = blurred(raw, {1});
    images[Blur2] = blurred(images[Blur1], {1, 1, 1});
    images[Blur3] = blurred(images[Blur2], {2, 3});
    images[NearLow] = eroded(images[Blur1], {1, 2});
    images[NearHigh] = dilated(images[Blur1], {1, 2});
    return images;
}

std::vector<cv::Mat1f> farImages(const cv::Mat1f& raw) {
    std::vector<cv::Mat1f> images(FarCount);
    images[Blur6] = blurred(raw, {1, 1, 1});
    images[Blur12] = blurred(images[Blur6], {2, 3});
    images[Blur30] = blurred(images[Blur12], {4, 7});
    images[FarLow] = eroded(raw, {1, 1});
    images[FarHigh] = dilated(raw, {1, 1});
    images[WideLow] = eroded(images[FarLow], {2, 4});
    images[WideHigh] = dilated(images[FarHigh], {2, 4});
    images[Opened] = blurred(dilated(eroded(images[FarLow], {1}), {1, 2}), {1});
    images[Closed] = blurred(eroded(dilated(images[FarHigh], {1}), {1, 2}), {1});
    images[Spread] = blurred(cv::Mat1f(cv::abs(raw - images[Blur6])), {1, 2});
    return images;
}

/// The far pixel whose centre is at or before a near pixel's, and the weight of the next.
std::pair<int, float> farPosition(int coordinate) {
    constexpr int halves = 2 << farLevel;
    const int position = 2 * coordinate + 1 - halves / 2;
    return {position >> (farLevel + 1), static_cast<float>(position & (halves - 1)) / halves};
}

float slopeAt(const float* at, std::ptrdiff_t right, std::ptrdiff_t below) {
    const float across = at[right] - at[-right];
    const float down = at[below] - at[-below];
    return std::sqrt(across * across + down * down);
}

/// The Hessian's eigenvalues, which tell a line from a spot and from an edge.
std::pair<float, float> curvaturesAt(const float* at, std::ptrdiff_t right, std::ptrdiff_t below) {
    const float across = at[right] + at[-right] - 2 * at[0];
    const float down = at[below] + at[-below] - 2 * at[0];
    const float twist = (at[below + right] + at[-below - right] - at[below - right] - at[right - below]) / 2;
    const float gap = std::sqrt((across - down) * (across - down) + twist * twist);
    return {across + down - gap, across + down + gap};
}

void describePixel(const NearPixels& near, int x, std::ptrdiff_t below, const FarValues& far, float* out) {
    const auto put = [&](auto... features) { ((*out++ = features), ...); };
    const float raw = near[Raw][x];
    const float value = near[Blur1][x];
    const float soft = near[Blur2][x];
    const float low = near[NearLow][x];
    const float high = near[NearHigh][x];
    // Levels.
    put(raw, value, soft, near[Blur3][x], far[Blur12], low, high, far[FarLow], far[FarHigh]);
    // Contrasts, which stains and uneven light change little.
    put(raw - soft, value - soft, value - near[Blur3][x], value - far[Blur6]);
    put(raw - far[Blur12], soft - far[Blur12], value - far[Blur30]);
    put(value - far[Opened], value - far[Closed], high - far[Opened], low - far[Closed]);
    // The place between the extremes nearby: an edge lies halfway, in faint writing as in strong.
    const auto between = [&](float from, float to) {
        constexpr float faintest = 0.2F;
        return (value - (from + to) / 2) / (to - from + faintest);
    };
    put(between(low, high), between(far[FarLow], far[FarHigh]), between(far[WideLow], far[WideHigh]));
    // Texture and shape.
    const auto fine = curvaturesAt(near[Blur2] + x, 1, below);
    const auto broad = curvaturesAt(near[Blur3] + x, 2, 2 * below);
    put(high - low, far[Spread], slopeAt(near[Blur1] + x, 1, below), slopeAt(near[Blur3] + x, 1, below));
    put(fine.first, fine.second, broad.first, broad.second);
}

} // namespace

int Features::countFor(const cv::Mat1f& channels) {
    return channels.rows * featuresPerChannel;
}

int Features::ownValueIn(int channel) {
    return channel * featuresPerChannel;
}

Features::Features(const BandStack& stack, const cv::Mat1f& channels, cv::Rect area, int level)
    : nearArea_(withMargin(area, nearReach)), farArea_(withMargin(atLevel(area, farLevel), farReach)) {
    const ChannelImages near = stack.mix(channels, nearArea_, level);
    const ChannelImages far = stack.mix(channels, farArea_, level + farLevel);
    for (int channel = 0; channel < channels.rows; ++channel) {
        channels_.push_back({nearImages(near[channel]), farImages(far[channel])});
    }
}

void Features::describe(cv::Point start, int length, float* out) const {
    const cv::Point nearStart = start - nearArea_.tl();
    const auto [farRow, down] = farPosition(start.y);
    const int firstColumn = farPosition(start.x).first;
    const int columns = farPosition(start.x + length - 1).first - firstColumn + 2;
    std::vector<FarValues> farColumns(columns);
    const std::ptrdiff_t featureCount = std::ssize(channels_) * featuresPerChannel;

    for (const Filtered& images : channels_) {
        for (int image = 0; image < FarCount; ++image) {
            const float* upper = &images.far[image](farRow - farArea_.y, firstColumn - farArea_.x);
            for (int column = 0; column < columns; ++column) {
                farColumns[column][image] =
                    upper[column] + down * (upper[column + farArea_.width] - upper[column]);
            }
        }
        NearPixels near{};
        for (int image = 0; image < NearCount; ++image) {
            near[image] = &images.near[image](nearStart);
        }
        for (int x = 0; x < length; ++x) {
            const auto [column, across] = farPosition(start.x + x);
            const auto& left = farColumns[column - firstColumn];
            const auto& right = farColumns[column - firstColumn + 1];
            FarValues far{};
            for (int image = 0; image < FarCount; ++image) {
                far[image] = left[image] + across * (right[image] - left[image]);
            }
            describePixel(near, x, nearArea_.width, far, out + x * featureCount);
        }
        out += featuresPerChannel;
    }
}

cv::Mat1f describeSites(const BandStack& stack, const cv::Mat1f& channels, const Sites& sites, int level,
                        const Job& job) {
    cv::Mat1f rows(static_cast<int>(pixelsOf(sites).size()), Features::countFor(channels));
    forEachSite(sites, job, [&](const Site& site, int row) {
        const Features features(stack, channels, site.bounds, level);
        for (const SitePixel& pixel : site.pixels) {
            features.describe(pixel.position, 1, rows[row++]);
        }
    });
    return rows;
}

} // namespace npc
