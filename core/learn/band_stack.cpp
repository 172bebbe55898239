#include "core/learn/band_stack.hpp"

#include "core/learn/leaf_bounds.hpp"
#include "core/simd/float_rows.hpp"

#include <opencv2/core.hpp>

#include <algorithm>

namespace npc {
namespace {

cv::Point clampedTo(cv::Point pixel, cv::Rect area) {
    return {std::clamp(pixel.x, area.x, area.br().x - 1), std::clamp(pixel.y, area.y, area.br().y - 1)};
}

/// The pixels of `limits` that are nearest to those of `area`.
cv::Rect nearestPart(cv::Rect area, cv::Rect limits) {
    const cv::Point one(1, 1);
    return {clampedTo(area.tl(), limits), clampedTo(area.br() - one, limits) + one};
}

/// `plane` covers `part`. Its edge is repeated to cover `area`.
cv::Mat1f extended(const cv::Mat1f& plane, cv::Rect part, cv::Rect area) {
    if (part == area) {
        return plane;
    }
    const cv::Rect both = part | area;
    const cv::Point before = part.tl() - both.tl();
    const cv::Point after = both.br() - part.br();
    cv::Mat1f wider;
    cv::copyMakeBorder(plane, wider, before.y, after.y, before.x, after.x, cv::BORDER_REPLICATE);
    return both == area ? wider : wider(area - both.tl()).clone();
}

bool alwaysHasData(const BandPtr& band) {
    return band->format().kind != SampleFormat::Kind::Float && !band->format().noData;
}

/// Of a band that can be mixed straight from its tiles.
std::optional<simd::SampleType> plainTypeOf(const Band& band) {
    const int depth = band.format().depth();
    if (band.format().noData || (depth != CV_8U && depth != CV_16U)) {
        return std::nullopt;
    }
    return depth == CV_8U ? simd::SampleType::Byte : simd::SampleType::Word;
}

std::vector<float*> cornersOf(ChannelImages& planes, cv::Point corner) {
    std::vector<float*> corners(planes.size());
    std::ranges::transform(planes, corners.begin(), [&](cv::Mat1f& plane) { return &plane(corner); });
    return corners;
}

} // namespace

BandStack::Standard BandStack::Standard::of(const ValueSummary& summary) {
    const double width = summary.usefulRange().width();
    return std::isnormal(width) && std::isfinite(summary.mean) ? Standard{summary.mean, 1 / width}
                                                               : Standard();
}

BandStack::BandStack(std::vector<BandPtr> bands, const std::optional<cv::Rect>& region)
    : bands_(std::move(bands)), region_(region.value_or(cv::Rect({}, pageSize()))) {
    standards_ = standardsOfRegion();
}

std::vector<BandStack::Standard> BandStack::standardsOfRegion() const {
    constexpr std::int64_t enoughPixels = 200'000;
    int level = 0;
    while (pixelCount(storedInside(level + 1).size()) > enoughPixels / 4) {
        ++level;
    }
    std::vector<Standard> standards;
    standards.reserve(bands_.size());
    for (const BandPtr& band : bands_) {
        standards.push_back(Standard::of(
            region_.size() == pageSize() ? band->summary() : band->summaryOf(storedInside(level), level)));
    }
    return standards;
}

std::vector<BandStack::Standard> BandStack::standardsOfLeaf() const {
    return BandStack(bands_, leafBounds(*bands_[bands_.size() / 2])).standards_;
}

std::vector<BandStack::Exposure> BandStack::exposure() const {
    std::vector<Exposure> exposures;
    for (int band = 0; const Standard& page : standardsOfLeaf()) {
        const double range = page.scale > 0 ? 1 / page.scale : 0;
        exposures.push_back(
            {{(standards_[band].centre - page.centre) * page.scale, standards_[band].scale * range},
             page.centre > range / 10 ? range / page.centre : 0,
             range});
        ++band;
    }
    return exposures;
}

BandStack BandStack::exposedAs(std::vector<BandPtr> bands, const std::vector<Exposure>& exposure) {
    constexpr double mostStretch = 1.5;
    BandStack stack(std::move(bands));
    stack.standards_ = stack.standardsOfLeaf();
    for (int band = 0; band < stack.bandCount(); ++band) {
        if (Standard& own = stack.standards_[band]; own.scale > 0) {
            const Exposure& learnt = exposure.at(band);
            const double expectedRange =
                learnt.contrast > 0 && own.centre > 0 ? learnt.contrast * own.centre : learnt.range;
            const double scale =
                expectedRange > 0 ? std::min(own.scale, mostStretch / expectedRange) : own.scale;
            own = {own.centre + learnt.region.centre / scale, scale * learnt.region.scale};
        }
    }
    return stack;
}

BandStack BandStack::asLinear() const {
    BandStack stack = *this;
    stack.black_ = cv::Mat1f::zeros(1, depth());
    for (int band = 0; band < bandCount(); ++band) {
        stack.black_(groupOf(band)) -= static_cast<float>(standards_[band].centre * standards_[band].scale);
    }
    return stack;
}

BandStack BandStack::withBlackOf(const BandStack& other) const {
    BandStack stack = *this;
    stack.black_ = other.black_;
    return stack;
}

BandStack BandStack::forRecurringCells() const {
    BandStack stack = *this;
    stack.keepsCells_ = true;
    return stack;
}

cv::Rect BandStack::storedInside(int level) const {
    if (level >= bands_.front()->layout().levelCount()) {
        return {};
    }
    const int last = (1 << level) - 1;
    const auto end = [&](int ofRegion, int ofPage) {
        return (ofRegion + (ofRegion == ofPage ? last : 0)) >> level;
    };
    const cv::Point from((region_.x + last) >> level, (region_.y + last) >> level);
    const cv::Point to(end(region_.br().x, pageSize().width), end(region_.br().y, pageSize().height));
    return to.x > from.x && to.y > from.y ? cv::Rect(from, to) : cv::Rect();
}

cv::Mat1f BandStack::standardValues(int band, cv::Rect area, int level, Reduction reduction) const {
    const cv::Rect stored = storedInside(level);
    const cv::Rect part = nearestPart(area, stored.empty() ? atLevel(region_, level) : stored);
    cv::Mat1f values(part.size());
    if (stored.empty()) {
        halve(standardValues(band, {part.tl() * 2, part.size() * 2}, level - 1, reduction), reduction,
              values);
        return extended(values, part, area);
    }
    const cv::Mat raw = keepsCells_ && reduction == Reduction::Mean
                            ? bands_[band]->keptRegion(part, level).clone()
                            : bands_[band]->region(part, level, reduction);
    const SampleFormat& format = bands_[band]->format();
    const Standard standard = standards_[band];
    const std::span out(values[0], values.total());
    visitDepth(raw.depth(), [&]<typename Sample>(Sample) {
        const std::span in(raw.ptr<Sample>(), raw.total());
        if (std::is_integral_v<Sample> && !format.noData) {
            std::ranges::transform(in, out.begin(),
                                   [centre = static_cast<float>(standard.centre),
                                    scale = static_cast<float>(standard.scale)](Sample value) {
                                       return (static_cast<float>(value) - centre) * scale;
                                   });
            return;
        }
        std::ranges::transform(in, out.begin(), [&](double value) {
            constexpr double farthest = 1000; // Squares of outliers must stay finite.
            return format.isValid(value)
                       ? static_cast<float>(
                             std::clamp((value - standard.centre) * standard.scale, -farthest, farthest))
                       : 0;
        });
    });
    return extended(values, part, area);
}

void BandStack::addStored(cv::Range bands, const cv::Mat1f& weights, const LevelArea& part,
                          ChannelImages& planes) const {
    cv::Mat1f scaled(bands.size(), weights.rows);
    for (int band = bands.start; band < bands.end; ++band) {
        for (int row = 0; row < weights.rows; ++row) {
            scaled(band - bands.start, row) =
                static_cast<float>(weights(row, groupOf(band)) * standards_[band].scale);
        }
    }
    std::vector<cv::Mat> pieces(bands.size());
    std::vector<simd::MixTerm> terms(bands.size());
    const auto add = [&](cv::Rect held, const auto& read) {
        const cv::Rect shared = held & part.area;
        for (int at = 0; at < bands.size(); ++at) {
            pieces[at] = read(*bands_[bands.start + at]);
            CV_Assert(pieces[at].step == pieces.front().step);
            terms[at] = {pieces[at].ptr(shared.y - held.y, shared.x - held.x),
                         static_cast<float>(standards_[bands.start + at].centre), scaled[at]};
        }
        simd::addToMixes(*plainTypeOf(*bands_[bands.start]), terms,
                         {shared.width, shared.height, static_cast<std::ptrdiff_t>(pieces.front().step1()),
                          part.area.width},
                         cornersOf(planes, shared.tl() - part.area.tl()));
    };
    if (keepsCells_ && part.reduction == Reduction::Mean) {
        add(part.area, [&](const Band& band) { return band.keptRegion(part.area, part.level); });
        return;
    }
    const TileGrid& grid = bands_.front()->layout().grid(part.level);
    for (const int index : grid.touching(part.area)) {
        add(grid.rect(index), [&](const Band& band) {
            const cv::Mat tile = band.tile({part.level, part.reduction, index});
            return tile.isContinuous() ? tile : tile.clone();
        });
    }
}

ChannelImages BandStack::mix(const cv::Mat1f& weights, cv::Rect area, int level, Reduction reduction) const {
    CV_Assert(weights.rows <= simd::mostMixes);
    const cv::Rect stored = storedInside(level);
    const cv::Rect part = stored.empty() ? area : nearestPart(area, stored);
    ChannelImages planes;
    for (int row = 0; row < weights.rows; ++row) {
        planes.emplace_back(cv::Mat1f::zeros(part.size()));
    }
    constexpr int mostAtOnce = 16;
    for (int band = 0, end = 0; band < bandCount(); band = end) {
        end = band + 1;
        if (const auto type = plainTypeOf(*bands_[band]); type && !stored.empty()) {
            while (end < std::min(bandCount(), band + mostAtOnce) && plainTypeOf(*bands_[end]) == type) {
                ++end;
            }
            addStored({band, end}, weights, {part, level, reduction}, planes);
        } else {
            const cv::Mat1f values = standardValues(band, part, level, reduction);
            const cv::Mat1f ofBand = weights.col(groupOf(band)).clone();
            const simd::MixTerm term{values[0], 0, ofBand[0]};
            simd::addToMixes(simd::SampleType::Float, {&term, 1}, {part.area(), 1, 0, 0},
                             cornersOf(planes, {}));
        }
    }
    std::ranges::transform(planes, planes.begin(),
                           [&](const cv::Mat1f& plane) { return extended(plane, part, area); });
    return planes;
}

cv::Mat1f BandStack::spectraAt(std::span<const cv::Point> pixels, int level) const {
    cv::Rect bounds;
    for (const cv::Point pixel : pixels) {
        bounds |= cv::Rect(pixel, cv::Size(1, 1));
    }
    cv::Mat1f spectra(static_cast<int>(pixels.size()), depth(), 0.0F);
    for (int band = 0; band < bandCount() && !pixels.empty(); ++band) {
        // Few of the pixels within the bounds are wanted, so only those are scaled where that is simple.
        if (plainTypeOf(*bands_[band]) && (bounds & storedInside(level)) == bounds) {
            const cv::Mat raw = bands_[band]->region(bounds, level, Reduction::Mean);
            const auto centre = static_cast<float>(standards_[band].centre);
            const auto scale = static_cast<float>(standards_[band].scale);
            for (int row = 0, column = groupOf(band); const cv::Point pixel : pixels) {
                const cv::Point at = pixel - bounds.tl();
                const float value =
                    raw.depth() == CV_8U ? raw.at<std::uint8_t>(at) : raw.at<std::uint16_t>(at);
                spectra(row++, column) += (value - centre) * scale;
            }
            continue;
        }
        const cv::Mat1f values = standardValues(band, bounds, level, Reduction::Mean);
        for (int row = 0; const cv::Point pixel : pixels) {
            spectra(row++, groupOf(band)) += values(pixel - bounds.tl());
        }
    }
    return spectra;
}

cv::Mat1b BandStack::hasData(cv::Rect area, int level) const {
    cv::Mat1b mask = cv::Mat1b::zeros(area.size());
    const cv::Rect inRegion = area & atLevel(region_, level);
    if (inRegion.empty()) {
        return mask;
    }
    const cv::Rect part = area & storedInside(level);
    mask(inRegion - area.tl()) = 255;
    if (part.empty() || std::ranges::any_of(bands_, alwaysHasData)) {
        return mask;
    }
    cv::Mat1b found = cv::Mat1b::zeros(part.size());
    for (int band = 0; band < bandCount() && cv::countNonZero(found) < part.area(); ++band) {
        const cv::Mat raw = bands_[band]->region(part, level);
        visitDepth(raw.depth(), [&]<typename Sample>(Sample) {
            for (int at = 0; at < part.area(); ++at) {
                found[0][at] |= bands_[band]->format().isValid(raw.ptr<Sample>()[at]) ? 255 : 0;
            }
        });
    }
    found.copyTo(mask(part - area.tl()));
    return mask;
}

} // namespace npc
