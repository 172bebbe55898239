#include "core/simd/pixel_features.hpp"

#include <algorithm>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/simd/pixel_features.cpp"
#include <hwy/foreach_target.h>
// After the line above, which reads this file once for each instruction set.
#include <hwy/cache_control.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace npc::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <typename Vector>
HWY_INLINE Vector blend(Vector from, Vector to, Vector share) {
    return from + share * (to - from);
}

template <typename Vector>
HWY_INLINE Vector lengthOf(Vector across, Vector down) {
    return hn::Sqrt(across * across + down * down);
}

/// `nearby(image, dx, dy)` and `afar(image)` read the pixels' images, and `put` takes each feature in turn.
template <typename Tag, typename Near, typename Far, typename Put>
HWY_INLINE void describe(Tag tag, const Near& nearby, const Far& afar, const Put& put) {
    const auto all = [&](auto... features) HWY_ATTR { (put(features), ...); };
    const auto half = hn::Set(tag, 0.5F);
    const auto raw = nearby(Raw, 0, 0);
    const auto value = nearby(Blur1, 0, 0);
    const auto soft = nearby(Blur2, 0, 0);
    const auto softer = nearby(Blur3, 0, 0);
    const auto low = nearby(NearLow, 0, 0);
    const auto high = nearby(NearHigh, 0, 0);
    const auto shade = afar(Blur12);
    const auto farLow = afar(FarLow);
    const auto farHigh = afar(FarHigh);
    // Levels.
    all(raw, value, soft, softer, shade, low, high, farLow, farHigh);
    // Contrasts, which stains and uneven light change little.
    all(raw - soft, value - soft, value - softer, value - afar(Blur6));
    all(raw - shade, soft - shade, value - afar(Blur30));
    const auto opened = afar(Opened);
    const auto closed = afar(Closed);
    all(value - opened, value - closed, high - opened, low - closed);
    // The place between the extremes nearby: an edge lies halfway, in faint writing as in strong.
    const auto between = [&](auto from, auto to) HWY_ATTR {
        constexpr float faintest = 0.2F;
        return (value - (from + to) * half) / (to - from + hn::Set(tag, faintest));
    };
    all(between(low, high), between(farLow, farHigh), between(afar(WideLow), afar(WideHigh)));
    // Texture and shape.
    const auto slope = [&](NearImage image) HWY_ATTR {
        return lengthOf(nearby(image, 1, 0) - nearby(image, -1, 0),
                        nearby(image, 0, 1) - nearby(image, 0, -1));
    };
    all(high - low, afar(Spread), slope(Blur1), slope(Blur3));
    // The Hessian's eigenvalues, which tell a line from a spot and from an edge.
    const auto curvatures = [&](NearImage image, auto own, int step) HWY_ATTR {
        const auto across = nearby(image, step, 0) + nearby(image, -step, 0) - (own + own);
        const auto down = nearby(image, 0, step) + nearby(image, 0, -step) - (own + own);
        const auto twist = nearby(image, step, step) + nearby(image, -step, -step) -
                           nearby(image, -step, step) - nearby(image, step, -step);
        const auto gap = lengthOf(across - down, twist * half);
        all(across + down - gap, across + down + gap);
    };
    curvatures(Blur2, soft, 1);
    curvatures(Blur3, softer, 2);
}

/// The weight of the next far pixel.
template <typename Tag>
HWY_INLINE hn::Vec<Tag> farShares(Tag tag, hn::Vec<hn::RebindToSigned<Tag>> positions) {
    const auto inCell = positions & hn::Set(hn::RebindToSigned<Tag>(), farSide - 1);
    return (hn::ConvertTo(tag, inCell) + hn::Set(tag, 0.5F)) * hn::Set(tag, 1.0F / farSide);
}

template <typename Tag>
HWY_INLINE void storeBytes(Tag tag, hn::Vec<Tag> values, ByteScale scale, std::int8_t* out) {
    // A float of this size is a whole number, and ends in that number's bits.
    constexpr float whole = 0x1.8p23F;
    const auto scaled = values * hn::Set(tag, scale.factor) + hn::Set(tag, scale.offset + whole);
    const auto clamped = hn::Min(hn::Max(scaled, hn::Set(tag, whole - 128)), hn::Set(tag, whole + 127));
    const hn::Rebind<std::uint8_t, Tag> bytes;
    hn::StoreU(hn::TruncateTo(bytes, hn::BitCast(hn::RebindToUnsigned<Tag>(), clamped)), bytes,
               reinterpret_cast<std::uint8_t*>(out));
}

void scaleToBytes(std::span<const float> values, ByteScale scale, std::int8_t* bytes) {
    const hn::ScalableTag<float> tag;
    const hn::CappedTag<float, 1> one;
    std::size_t at = 0;
    for (; at + hn::Lanes(tag) <= values.size(); at += hn::Lanes(tag)) {
        storeBytes(tag, hn::LoadU(tag, &values[at]), scale, bytes + at);
    }
    for (; at < values.size(); ++at) {
        storeBytes(one, hn::LoadU(one, &values[at]), scale, bytes + at);
    }
}

template <int Lanes>
void describeScattered(const FilteredChannel& channel, std::span<const int> xs, const int* ys, float* rows,
                       std::ptrdiff_t stride) {
    const hn::CappedTag<float, Lanes> tag;
    const hn::RebindToSigned<decltype(tag)> whole;
    for (std::size_t done = 0; done < xs.size(); done += hn::Lanes(tag)) {
        const std::size_t at = std::min(done, xs.size() - hn::Lanes(tag));
        const auto x = hn::LoadU(whole, &xs[at]);
        const auto y = hn::LoadU(whole, ys + at);
        const auto nearPlaces = y * hn::Set(whole, channel.nearStride) + x;
        const auto farPlaces =
            hn::ShiftRight<2>(y) * hn::Set(whole, channel.farStride) + hn::ShiftRight<2>(x);
        const auto along = [&](const float* row) HWY_ATTR {
            return blend(hn::GatherIndex(tag, row, farPlaces), hn::GatherIndex(tag, row + 1, farPlaces),
                         farShares(tag, x));
        };
        float* out = rows + at;
        describe(
            tag,
            [&](NearImage image, int dx, int dy) HWY_ATTR {
                return hn::GatherIndex(tag, channel.nearImages[image] + dy * channel.nearStride + dx,
                                       nearPlaces);
            },
            [&](FarImage image) HWY_ATTR {
                return blend(along(channel.farImages[image]),
                             along(channel.farImages[image] + channel.farStride), farShares(tag, y));
            },
            [&](auto feature) HWY_ATTR { hn::StoreU(feature, tag, std::exchange(out, out + stride)); });
    }
}

void describeSome(const FilteredChannel& channel, std::span<const int> xs, const int* ys, float* rows,
                  std::ptrdiff_t stride) {
    (xs.size() < blockWidth ? describeScattered<1> : describeScattered<blockWidth>)(channel, xs, ys, rows,
                                                                                    stride);
}

HWY_FLATTEN void describeStrip(const FilteredChannel& given, int left, int y, int count,
                               const ByteScale* scales, std::int8_t* blocks, std::ptrdiff_t stride) {
    // A copy, which the compiler knows that the bytes do not overwrite.
    const FilteredChannel channel = given;
    const hn::CappedTag<float, blockWidth> tag;
    const hn::RebindToSigned<decltype(tag)> whole;
    const auto cells = hn::IndicesFromVec(tag, hn::ShiftRight<2>(hn::Iota(whole, 0)));
    for (int x = left; x < left + count * blockWidth; x += static_cast<int>(hn::Lanes(tag))) {
        const auto across = farShares(tag, hn::Iota(whole, x));
        const auto along = [&](const float* row) HWY_ATTR {
            return blend(hn::TableLookupLanes(hn::LoadU(tag, row), cells),
                         hn::TableLookupLanes(hn::LoadU(tag, row + 1), cells), across);
        };
        std::array<hn::Vec<decltype(tag)>, FarCount> upper;
        std::array<hn::Vec<decltype(tag)>, FarCount> lower;
        for (int image = 0; image < FarCount; ++image) {
            const float* row = channel.farImages[image] + y / farSide * channel.farStride + x / farSide;
            upper[image] = along(row);
            lower[image] = along(row + channel.farStride);
            hwy::Prefetch(row + 2 * channel.farStride);
        }
        for (int row = 0; row < farSide; ++row) {
            const auto down = farShares(tag, hn::Set(whole, row));
            const std::ptrdiff_t place = (y + row) * channel.nearStride + x;
            std::int8_t* out = blocks + (x - left) / blockWidth * stride + row * blockWidth + x % blockWidth;
            // There are too many rows in use for the processor to see what the next strip will read.
            for (const float* image : channel.nearImages) {
                hwy::Prefetch(image + place + (farSide + 2) * channel.nearStride);
            }
            const ByteScale* scale = scales;
            describe(
                tag,
                [&](NearImage image, int dx, int dy) HWY_ATTR {
                    return hn::LoadU(tag, channel.nearImages[image] + place + dy * channel.nearStride + dx);
                },
                [&](FarImage image) HWY_ATTR { return blend(upper[image], lower[image], down); },
                [&](auto feature)
                    HWY_ATTR { storeBytes(tag, feature, *scale++, std::exchange(out, out + blockSize)); });
        }
    }
}

} // namespace npc::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace npc::simd {

HWY_EXPORT(scaleToBytes);
HWY_EXPORT(describeSome);
HWY_EXPORT(describeStrip);

void toBytes(std::span<const float> values, ByteScale scale, std::int8_t* bytes) {
    HWY_DYNAMIC_DISPATCH(scaleToBytes)(values, scale, bytes);
}

void describePixels(const FilteredChannel& channel, std::span<const int> xs, const int* ys, float* rows,
                    std::ptrdiff_t stride) {
    HWY_DYNAMIC_DISPATCH(describeSome)(channel, xs, ys, rows, stride);
}

void describeBlocks(const FilteredChannel& channel, int x, int y, int count, const ByteScale* scales,
                    std::int8_t* blocks, std::ptrdiff_t stride) {
    HWY_DYNAMIC_DISPATCH(describeStrip)(channel, x, y, count, scales, blocks, stride);
}

} // namespace npc::simd
#endif
