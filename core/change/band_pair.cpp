#include "core/change/band_pair.hpp"

#include "core/bands/warped_values.hpp"

#include <opencv2/imgproc.hpp>

namespace npc {
namespace {

int kernelReach(double deviation) {
    return cvCeil(2.5 * deviation);
}

cv::Mat1f blurredBy(const cv::Mat1f& values, double deviation) {
    const int side = 2 * kernelReach(deviation) + 1;
    cv::Mat1f smooth;
    cv::GaussianBlur(values, smooth, {side, side}, deviation);
    return smooth;
}

/// Without the slope of the light, and 0 where there is no data.
cv::Mat1f detailOf(const cv::Mat1f& values, const cv::Mat1b& valid) {
    constexpr int window = 21;
    cv::Mat1f filled = values.clone().setTo(cv::mean(values, valid), ~valid);
    cv::Mat1f mean;
    cv::blur(filled, mean, {window, window});
    filled -= mean;
    return filled.setTo(0, ~valid);
}

} // namespace

cv::Mat1b PatchPair::valid() const {
    cv::Mat1b mask(before.size());
    for (int y = 0; y < mask.rows; ++y) {
        for (int x = 0; x < mask.cols; ++x) {
            mask(y, x) = std::isfinite(before(y, x) + after(y, x)) ? 255 : 0;
        }
    }
    return mask;
}

LightScale::LightScale(const Band& band)
    : black(std::min(0.0, band.summary().usefulRange().low)),
      unit(band.summary().mean > black ? band.summary().mean - black : 1) {}

PatchPair BandPair::read(cv::Rect area, int level) const {
    // A page stores no level that is smaller than a tile.
    if (level >= before->layout().levelCount()) {
        PatchPair patch = read({area.tl() * 2, area.size() * 2}, level - 1);
        cv::resize(patch.before, patch.before, area.size(), 0, 0, cv::INTER_AREA);
        cv::resize(patch.after, patch.after, area.size(), 0, 0, cv::INTER_AREA);
        return patch;
    }
    const LevelArea part{area, level, Reduction::Mean};
    return {LightScale(*before).of(floatsOf(*before, part)),
            LightScale(*after).of(
                warpedValues([this](const LevelArea& own) { return floatsOf(*after, own); }, *warp, part))};
}

ComparisonScale::ComparisonScale(cv::Rect pageRegion, double penWidth) : region(pageRegion) {
    constexpr double finestPen = 2.5;
    constexpr std::int64_t mostPixels = 40'000'000;
    while (penWidth / (2 << level) >= finestPen || pixelCount(atLevel(region, level).size()) > mostPixels) {
        ++level;
    }
    pen = std::max(finestPen, penWidth / (1 << level));
}

std::vector<cv::Rect> ComparisonScale::probeAreas() const {
    constexpr int side = 128;
    constexpr int mostAcross = 5;
    const cv::Rect whole = atLevel(region, level);
    const int columns = std::clamp((whole.width + side / 2) / side, 1, mostAcross);
    const int rows = std::clamp((whole.height + side / 2) / side, 1, mostAcross);
    std::vector<cv::Rect> areas;
    for (int cell = 0; cell < rows * columns; ++cell) {
        const cv::Point middle(whole.width * (2 * (cell % columns) + 1) / (2 * columns),
                               whole.height * (2 * (cell / columns) + 1) / (2 * rows));
        areas.push_back(withMargin({whole.tl() + middle, cv::Size()}, side / 2) & whole);
    }
    return areas;
}

double relativeBlurOf(std::span<const PatchPair> probes) {
    std::vector<PatchPair> details;
    for (const PatchPair& probe : probes) {
        const cv::Mat1b valid = probe.valid();
        details.push_back({detailOf(probe.before, valid), detailOf(probe.after, valid)});
    }
    const auto correlationWith = [&](double blur) {
        double product = 0;
        double ofBefore = 1e-12;
        double ofAfter = 1e-12;
        for (const PatchPair& detail : details) {
            // The base keeps the grain from deciding.
            const auto [before, after] = blurredAlike(detail, blur, 0.8);
            product += before.dot(after);
            ofBefore += before.dot(before);
            ofAfter += after.dot(after);
        }
        return product / std::sqrt(ofBefore * ofAfter);
    };
    double best = 0;
    double highest = correlationWith(0);
    for (const double sign : {1, -1}) {
        for (const double blur : {0.4, 0.55, 0.7, 0.9, 1.1, 1.4, 1.8, 2.3, 3.0}) {
            const double correlation = correlationWith(sign * blur);
            if (correlation <= highest) {
                break;
            }
            highest = correlation;
            best = sign * blur;
        }
    }
    return best;
}

PatchPair blurredAlike(const PatchPair& patch, double relativeBlur, double base) {
    return {blurredBy(patch.before, std::hypot(base, std::max(0.0, relativeBlur))),
            blurredBy(patch.after, std::hypot(base, std::min(0.0, relativeBlur)))};
}

int blurReach(double relativeBlur, double base) {
    return kernelReach(std::hypot(base, relativeBlur));
}

} // namespace npc
