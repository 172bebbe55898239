#include "core/change/photometry.hpp"

#include "core/bands/median_filter.hpp"
#include "core/raster/neighbourhood.hpp"

#include <opencv2/imgproc.hpp>

namespace npc {
namespace {

struct PhotometryParameters {
    double baseBlur = 0.3;     ///< In pen widths.
    double cellsAcross = 96;   ///< The gain is fitted on a grid of about so many cells.
    double smallestCell = 1.5; ///< In pen widths.
    int medianReach = 8;       ///< In cells. A change that fills half of such a window passes for lighting.
    float darkestCell = 0.2F;  ///< Of the lightest. The gain cannot be measured on a black backdrop.
    float closeEnough = 0.04F; ///< A share of the light.
    double followingBlur = 3;  ///< In cells.
    int toneSteps = 12;
    std::size_t fewestPerStep = 40;
    /// A camera's settings change the contrast of the marks by no more than this factor.
    float mostContrastChange = 1.8F;
};
constexpr PhotometryParameters photometry;

float medianOfValues(std::vector<float> values) {
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::ranges::nth_element(values, middle);
    return *middle;
}

/// A cubic surface through the valid values, by iteratively reweighted least squares.
cv::Mat1f cubicSurfaceThrough(const cv::Mat1f& values, const cv::Mat1b& valid) {
    using Terms = cv::Vec<double, 10>;
    const auto termsAt = [&](cv::Point cell) {
        const double x = 2.0 * cell.x / values.cols - 1;
        const double y = 2.0 * cell.y / values.rows - 1;
        return Terms(1, x, y, x * x, x * y, y * y, x * x * x, x * x * y, x * y * y, y * y * y);
    };
    const std::vector<cv::Point> cells = pixelsIn(valid);
    Terms weights;
    weights[0] = quantileOf(values, valid, 0.5).value_or(0);
    for (const double tolerance : {0.2, 0.1, 0.05, 0.03}) {
        // The ridge keeps the surface flat where there are no values.
        cv::Matx<double, 10, 10> normal = cv::Matx<double, 10, 10>::eye() * 0.01;
        normal(0, 0) = 1e-9;
        Terms sums;
        for (const cv::Point cell : cells) {
            const Terms terms = termsAt(cell);
            const double trust = 1 / (1 + std::pow((values(cell) - weights.dot(terms)) / tolerance, 2));
            normal += trust * terms * terms.t();
            sums += trust * values(cell) * terms;
        }
        weights = normal.solve(sums, cv::DECOMP_SVD);
    }
    const double least = quantileOf(values, valid, 0.01).value_or(0) - 0.1;
    const double most = quantileOf(values, valid, 0.99).value_or(0) + 0.1;
    cv::Mat1f surface(values.size());
    for (int at = 0; at < values.size().area(); ++at) {
        surface(at) = static_cast<float>(
            std::clamp(weights.dot(termsAt({at % values.cols, at / values.cols})), least, most));
    }
    return surface;
}

/// The valid pixels of the patches, as before and after.
std::vector<cv::Point2f> valuePairsOf(const std::vector<PatchPair>& patches) {
    std::vector<cv::Point2f> pairs;
    for (const PatchPair& patch : patches) {
        for (const cv::Point pixel : pixelsIn(patch.valid())) {
            if ((pixel.x + pixel.y) % 2 == 0) {
                pairs.emplace_back(patch.before(pixel), patch.after(pixel));
            }
        }
    }
    return pairs;
}

} // namespace

Photometry::Photometry(BandPair pair, const ComparisonScale& scale)
    : pair_(std::move(pair)), scale_(scale), baseBlur_(std::max(0.8, photometry.baseBlur * scale.pen)) {
    const double cell =
        std::max(photometry.smallestCell * scale.pen * (1 << scale.level),
                 std::sqrt(static_cast<double>(pixelCount(scale.region.size()))) / photometry.cellsAcross);
    const int level = std::max(0, cvFloor(std::log2(cell / 2)));
    const cv::Rect area = atLevel(scale.region, level);
    gainArea_ = cv::Rect(area.tl() * (1 << level), area.size() * (1 << level));
    PatchPair cells = pair_.read(area, level);
    const cv::Size grid(cvCeil(gainArea_.width / cell), cvCeil(gainArea_.height / cell));
    cv::resize(cells.before, cells.before, grid, 0, 0, cv::INTER_AREA);
    cv::resize(cells.after, cells.after, grid, 0, 0, cv::INTER_AREA);

    const std::vector<cv::Rect> areas = scale.probeAreas();
    std::vector<PatchPair> probes(areas.size());
    std::ranges::transform(areas, probes.begin(), [&](cv::Rect one) { return pair_.read(one, scale.level); });
    blur_ = relativeBlurOf(probes);
    std::ranges::for_each(probes, [&](PatchPair& probe) { probe = blurredAlike(probe, blur_, baseBlur_); });
    // Each of the two fits needs the other.
    for (int round = 0; round < 2; ++round) {
        fitGain(cells);
        fitToneCurve(probes, areas);
    }
}

void Photometry::fitGain(const PatchPair& cells) {
    const cv::Mat1f expected = toned(cells.before);
    cv::Mat1b valid = cells.valid();
    valid &= (expected > photometry.darkestCell * quantileOf(expected, valid, 0.99).value_or(0)) &
             (expected > 0) & (cells.after > 0);
    cv::Mat1f logarithms(cv::Mat(cells.after / expected));
    cv::log(logarithms.setTo(1, ~valid), logarithms);
    const cv::Mat1f surface = cubicSurfaceThrough(logarithms, valid);
    // A median follows what the surface cannot, such as a soft shadow, and passes over a spot.
    cv::Mat1f fitted =
        medianFiltered(cv::Mat(logarithms - surface).setTo(NAN, ~valid), photometry.medianReach, 0);
    cv::GaussianBlur(fitted, fitted, {}, 1.5);
    fitted += surface;
    // A median lags behind the light at the page's edge. The cells that are close to it pull it along.
    for (int round = 0; round < 4; ++round) {
        cv::Mat1f rest(cv::Mat(logarithms - fitted));
        cv::Mat1f weights(cv::Mat((valid & (cv::abs(rest) < photometry.closeEnough)) / 255));
        cv::GaussianBlur(rest.mul(weights), rest, {}, photometry.followingBlur);
        cv::GaussianBlur(weights, weights, {}, photometry.followingBlur);
        fitted += cv::Mat(rest / (weights + 0.05));
    }
    cv::exp(fitted, gain_);
}

void Photometry::fitToneCurve(const std::vector<PatchPair>& probes, const std::vector<cv::Rect>& areas) {
    std::vector<PatchPair> evened;
    evened.reserve(probes.size());
    for (std::size_t i = 0; i < probes.size(); ++i) {
        evened.push_back({probes[i].before, cv::Mat(probes[i].after / gainOver(areas[i], scale_.level))});
    }
    std::vector<cv::Point2f> pairs = valuePairsOf(evened);
    if (pairs.size() < photometry.fewestPerStep) {
        return;
    }
    std::ranges::sort(pairs, {}, &cv::Point2f::x);
    const float darkest = pairs[pairs.size() / 1000].x;
    const float lightest = pairs[pairs.size() - 1 - pairs.size() / 1000].x;
    const auto firstFrom = [&](float light) {
        return std::ranges::lower_bound(pairs, light, {}, &cv::Point2f::x);
    };
    const auto leaf = firstFrom(photometry.darkestCell * lightest);
    ground_ = std::max(1e-6F, (leaf == pairs.end() ? pairs.back() : leaf[(pairs.end() - leaf) / 2]).x);

    curve_.clear();
    for (int step = 0; step < photometry.toneSteps; ++step) {
        const auto edge = [&](int at) {
            return firstFrom(std::lerp(darkest, lightest,
                                       static_cast<float>(at) / static_cast<float>(photometry.toneSteps)));
        };
        if (const std::span some(edge(step), edge(step + 1)); some.size() >= photometry.fewestPerStep) {
            std::vector<float> changes(some.size());
            std::ranges::transform(some, changes.begin(), [](cv::Point2f one) { return one.y - one.x; });
            curve_.emplace_back(some[some.size() / 2].x, some[some.size() / 2].x + medianOfValues(changes));
        }
    }
    if (curve_.size() < 2) {
        curve_ = {{0, 0}, {1, 1}};
    }
    // The exposure belongs to the gain.
    const float exposure = std::max(1e-3F, toned(cv::Mat1f(1, 1, ground_))(0) / ground_);
    gain_ *= exposure;
    for (cv::Point2f& point : curve_) {
        const auto [least, most] = std::minmax({(point.x - ground_) / photometry.mostContrastChange,
                                                (point.x - ground_) * photometry.mostContrastChange});
        point.y = ground_ + std::clamp(point.y / exposure - ground_, least, most);
    }

    std::vector<float> misses(pairs.size());
    const cv::Mat1f expected = toned(cv::Mat(pairs).reshape(1).col(0).clone());
    for (int i = 0; i < expected.rows; ++i) {
        misses[i] = std::abs(pairs[i].y / exposure - expected(i));
    }
    // A black backdrop has less noise than the leaf.
    misses.erase(misses.begin(), misses.begin() + std::min(leaf - pairs.begin(), std::ssize(misses) - 1));
    constexpr float deviationsInMedian = 1.4826F;
    noise_ = deviationsInMedian * medianOfValues(misses);
}

cv::Mat1f Photometry::toned(const cv::Mat1f& before) const {
    cv::Mat1f values = before.clone();
    for (float& value : std::span(values[0], values.total())) {
        const auto next = std::clamp(std::ranges::lower_bound(curve_, value, {}, &cv::Point2f::x),
                                     curve_.begin() + 1, curve_.end() - 1);
        const float inside = std::clamp(value, next[-1].x, next->x);
        value += std::lerp(next[-1].y, next->y, (inside - next[-1].x) / (next->x - next[-1].x)) - inside;
    }
    return values;
}

double Photometry::markContrast() const {
    // A page without marks has no tone that is this far from the ground.
    constexpr float leastContrast = 0.15F;
    const float mark = std::lerp(ground_, curve_.front().x, 0.7F);
    return ground_ - mark < leastContrast * ground_ || curve_.size() < 3
               ? 1
               : (ground_ - toned(cv::Mat1f(1, 1, mark))(0)) / (ground_ - mark);
}

cv::Mat1f Photometry::gainOver(cv::Rect area, int level) const {
    const double across = (1 << level) * gain_.cols / gainArea_.width;
    const double down = (1 << level) * gain_.rows / gainArea_.height;
    const cv::Point2d origin = cv::Point2d(area.tl()) + cv::Point2d(0.5, 0.5) - gainArea_.tl() / (1 << level);
    cv::Mat1f gain;
    cv::warpAffine(gain_, gain,
                   cv::Matx23d(across, 0, origin.x * across - 0.5, 0, down, origin.y * down - 0.5),
                   area.size(), cv::INTER_LINEAR | cv::WARP_INVERSE_MAP, cv::BORDER_REPLICATE);
    return gain;
}

PatchPair Photometry::matched(cv::Rect area) const {
    const PatchPair patch = blurredAlike(pair_.read(area, scale_.level), blur_, baseBlur_);
    return {toned(patch.before), cv::Mat(patch.after / gainOver(area, scale_.level))};
}

} // namespace npc
