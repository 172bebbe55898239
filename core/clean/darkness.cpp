#include "core/clean/darkness.hpp"

#include "core/clean/planes.hpp"
#include "core/raster/neighbourhood.hpp"

#include <opencv2/imgproc.hpp>

namespace npc {
namespace {

/// Distances are in pen widths.
struct DarknessParameters {
    double softEdge = 0.4;
    double wideReach = 8; ///< The paper's shade is taken from this far where there is none nearer.
    double nearReach = 2;
    float traceGrains = 2;   ///< Darker parchment than so many grains holds a trace of a mark.
    double traceSkirt = 0.5; ///< So far around such a trace, the paper is still a little dark.
    double lineBlur = 0.25;  ///< Standard deviations.
    double colourBlur = 0.33;
    double grainBlur = 0.125;
    float sharpnessFloor = 2; ///< Times the removed class's darkness. It keeps grain from counting as sharp.
};
constexpr DarknessParameters darknessParameters;

/// The paper's shade is smooth, so it is worked out on every fourth pixel.
constexpr int shadeStep = 4;

cv::Mat1f shrunk(const cv::Mat1f& plane) {
    cv::Mat1f padded;
    cv::copyMakeBorder(plane, padded, 0, -plane.rows & (shadeStep - 1), 0, -plane.cols & (shadeStep - 1),
                       cv::BORDER_CONSTANT);
    cv::Mat1f small;
    cv::resize(padded, small, padded.size() / shadeStep, 0, 0, cv::INTER_AREA);
    return small;
}

/// Normalised convolution. The nearer paper overrules the wider by how much of it there is.
cv::Mat1f shadeOf(const cv::Mat1f& plane, const cv::Mat1f& weights, const cv::Mat1f& smallWeights,
                  double usual, std::initializer_list<double> reaches, const PageModel& model) {
    const cv::Mat1f values = shrunk(cv::Mat(plane.mul(weights)));
    cv::Mat1f shade(values.size(), static_cast<float>(usual));
    for (const double pens : reaches) {
        const int reach = model.pixels(pens / shadeStep);
        const double trust = 2.0 * reach / shadeStep;
        cv::divide(sumsWithin(values, reach) + trust * shade, sumsWithin(smallWeights, reach) + trust, shade);
    }
    cv::Mat1f large;
    cv::resize(cv::max(shade, 1), large, shade.size() * shadeStep);
    return large({{}, plane.size()}).clone();
}

cv::Mat1f lossOf(const cv::Mat1f& light, const cv::Mat1f& paper) {
    return computedImage(light.size(),
                         [lit = light[0], bare = paper[0]](int at) { return 1 - lit[at] / bare[at]; });
}

cv::Mat1f meanOf(const ChannelImages& planes) {
    if (planes.size() == 1) {
        return planes[0];
    }
    return computedImage(planes[0].size(), [a = planes[0][0], b = planes[1][0], c = planes[2][0]](int at) {
        return (a[at] + b[at] + c[at]) * (1.0F / 3);
    });
}

/// Faint traces darken the shade by which they are found, so a second look finds more.
cv::Mat1b withoutTraces(const cv::Mat1b& bare, const Patch& patch, const PageModel& model) {
    const cv::Mat1f tone = meanOf(patch.light);
    const cv::Mat1f blurredTone = boxMean(tone, 1);
    const double usual = cv::sum(model.paper)[0] / static_cast<double>(patch.light.size());
    cv::Mat1b pure = bare;
    for (int look = 0; look < 2; ++look) {
        const cv::Mat1f weights = weightsOf(pure);
        const cv::Mat1f loss = lossOf(blurredTone, shadeOf(tone, weights, shrunk(weights), usual,
                                                           {darknessParameters.wideReach}, model));
        pure = cv::Mat(bare & ~grown(loss > darknessParameters.traceGrains * model.grain,
                                     look == 0 ? 1 : model.pixels(darknessParameters.traceSkirt)));
    }
    return pure;
}

} // namespace

cv::Mat1b barePaperOf(const Patch& patch, const PageModel& model) {
    return cv::Mat(~grown(patch.ids != model.cleaning.parchment, model.pixels(darknessParameters.softEdge)));
}

Darkness darknessOf(const Patch& patch, const PageModel& model) {
    const cv::Mat1f weights = weightsOf(withoutTraces(barePaperOf(patch, model), patch, model));
    const cv::Mat1f smallWeights = shrunk(weights);
    Darkness darkness;
    for (int channel = 0; const cv::Mat1f& light : patch.light) {
        darkness.paper.push_back(shadeOf(light, weights, smallWeights, model.paper[channel++],
                                         {darknessParameters.wideReach, darknessParameters.nearReach},
                                         model));
        darkness.loss.push_back(lossOf(light, darkness.paper.back()));
    }
    darkness.mean = meanOf(darkness.loss);
    darkness.smooth = gaussian(darkness.mean, std::max(0.8, darknessParameters.lineBlur * model.pen));
    return darkness;
}

cv::Mat1f sharpnessOf(const Darkness& darkness, const PageModel& model) {
    const float floor = darknessParameters.sharpnessFloor * model.removedDarkness;
    cv::Mat1f padded;
    cv::copyMakeBorder(darkness.smooth, padded, 1, 1, 1, 1, cv::BORDER_REFLECT_101);
    const cv::Size size = darkness.smooth.size();
    cv::Mat1f gaps(size);
    cv::Mat1f sums(size);
    // The larger eigenvalue of the negated Hessian.
    for (int y = 0; y < size.height; ++y) {
        const float* above = padded[y] + 1;
        const float* row = padded[y + 1] + 1;
        const float* below = padded[y + 2] + 1;
        float* __restrict gap = gaps[y];
        float* __restrict sum = sums[y];
        for (int x = 0; x < size.width; ++x) {
            const float across = row[x - 1] + row[x + 1] - 2 * row[x];
            const float down = above[x] + below[x] - 2 * row[x];
            const float twist = (above[x - 1] + below[x + 1] - above[x + 1] - below[x - 1]) / 4;
            gap[x] = (across - down) * (across - down) / 4 + twist * twist;
            sum[x] = (across + down) / 2;
        }
    }
    cv::sqrt(gaps, gaps);
    return computedImage(size, [gap = gaps[0], sum = sums[0], dark = darkness.smooth[0], floor](int at) {
        return (gap[at] - sum[at]) / (floor + std::max(0.0F, dark[at]));
    });
}

cv::Mat1f coverOf(const cv::Mat1b& marks, const Darkness& darkness, const PageModel& model, double reach) {
    return boxMean(cv::Mat(darkness.smooth.mul(weightsOf(marks), 1 / model.removedDarkness)),
                   model.pixels(reach));
}

double fineGrainBlur(const PageModel& model) {
    return std::max(0.7, darknessParameters.grainBlur * model.pen);
}

cv::Mat3f lossColoursOf(const Darkness& darkness, const PageModel& model) {
    ChannelImages smooth;
    for (const cv::Mat1f& loss : darkness.loss) {
        smooth.push_back(gaussian(loss, std::max(1.0, darknessParameters.colourBlur * model.pen)));
    }
    cv::Mat colours;
    cv::merge(smooth, colours);
    return colours;
}

} // namespace npc
