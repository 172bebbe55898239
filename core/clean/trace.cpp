#include "core/clean/trace.hpp"

#include "core/clean/planes.hpp"
#include "core/raster/neighbourhood.hpp"

#include <opencv2/imgproc.hpp>

namespace npc {
namespace {

/// Distances are in pen widths.
struct TraceParameters {
    double rim = 0.15;      ///< The soft edge of writing, which is lightened only as much as its neighbours.
    double halo = 0.7;      ///< Within this of writing, a faint trace may be the writing's own glow.
    float outskirts = 7;    ///< Faint traces go up to so far from the removed class.
    double faintBlur = 0.4; ///< They are looked for in means over this reach.
    float faintFrom = 2.5F; ///< In grains of the paper.
    float faintTo = 5;
    double skirt = 0.3;
    double carryBlur = 0.45;   ///< How far the trace is carried in under the writing.
    float leastKept = 0.7F;    ///< A protected line keeps at least this share of its darkness.
    float asDarkAsInk = 0.95F; ///< One that is this dark is treated as the ink is.
    float outlineFrom = 1.6F;  ///< In units of the paper's finest grain.
    float outlineTo = 2.5F;
    float leastLoss = 0.003F; ///< Writing is not altered for less.
    float mostLoss = 0.9F;
};
constexpr TraceParameters tracing;

cv::Mat1f productOf(const cv::Mat1f& first, const cv::Mat1f& second) {
    return cv::Mat(first.mul(second));
}

/// Normalised convolution. With less weight than `least` around it, a pixel tends to 0.
class WeightedBlur {
public:
    WeightedBlur(const cv::Mat1f& weights, double deviation, float least)
        : weights_(weights), deviation_(deviation) {
        const cv::Mat1f sums = gaussian(weights, deviation);
        scale_ = computedImage(sums.size(), [sum = sums[0], least](int at) { return 1 / (sum[at] + least); });
    }

    cv::Mat1f operator()(const cv::Mat1f& plane) const {
        return productOf(gaussian(productOf(plane, weights_), deviation_), scale_);
    }

private:
    cv::Mat1f weights_;
    double deviation_;
    cv::Mat1f scale_;
};

/// From 0 to 1: the removed class, and its faint outskirts that a segmentation leaves to the parchment.
cv::Mat1f extentOf(const Patch& patch, const Darkness& darkness, const Protection& protection,
                   const cv::Mat1f& free, const PageModel& model) {
    const int reach = model.pixels(tracing.faintBlur);
    const cv::Mat1f sums = boxMean(productOf(darkness.mean, free), reach);
    const cv::Mat1f counts = boxMean(free, reach);
    const cv::Mat1f distances = roughDistanceFrom(protection.removed);
    cv::Mat1f extent = computedImage(
        free.size(), [sum = sums[0], count = counts[0], distance = distances[0], grain = model.grain,
                      far = tracing.outskirts * static_cast<float>(model.pen)](int at) {
            return ramp(sum[at] / (count[at] + 1e-3F) / grain, tracing.faintFrom, tracing.faintTo) *
                   ramp(distance[at], far, 0.7F * far);
        });
    // A lasso round a margin takes in much bare paper, which keeps its texture.
    const cv::Mat1b marked(protection.removed & ((patch.retouches == 0) | (extent > 0.5)));
    extent.setTo(1, grown(marked, 1));

    const int halo = model.pixels(tracing.halo);
    const cv::Mat1b inHalo((protection.distance <= halo) & ~marked);
    cv::Mat1f beyond = extent.clone().setTo(0, inHalo);
    cv::dilate(beyond, beyond, cv::Mat(), {-1, -1}, halo);
    cv::Mat(cv::min(extent, beyond)).copyTo(extent, inHalo);
    // A fill that ended where the trace is faintest would leave a ring.
    cv::dilate(extent, extent, cv::Mat(), {-1, -1}, model.pixels(tracing.skirt));
    return cv::Mat(cv::max(extent, boxMean(extent, 1)));
}

/// The most that a pixel may be lightened by. Ink keeps the usual darkness of ink, so opaque ink is not
/// altered.
cv::Mat1f allowanceOf(const Darkness& darkness, const Protection& protection, const PageModel& model) {
    return computedImage(darkness.mean.size(), [dark = darkness.mean[0], kept = protection.kept[0],
                                                isWriting = protection.writing[0],
                                                ink = model.inkDarkness + model.grain / 2](int at) {
        const float least = isWriting[at] != 0 ? ink
                            : dark[at] >= ink * tracing.asDarkAsInk
                                ? ink * kept[at]
                                : std::min(ink, tracing.leastKept * dark[at]) * kept[at];
        return std::max(0.0F, 1 - (1 - dark[at]) / std::max(0.01F, 1 - least));
    });
}

cv::Mat1f outlineOf(const Darkness& darkness, const cv::Mat1f& smooth, const PageModel& model) {
    const cv::Mat1f detail = boxMean(computedImage(smooth.size(),
                                                   [dark = darkness.mean[0], mean = smooth[0]](int at) {
                                                       return std::abs(dark[at] - mean[at]) /
                                                              std::max(1 - tracing.mostLoss, 1 - mean[at]);
                                                   }),
                                     1);
    cv::Mat1f outline = computedImage(smooth.size(), [size = detail[0], unit = 1 / model.fineGrain](int at) {
        return ramp(size[at] * unit, tracing.outlineFrom, tracing.outlineTo);
    });
    cv::dilate(outline, outline, cv::Mat());
    return outline;
}

} // namespace

Trace traceOf(const Patch& patch, const Darkness& darkness, const Protection& protection,
              const PageModel& model) {
    const cv::Size size = patch.ids.size();
    const cv::Mat1b goes(patch.retouches == model.cleaning.removed);
    cv::Mat1f free(1 - protection.kept);
    free.setTo(0, grown(protection.writing, model.pixels(tracing.rim)) & ~goes);
    const cv::Mat1f extent = extentOf(patch, darkness, protection, free, model);
    const WeightedBlur smoothed(free, fineGrainBlur(model), 1e-3F);
    const WeightedBlur carried(free, tracing.carryBlur * model.pen, 0.02F);

    Trace trace{{}, productOf(extent, free), {}};
    ChannelImages under;
    cv::Mat1f meanSmooth = cv::Mat1f::zeros(size);
    cv::Mat1f meanUnder = cv::Mat1f::zeros(size);
    const double weight = 1.0 / static_cast<double>(darkness.loss.size());
    for (const cv::Mat1f& loss : darkness.loss) {
        const cv::Mat1f smooth = smoothed(loss);
        under.push_back(carried(trace.loss.emplace_back(productOf(smooth, extent))));
        cv::scaleAdd(smooth, weight, meanSmooth, meanSmooth);
        cv::scaleAdd(under.back(), weight, meanUnder, meanUnder);
    }
    trace.outline = outlineOf(darkness, meanSmooth, model);

    cv::Mat1f allowance = allowanceOf(darkness, protection, model);
    allowance.setTo(0, ((patch.retouches != 0) & ~goes) | (patch.ids == noClass));
    const cv::Mat1f underShare =
        computedImage(size, [most = allowance[0], mean = meanUnder[0], isFree = free[0]](int at) {
            return mean[at] < tracing.leastLoss ? 0 : (1 - isFree[at]) * std::min(1.0F, most[at] / mean[at]);
        });
    for (std::size_t channel = 0; channel < under.size(); ++channel) {
        trace.loss[channel] = computedImage(size, [own = trace.loss[channel][0], below = under[channel][0],
                                                   isFree = free[0], share = underShare[0]](int at) {
            return std::min(tracing.mostLoss, isFree[at] * own[at] + share[at] * std::max(0.0F, below[at]));
        });
    }
    return trace;
}

} // namespace npc
