#include "core/clean/page_model.hpp"

#include "core/clean/darkness.hpp"
#include "core/clean/planes.hpp"
#include "core/raster/neighbourhood.hpp"

namespace npc {
namespace {

struct ModelParameters {
    float leastGrain = 0.002F;
    double grainReach = 3;           ///< In pen widths.
    std::size_t fewestExamples = 50; ///< Of the pixels that are sampled.
    double sharpQuantile = 0.9;      ///< Of the removed class.
    double darkQuantile = 0.98;
    double inkSharpQuantile = 0.75;
    /// Where the removed class is not seen, or is very smooth, it may still be this sharp beside the ink.
    float leastSharpShare = 0.3F;
    double paintedColours = 0.9; ///< The share of the examples that the range of colours takes in.
    double foundColours = 0.5;   ///< Pixels that are only classed so may well be of another ink.
    float leastColourSpread = 0.006F;
};
constexpr ModelParameters modelParameters;

using Values = std::vector<float>;

float quantileOfValues(Values values, double share, float otherwise) {
    if (values.size() < modelParameters.fewestExamples) {
        return otherwise;
    }
    const auto nth = values.begin() + cvRound(share * static_cast<double>(values.size() - 1));
    std::ranges::nth_element(values, nth);
    return *nth;
}

/// Every third of the masked pixels of the images that `imageOf` gives for the probes.
template <typename Value>
std::vector<Value> sampled(const std::vector<cv::Mat_<Value>>& images, const std::vector<cv::Mat1b>& masks) {
    std::vector<Value> values;
    for (std::size_t probe = 0; probe < images.size(); ++probe) {
        const std::uint8_t* mask = masks[probe][0];
        for (std::size_t at = 0; at < masks[probe].total(); at += 3) {
            if (mask[at] != 0) {
                values.push_back(images[probe][0][at]);
            }
        }
    }
    return values;
}

/// What `make` gives for each index of the probes.
auto forProbes(std::span<const Probe> probes, const auto& make) {
    std::vector<decltype(make(0))> made(probes.size());
    parallelFor(static_cast<int>(probes.size()), [&](int index) { made[index] = make(index); });
    return made;
}

cv::Scalar meanLightOf(std::span<const Probe> probes, ClassId id) {
    cv::Scalar sums;
    double count = 0;
    for (const auto& [patch, painted] : probes) {
        const cv::Mat mask = patch.ids == id;
        const int pixels = cv::countNonZero(mask);
        for (int channel = 0; channel < std::ssize(patch.light); ++channel) {
            sums[channel] += cv::mean(patch.light[channel], mask)[0] * pixels;
        }
        count += pixels;
    }
    return sums / std::max(1.0, count);
}

/// From each pixel's difference from the bare paper close by, which broad faint traces do not add to.
float grainIn(std::span<const Probe> probes, const PageModel& model) {
    constexpr float deviationsInMedian = 1.4826F;
    const auto bare = forProbes(probes, [&](int i) { return barePaperOf(probes[i].patch, model); });
    const auto differences = forProbes(probes, [&](int i) {
        const cv::Mat1f& light = probes[i].patch.light[probes[i].patch.light.size() / 2];
        const cv::Mat1f weights = weightsOf(bare[i]);
        const int reach = model.pixels(modelParameters.grainReach);
        const cv::Mat1f around(boxMean(cv::Mat(light.mul(weights)), reach) /
                               cv::max(boxMean(weights, reach), 1e-3));
        return cv::Mat1f(cv::abs(light - around) / cv::max(around, 1));
    });
    return std::max(modelParameters.leastGrain,
                    deviationsInMedian * quantileOfValues(sampled(differences, bare), 0.5, 0));
}

float meanLoss(const cv::Vec3f& loss) {
    return (loss[0] + loss[1] + loss[2]) / 3;
}

ColourRange colourRangeOf(std::vector<cv::Vec3f> losses, double share, const PageModel& model) {
    // The colour of a faint pixel is mostly noise.
    std::erase_if(losses, [&](const cv::Vec3f& loss) { return meanLoss(loss) < model.removedDarkness / 2; });
    if (losses.size() < modelParameters.fewestExamples) {
        return {};
    }
    cv::Mat1f colours(static_cast<int>(losses.size()), 3);
    for (int row = 0; const cv::Vec3f& loss : losses) {
        colours.at<cv::Vec3f>(row++, 0) = loss / meanLoss(loss);
    }
    ColourRange range;
    for (int channel = 0; channel < 3; ++channel) {
        range.middle[channel] = quantileOfValues(colours.col(channel).clone(), 0.5, 1);
    }
    range.axis = cv::PCA(colours, cv::noArray(), cv::PCA::DATA_AS_ROW, 1).eigenvectors.row(0);
    Values values(losses.size());
    std::ranges::transform(losses, values.begin(), [&](const cv::Vec3f& loss) {
        return range.axis.dot(loss / meanLoss(loss) - range.middle);
    });
    // The spread is measured from the middle, since the line itself is fitted to the noise too.
    Values distances(losses.size());
    std::ranges::transform(losses, distances.begin(),
                           [&](const cv::Vec3f& loss) { return range.distanceOf(loss); });
    range.spread = std::max(modelParameters.leastColourSpread, quantileOfValues(distances, 0.4, 0));
    range.low = quantileOfValues(values, (1 - share) / 2, 0);
    range.high = quantileOfValues(values, (1 + share) / 2, 0);
    return range;
}

} // namespace

float ColourRange::distanceOf(const cv::Vec3f& loss) const {
    const float mean = std::max(0.0F, meanLoss(loss));
    const cv::Vec3f off = loss - mean * middle;
    const cv::Vec3f rest = off - std::clamp(off.dot(axis), low * mean, high * mean) * axis;
    return std::sqrt(rest.dot(rest));
}

bool removesLightMarks(std::span<const Probe> probes, const Cleaning& cleaning) {
    return cv::sum(meanLightOf(probes, cleaning.removed))[0] >
           cv::sum(meanLightOf(probes, cleaning.parchment))[0];
}

PageModel learnPageModel(std::span<const Probe> probes, const Cleaning& cleaning, double pen) {
    PageModel model;
    model.cleaning = cleaning;
    model.pen = pen;
    model.paper = meanLightOf(probes, cleaning.parchment);
    model.grain = grainIn(probes, model);

    const auto darkness = forProbes(probes, [&](int i) { return darknessOf(probes[i].patch, model); });
    const auto smooth = forProbes(probes, [&](int i) { return darkness[i].smooth; });
    const auto ink = forProbes(probes, [&](int i) {
        const cv::Mat1b& ids = probes[i].patch.ids;
        return cv::Mat1b((ids != cleaning.removed) & (ids != cleaning.parchment) & (ids != noClass));
    });
    // Beside the ink, the removed class is often the ink's own edge or its paler lines.
    const auto alone = forProbes(probes, [&](int i) {
        return cv::Mat1b((probes[i].patch.ids == cleaning.removed) & (roughDistanceFrom(ink[i]) > pen));
    });
    model.fineGrain = std::max(
        modelParameters.leastGrain / 2,
        quantileOfValues(
            sampled(forProbes(probes,
                              [&](int i) {
                                  const cv::Mat1f& mean = darkness[i].mean;
                                  return boxMean(
                                      cv::Mat(cv::abs(mean - gaussian(mean, fineGrainBlur(model)))), 1);
                              }),
                    forProbes(probes, [&](int i) { return barePaperOf(probes[i].patch, model); })),
            0.5, 0));

    model.inkDarkness =
        quantileOfValues(sampled(forProbes(probes, [&](int i) { return darkness[i].mean; }), ink), 0.5, 1);
    const Values removed = sampled(smooth, alone);
    model.removedDarkness = std::max(model.grain, quantileOfValues(removed, 0.5, model.inkDarkness / 3));
    model.darkestRemoved = std::max(
        model.removedDarkness, quantileOfValues(removed, modelParameters.darkQuantile, model.inkDarkness));

    const auto sharpness = forProbes(probes, [&](int i) { return sharpnessOf(darkness[i], model); });
    model.inkSharpness = quantileOfValues(sampled(sharpness, ink), modelParameters.inkSharpQuantile, 0);
    model.sharpestRemoved =
        std::max({quantileOfValues(sampled(sharpness, alone), modelParameters.sharpQuantile, 0),
                  modelParameters.leastSharpShare * model.inkSharpness, modelParameters.leastGrain});

    if (probes.front().patch.light.size() == 3) {
        const auto colours = forProbes(probes, [&](int i) { return lossColoursOf(darkness[i], model); });
        const auto painted = sampled(colours, forProbes(probes, [&](int i) {
                                         return cv::Mat1b(alone[i] & (probes[i].painted == cleaning.removed));
                                     }));
        model.removedColours = colourRangeOf(painted, modelParameters.paintedColours, model);
        if (std::isinf(model.removedColours.spread)) {
            model.removedColours =
                colourRangeOf(sampled(colours, alone), modelParameters.foundColours, model);
        }
    }
    return model;
}

} // namespace npc
