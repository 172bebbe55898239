#include "core/learn/features.hpp"

#include "core/learn/filters.hpp"

#include <opencv2/core.hpp>

#include <algorithm>

namespace npc {
namespace {

using enum simd::NearImage;
using enum simd::FarImage;
using simd::featuresPerChannel;

/// Wide filters are cheap at a coarser level.
constexpr int farLevel = 2;
/// The steps of the widest filter, and the neighbours that are then looked at.
constexpr int nearReach = 9 + 2;
constexpr int farReach = 19 + 1;
static_assert(1 << farLevel == simd::farSide);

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

/// The far pixel whose centre is at or before a near pixel's.
cv::Point farPixelBefore(cv::Point pixel) {
    return {(pixel.x - simd::farSide / 2) >> farLevel, (pixel.y - simd::farSide / 2) >> farLevel};
}

/// A bit for each pixel of a block that lies in `part` of it.
std::uint64_t pixelsIn(cv::Rect part) {
    std::uint64_t pixels = 0;
    for (int y = part.y; y < part.br().y; ++y) {
        pixels |= ((std::uint64_t{1} << part.width) - 1) << (y * simd::blockWidth + part.x);
    }
    return pixels;
}

} // namespace

int Features::countFor(const cv::Mat1f& channels) {
    return channels.rows * featuresPerChannel;
}

int Features::ownValueIn(int channel) {
    return channel * featuresPerChannel;
}

Features::Features(const BandStack& stack, const cv::Mat1f& channels, cv::Rect area, int level)
    : area_(area),
      origin_(farPixelBefore(area.tl()) * simd::farSide + cv::Point(simd::farSide, simd::farSide) / 2) {
    // Blocks overhang the area. They read within these margins, and what they make of it is not used.
    const cv::Rect nearArea = withMargin(area, nearReach);
    const cv::Rect farArea = withMargin(atLevel(area, farLevel), farReach);
    const ChannelImages nearMixes = stack.mix(channels, nearArea, level);
    const ChannelImages farMixes = stack.mix(channels, farArea, level + farLevel);
    const auto keep = [this](const ChannelImages& images, cv::Point origin, auto& pointers) {
        std::ranges::transform(images, pointers.begin(),
                               [&](const cv::Mat1f& image) { return &images_.emplace_back(image)(origin); });
    };
    for (int channel = 0; channel < channels.rows; ++channel) {
        simd::FilteredChannel filtered{{}, {}, nearArea.width, farArea.width};
        keep(nearImages(nearMixes[channel]), origin_ - nearArea.tl(), filtered.nearImages);
        keep(farImages(farMixes[channel]), farPixelBefore(origin_) - farArea.tl(), filtered.farImages);
        channels_.push_back(filtered);
    }
}

void Features::describe(std::span<const SitePixel> pixels, cv::Mat1f features) const {
    std::vector<int> xs;
    std::vector<int> ys;
    for (const SitePixel& pixel : pixels) {
        xs.push_back(pixel.position.x - origin_.x);
        ys.push_back(pixel.position.y - origin_.y);
    }
    for (int row = 0; const simd::FilteredChannel& channel : channels_) {
        simd::describePixels(channel, xs, ys.data(), features[row],
                             static_cast<std::ptrdiff_t>(features.step1()));
        row += featuresPerChannel;
    }
}

ChannelImages Features::probabilities(const Forest& forest) const {
    using simd::blockSize;
    using simd::blockWidth;
    const cv::Rect wanted = area_ - origin_;
    const int stride = static_cast<int>(channels_.size()) * featuresPerChannel * blockSize;
    cv::Mat_<std::int8_t> blocks(simd::Batch::capacity, stride);
    ChannelImages planes(forest.trees().classCount);
    std::ranges::for_each(planes, [&](cv::Mat1f& plane) { plane.create(area_.size()); });
    std::vector<float> votes(simd::Batch::capacity * planes.size() * blockSize);
    const auto judge = [&](cv::Point start) {
        const auto cornerOf = [start](int block) { return start + cv::Point(block * blockWidth, 0); };
        const auto partOf = [&](int block) {
            return (wanted - cornerOf(block)) & cv::Rect(0, 0, blockWidth, simd::farSide);
        };
        simd::Batch batch{blocks[0], stride};
        for (; batch.count < simd::Batch::capacity && !partOf(batch.count).empty(); ++batch.count) {
            batch.wanted[batch.count] = pixelsIn(partOf(batch.count));
        }
        for (int feature = 0; const simd::FilteredChannel& channel : channels_) {
            simd::describeBlocks(channel, start.x, start.y, batch.count, &forest.scales()[feature],
                                 blocks[0] + feature * blockSize, stride);
            feature += featuresPerChannel;
        }
        simd::voteOn(forest.trees(), batch, votes.data());
        const float* found = votes.data();
        for (int block = 0; block < batch.count; ++block) {
            const cv::Rect part = partOf(block);
            for (cv::Mat1f& plane : planes) {
                for (int row = part.y; row < part.br().y; ++row) {
                    std::copy_n(found + row * blockWidth + part.x, part.width,
                                &plane(cornerOf(block) + cv::Point(part.x, row) - wanted.tl()));
                }
                found += blockSize;
            }
        }
    };
    for (int x = 0; x < wanted.br().x; x += simd::Batch::capacity * blockWidth) {
        for (int y = 0; y < wanted.br().y; y += simd::farSide) {
            judge({x, y});
        }
    }
    return planes;
}

cv::Mat1f describeSites(const BandStack& stack, const cv::Mat1f& channels, const Sites& sites, int level,
                        const Job& job) {
    cv::Mat1f features(Features::countFor(channels), static_cast<int>(pixelsOf(sites).size()));
    forEachSite(sites, job, [&](const Site& site, int first) {
        Features(stack, channels, site.bounds, level)
            .describe(site.pixels, features.colRange(first, first + static_cast<int>(site.pixels.size())));
    });
    return features;
}

} // namespace npc
