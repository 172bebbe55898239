#include "core/view/reading_views.hpp"

#include "core/analysis/band_statistics.hpp"
#include "core/analysis/labelled_values.hpp"
#include "core/support/translation.hpp"
#include "core/view/compositor.hpp"

#include <opencv2/imgproc.hpp>

#include <map>

namespace npc {
namespace {

using Spreads = std::map<ClassId, ClassSpread>;

Spreads spreadsOn(const Band& band, const LabelMap& labels, const Job& job) {
    const cv::Mat values = LabelledValues::of(band, labels, job);
    Spreads spreads;
    for (const ClassSpread& one :
         spreadsOf(values, countLabels(band.format(), band.summary(), values, labels, {}), labels)) {
        spreads[one.id] = one;
    }
    return spreads;
}

/// In the two classes' own deviations.
double gapBetween(const ClassSpread& a, const ClassSpread& b) {
    return std::abs(a.mean - b.mean) / (std::hypot(a.deviation, b.deviation) + 1e-30);
}

/// A class as one band shows it.
struct Tint {
    BandPtr band;
    double blank = 0; ///< The value of the ground.
    double full = 1;  ///< That of the class at its strongest.
    Colour colour = 0;

    Tint(BandPtr shown, const ClassSpread& own, const ClassSpread& ground, Colour tint)
        : band(std::move(shown)), blank(ground.mean),
          full(own.mean + std::copysign(1.5 * own.deviation + 1e-30, own.mean - ground.mean)), colour(tint) {}

    /// Takes light away, as a dye does.
    void dye(std::vector<cv::Mat>& light, const LevelArea& part) const {
        cv::Mat strength = (floatsOf(*band, part) - blank) / (full - blank);
        cv::patchNaNs(strength);
        strength = cv::min(cv::max(strength, 0), 1);
        for (int channel = 0; channel < 3; ++channel) {
            light[channel] =
                light[channel].mul(1 - strength * (1 - (colour >> (16 - 8 * channel) & 0xff) / 255.0));
        }
    }
};

/// `field` covers the page. Its value at each pixel of `part`.
cv::Mat fieldAt(const cv::Mat1f& field, cv::Size page, const LevelArea& part) {
    const cv::Point2d step(std::ldexp(field.cols, part.level) / page.width,
                           std::ldexp(field.rows, part.level) / page.height);
    cv::Mat values;
    cv::warpAffine(field, values,
                   cv::Matx23d(step.x, 0, (part.area.x + 0.5) * step.x - 0.5, 0, step.y,
                               (part.area.y + 0.5) * step.y - 0.5),
                   part.area.size(), cv::INTER_LINEAR | cv::WARP_INVERSE_MAP, cv::BORDER_REPLICATE);
    return values;
}

} // namespace

Layers withLocalContrast(const BandPtr& band, const DisplayLevels& levels) {
    constexpr int longestSide = 1024;
    int level = 0;
    while (std::max(band->size().width, band->size().height) >> level > longestSide) {
        ++level;
    }
    const ValueRange range = band->summary().usefulRange();
    const auto scaled = [band, range](const LevelArea& part) {
        cv::Mat values = (floatsOf(*band, part) - band->summary().mean) / std::max(range.width(), 1e-30);
        cv::patchNaNs(values);
        return cv::Mat(cv::min(cv::max(values, -2), 2));
    };
    const cv::Mat small = scaled({band->layout().grid(level).bounds(), level, Reduction::Mean});
    const double reach = std::max(8.0 / (1 << level), std::max(small.cols, small.rows) / 32.0);
    cv::Mat1f mean;
    cv::Mat1f deviation;
    cv::GaussianBlur(small, mean, {}, reach);
    cv::GaussianBlur(cv::Mat(small - mean).mul(small - mean), deviation, {}, reach);
    // With a share of the usual variance everywhere, blank parchment is not blown up into noise.
    cv::sqrt(deviation + cv::mean(deviation)[0] / 4 + 1e-12, deviation);
    Layers layers =
        computedLayers(band->size(), 1, [=, sign = levels.invert ? -1 : 1](const LevelArea& part) {
            cv::Mat greys;
            cv::divide(scaled(part) - fieldAt(mean, band->size(), part),
                       fieldAt(deviation, band->size(), part), greys);
            greys.convertTo(greys, CV_8U, sign * 60, 160);
            return greys;
        });
    layers.front().second.gamma = levels.gamma;
    return layers;
}

bool isLighterThanRest(const Band& band, const LabelMap& labels, ClassId id, const Job& job) {
    const Spreads spreads = spreadsOn(band, labels, job);
    double lead = 0;
    for (const auto& [other, spread] : spreads) {
        lead += spreads.contains(id) ? spreads.at(id).mean - spread.mean : 0;
    }
    return lead > 0;
}

Picture revealedAndCovering(const BandPtr& band, const std::vector<BandPtr>& captured, const LabelMap& labels,
                            const ClassList& classes, ClassId revealed, const Job& job) {
    std::vector<ClassId> others = labels.classes();
    std::erase(others, revealed);
    // The ground is the class that is most like the page as a whole.
    std::vector<Spreads> spreads;
    std::array<double, classIdCount> strangeness{};
    for (const BandPtr& one : captured) {
        for (const auto& [id, spread] : spreads.emplace_back(spreadsOn(*one, labels, job))) {
            strangeness[id] +=
                std::abs(spread.mean - one->summary().mean) / (one->summary().usefulRange().width() + 1e-30);
        }
    }
    const ClassId ground = std::ranges::min(others, {}, [&](ClassId id) { return strangeness[id]; });
    std::erase(others, ground);

    Spreads own = spreadsOn(*band, labels, job);
    std::vector<Tint> tints{
        {band, own[revealed], own[ground], mixColours(classes.get(revealed).colour, 0, 0.6)}};
    std::vector<KeyLine> key{{tints[0].colour, classes.get(revealed).name}};
    for (const ClassId id : others) {
        const auto best = std::ranges::max_element(spreads, {}, [&](Spreads on) {
            return gapBetween(on[id], on[ground]) - gapBetween(on[revealed], on[ground]);
        });
        tints.emplace_back(captured[best - spreads.begin()], (*best)[id], (*best)[ground],
                           mixColours(0xffffff, classes.get(id).colour, 0.45));
        key.push_back({tints.back().colour, formatted("Covered by {}", classes.get(id).name)});
    }
    return {computedLayers(band->size(), 3,
                           [tints](const LevelArea& part) {
                               std::vector<cv::Mat> light;
                               std::generate_n(std::back_inserter(light), 3,
                                               [&] { return cv::Mat(part.area.size(), CV_32F, 255); });
                               std::ranges::for_each(tints, [&](const Tint& tint) { tint.dye(light, part); });
                               cv::Mat pixels;
                               cv::merge(light, pixels);
                               pixels.convertTo(pixels, CV_8U);
                               return pixels;
                           }),
            key};
}

} // namespace npc
