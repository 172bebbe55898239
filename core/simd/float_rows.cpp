#include "core/simd/float_rows.hpp"

#include <algorithm>
#include <array>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/simd/float_rows.cpp"
#include <hwy/foreach_target.h>
// After the line above, which reads this file once for each instruction set.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace npc::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <Join Kind, typename Tag>
HWY_INLINE void joinOne(Tag tag, const float* in, std::ptrdiff_t distance, float* out) {
    const auto before = hn::LoadU(tag, in - distance);
    const auto own = hn::LoadU(tag, in);
    const auto after = hn::LoadU(tag, in + distance);
    if constexpr (Kind == Join::Blur) {
        hn::StoreU((before + after + (own + own)) * hn::Set(tag, 0.25F), tag, out);
    } else if constexpr (Kind == Join::Least) {
        hn::StoreU(hn::Min(hn::Min(before, own), after), tag, out);
    } else {
        hn::StoreU(hn::Max(hn::Max(before, own), after), tag, out);
    }
}

template <Join Kind>
void joinAll(const float* in, std::ptrdiff_t count, std::ptrdiff_t distance, float* out) {
    const hn::ScalableTag<float> tag;
    const auto lanes = static_cast<std::ptrdiff_t>(hn::Lanes(tag));
    std::ptrdiff_t at = distance;
    for (; at + lanes <= count - distance; at += lanes) {
        joinOne<Kind>(tag, in + at, distance, out + at);
    }
    for (; at < count - distance; ++at) {
        joinOne<Kind>(hn::CappedTag<float, 1>(), in + at, distance, out + at);
    }
}

void joinValues(Join join, const float* in, std::ptrdiff_t count, std::ptrdiff_t distance, float* out) {
    (join == Join::Blur    ? joinAll<Join::Blur>
     : join == Join::Least ? joinAll<Join::Least>
                           : joinAll<Join::Greatest>)(in, count, distance, out);
}

template <typename Sample, typename Tag>
HWY_INLINE hn::Vec<Tag> floatsAt(Tag tag, const Sample* values) {
    if constexpr (std::is_same_v<Sample, float>) {
        return hn::LoadU(tag, values);
    } else {
        return hn::ConvertTo(
            tag, hn::PromoteTo(hn::RebindToSigned<Tag>(), hn::LoadU(hn::Rebind<Sample, Tag>(), values)));
    }
}

template <typename Sample, int Lanes, std::size_t... Mix>
void mixArea(std::span<const MixTerm> terms, MixArea area, float* const* mixes,
             std::index_sequence<Mix...> all) {
    const hn::CappedTag<float, Lanes> tag;
    const int lanes = static_cast<int>(hn::Lanes(tag));
    if constexpr (Lanes > 1) {
        if (area.width < lanes) {
            mixArea<Sample, Lanes / 4>(terms, area, mixes, all);
            return;
        }
    }
    for (int y = 0; y < area.height; ++y) {
        for (int done = 0; done < area.width; done += lanes) {
            // The last vector overlaps the one before, and leaves its sums as they are.
            const int x = std::min(done, area.width - lanes);
            const std::ptrdiff_t to = y * area.mixStride + x;
            std::array sums{hn::LoadU(tag, mixes[Mix] + to)...};
            for (const MixTerm& term : terms) {
                const auto value =
                    floatsAt(tag, static_cast<const Sample*>(term.values) + y * area.termStride + x) -
                    hn::Set(tag, term.centre);
                ((sums[Mix] += value * hn::Set(tag, term.weights[Mix])), ...);
            }
            const auto old = hn::FirstN(tag, done - x);
            (hn::StoreU(hn::IfThenElse(old, hn::LoadU(tag, mixes[Mix] + to), sums[Mix]), tag,
                        mixes[Mix] + to),
             ...);
        }
    }
}

template <typename Sample, std::size_t Count = mostMixes>
void mixSamples(std::span<const MixTerm> terms, MixArea area, std::span<float* const> mixes) {
    if (mixes.size() == Count) {
        mixArea<Sample, 16>(terms, area, mixes.data(), std::make_index_sequence<Count>());
    } else if constexpr (Count > 1) {
        mixSamples<Sample, Count - 1>(terms, area, mixes);
    }
}

void mixTerms(SampleType type, std::span<const MixTerm> terms, MixArea area, std::span<float* const> mixes) {
    (type == SampleType::Byte   ? mixSamples<std::uint8_t>
     : type == SampleType::Word ? mixSamples<std::uint16_t>
                                : mixSamples<float>)(terms, area, mixes);
}

} // namespace npc::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace npc::simd {

HWY_EXPORT(joinValues);
HWY_EXPORT(mixTerms);

void joinAtDistance(Join join, std::span<const float> in, std::ptrdiff_t distance, float* out) {
    const std::ptrdiff_t count = std::ssize(in);
    distance = std::min(distance, count);
    std::copy_n(in.data(), distance, out);
    std::copy_n(in.data() + count - distance, distance, out + count - distance);
    HWY_DYNAMIC_DISPATCH(joinValues)(join, in.data(), count, distance, out);
}

void addToMixes(SampleType type, std::span<const MixTerm> terms, MixArea area,
                std::span<float* const> mixes) {
    HWY_DYNAMIC_DISPATCH(mixTerms)(type, terms, area, mixes);
}

} // namespace npc::simd
#endif
