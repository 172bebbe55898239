#include "core/bands/reflectance.hpp"

#include "core/raster/neighbourhood.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"

namespace npc {
namespace {

/// `fullScale` is 0 for values that are in proportion to the light already.
cv::Mat1f lightOfValues(cv::Mat1f values, float fullScale) {
    for (float& value : fullScale > 0 ? std::span(values[0], values.total()) : std::span<float>()) {
        const float share = value / fullScale;
        value = share <= 0.04045F ? share / 12.92F : std::pow((share + 0.055F) / 1.055F, 2.4F);
    }
    return values;
}

} // namespace

cv::Mat1f valuesInBox(const Band& band, cv::Rect box) {
    constexpr int mostPixels = 1 << 18;
    int level = 0;
    while (pixelCount(box.size()) >> 2 * level > mostPixels && level + 1 < band.layout().levelCount()) {
        ++level;
    }
    return floatsOf(band, {atLevel(box, level), level});
}

BandPtr reflectanceOf(const BandPtr& band, const BandSource& source, const Job& job) {
    const WhiteTarget& white = source.correction->white.value();
    const SampleFormat stored = source.plane->format();
    const auto fullScale = static_cast<float>(
        source.fromColour && stored.kind == SampleFormat::Kind::Unsigned ? stored.span({}) : 0);
    const cv::Mat1f target = lightOfValues(valuesInBox(*band, white.box), fullScale);
    const cv::Mat1b valid(cv::abs(target) < HUGE_VALF);
    // The mean of the middle half passes over dust, and is finer than a median of whole numbers.
    const double light = cv::mean(target, (target >= quantileOf(target, valid, 0.25).value_or(0)) &
                                              (target <= quantileOf(target, valid, 0.75).value_or(0)))[0];
    if (!(light > 0)) {
        throw FileError(source.file(),
                        formatted("the band {} has no light on the white target", source.name));
    }
    return computedBand(
        band->size(),
        [band, fullScale, gain = static_cast<float>(white.reflectance / light)](const LevelArea& part) {
            cv::Mat1f values = lightOfValues(floatsOf(*band, part), fullScale);
            std::ranges::for_each(std::span(values[0], values.total()),
                                  [gain](float& value) { value *= gain; });
            return values;
        },
        job);
}

} // namespace npc
