#include "core/corrections/sharpness.hpp"

#include "core/bands/computed_band.hpp"
#include "core/raster/neighbourhood.hpp"

#include <opencv2/imgproc.hpp>

namespace npc {
namespace {

cv::Mat1f squaredGradientOf(const cv::Mat& values, double blur) {
    cv::Mat smooth;
    cv::Mat across;
    cv::Mat down;
    cv::GaussianBlur(values, smooth, {}, blur);
    cv::Sobel(smooth, across, CV_32F, 1, 0);
    cv::Sobel(smooth, down, CV_32F, 0, 1);
    return cv::Mat(across.mul(across) + down.mul(down));
}

double sharpnessIn(const Band& band, cv::Rect region) {
    constexpr int windowsAcross = 3;
    constexpr int side = 128;
    const ValueRange range = band.summary().usefulRange();
    double fine = 0;
    double coarse = 1e-12;
    double noise = 1e-12;
    for (int window = 0; window < windowsAcross * windowsAcross; ++window) {
        const cv::Point middle(region.width * (window % windowsAcross + 1) / (windowsAcross + 1),
                               region.height * (window / windowsAcross + 1) / (windowsAcross + 1));
        cv::Mat values = floatsOf(band, {withMargin({region.tl() + middle, cv::Size()}, side / 2) & region});
        cv::patchNaNs(values, band.summary().mean);
        values =
            (cv::min(cv::max(values, range.low), range.high) - range.low) / std::max(range.width(), 1e-30);
        const cv::Mat1f gradient = squaredGradientOf(values, 1.2);
        fine += cv::mean(gradient)[0];
        coarse += cv::mean(squaredGradientOf(values, 3))[0];
        // Noise alone has a mean of 3.5 times its lower quartile.
        noise += 3.5 * quantileOf(gradient, cv::Mat1b(gradient.size(), 255), 0.25).value_or(0);
    }
    const double edges = std::max(0.0, fine - noise);
    // A further blur takes much from a sharp edge, and little from a soft one.
    return std::sqrt(edges / coarse) * edges / (edges + noise);
}

} // namespace

std::vector<double> sharpnessOfBands(const Page& page, const std::vector<int>& indices,
                                     const std::optional<cv::Rect>& region) {
    const std::vector<BandPtr> bands = page.bandsAt(indices);
    std::vector<double> figures(bands.size());
    parallelFor(static_cast<int>(bands.size()), [&](int i) {
        figures[i] = sharpnessIn(*bands[i], region.value_or(cv::Rect({}, bands[i]->size())));
    });
    return figures;
}

int sharpestOf(const Page& page, const std::vector<int>& indices, const std::optional<cv::Rect>& region) {
    const std::vector<double> figures = sharpnessOfBands(page, indices, region);
    return indices[std::ranges::max_element(figures) - figures.begin()];
}

} // namespace npc
