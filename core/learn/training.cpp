#include "core/learn/training.hpp"

#include "core/learn/directions.hpp"
#include "core/learn/features.hpp"
#include "core/learn/lessons.hpp"

#include <opencv2/core.hpp>

#include <algorithm>

namespace npc {
namespace {

/// The features are made for lines of up to about ten pixels, so wider ones are looked at from farther off.
int levelFor(double penWidth, cv::Size region) {
    constexpr double widestAtAnyLevel = 10;
    constexpr int fewestPixelsAcross = 16;
    int level = 0;
    while (penWidth / (1 << level) > widestAtAnyLevel &&
           std::min(region.width, region.height) >> (level + 1) >= fewestPixelsAcross) {
        ++level;
    }
    return level;
}

cv::Mat1f probabilitiesOf(const Forest& forest, const cv::Mat1f& rows, int classCount, const Job& job) {
    constexpr int lot = 1000;
    cv::Mat1f probabilities(rows.rows, classCount);
    parallelFor((rows.rows + lot - 1) / lot, job.silent(), [&](int index) {
        for (int row = index * lot; row < std::min(rows.rows, (index + 1) * lot); ++row) {
            forest.predict(rows[row], {probabilities[row], static_cast<std::size_t>(classCount)});
        }
    });
    return probabilities;
}

/// Each class's share, and a little more, so that a class too rare to be met is not ruled out.
std::vector<float> classShares(std::span<const int> classIndices, int classCount) {
    std::vector<float> shares(classCount, 0.002F);
    for (const int index : classIndices) {
        shares[index] += 1 / static_cast<float>(classIndices.size());
    }
    return shares;
}

/// Ink is a far larger share of the strokes than of the page, so a forest sees it too readily. The root
/// corrects that halfway: strokes are no fair sample of their class, and the full ratio thins the writing.
std::vector<float> weightsForPage(const cv::Mat1f& onPage, const PageSample& page, const Examples& learnt) {
    std::vector<int> found;
    for (int row = 0; row < onPage.rows; ++row) {
        if (page.even[row]) {
            found.push_back(likeliestIn(onPage, row));
        }
    }
    std::vector<float> weights = classShares(found, onPage.cols);
    std::ranges::transform(weights, classShares(learnt.classIndices, onPage.cols), weights.begin(),
                           [](float share, float inExamples) { return std::sqrt(share / inExamples); });
    return weights;
}

void weigh(cv::Mat1f& probabilities, const std::vector<float>& weights) {
    for (int row = 0; row < probabilities.rows; ++row) {
        std::transform(weights.begin(), weights.end(), probabilities[row], probabilities[row],
                       std::multiplies());
    }
}

/// What the first forest makes of the page, except that writing must be a line. That gives way where the
/// forest is all but sure, so that a wide initial is not hollowed out.
std::vector<int> guessesOn(const PageSample& page, cv::Mat1f probabilities, const std::vector<float>& weights,
                           const cv::Mat1f& byValue) {
    for (int row = 0; row < probabilities.rows; ++row) {
        const int likeliest = likeliestIn(probabilities, row);
        const auto isFlat = [&](int index) { return (page.flat[row] >> index & 1) != 0; };
        constexpr float sure = 0.97F;
        if (probabilities(row, likeliest) >= sure) {
            continue;
        }
        for (int index = 0; index < probabilities.cols; ++index) {
            float& probability = probabilities(row, index);
            probability = isFlat(index) ? -1 : probability + (isFlat(likeliest) ? byValue(row, index) : 0);
        }
    }
    weigh(probabilities, weights);
    std::vector<int> guesses(probabilities.rows);
    std::ranges::generate(guesses, [&, row = 0]() mutable { return likeliestIn(probabilities, row++); });
    return guesses;
}

/// Each channel's own value, of every `stride`-th example.
Examples ownValuesOf(const Examples& examples, int channelCount, int stride) {
    Examples values{cv::Mat1f((examples.features.rows + stride - 1) / stride, channelCount), {}};
    for (int row = 0; row < values.features.rows; ++row) {
        values.classIndices.push_back(examples.classIndices[row * stride]);
        for (int channel = 0; channel < channelCount; ++channel) {
            values.features(row, channel) = examples.features(row * stride, Features::ownValueIn(channel));
        }
    }
    return values;
}

} // namespace

ForestRule learnForest(const BandStack& stack, const LabelMap& labels, const Method& method, const Job& job) {
    constexpr int firstGroups = 2;
    constexpr int finalGroups = 4;
    const StrokeSurvey survey = surveyStrokes(stack, labels, method.penWidth, job.part(0, 0.1));
    const int classCount = static_cast<int>(survey.classes.size());
    const std::optional<double> penWidth = method.penWidth ? method.penWidth : survey.penWidth();
    const int level = levelFor(penWidth.value_or(1), stack.region().size());

    const Sites fitted = fittedSample(stack, labels, survey, level, job.part(0.1, 0.2));
    Examples examples;
    std::ranges::transform(pixelsOf(fitted), std::back_inserter(examples.classIndices),
                           [&](const SitePixel& pixel) { return survey.indexOf(pixel.id); });
    const cv::Mat1f channels = tellingDirections(spectraOf(stack, fitted, level, job.part(0.2, 0.25)),
                                                 examples.classIndices, classCount);
    examples.features = describeSites(stack, channels, fitted, level, job.part(0.25, 0.4));
    const PageSample page = pageSample(stack, survey, level, job.part(0.4, 0.45));
    Examples guessed{describeSites(stack, channels, page.sites, level, job.part(0.45, 0.6)),
                     std::vector<int>(page.even.size())};

    // A first forest labels the sample of the page, and the final one learns from that too. It thus meets
    // the kinds of background that no stroke touched.
    const cv::Mat1f first = probabilitiesOf(Forest(examples, classCount, firstGroups, job.part(0.6, 0.75)),
                                            guessed.features, classCount, job);
    const Forest byValue(ownValuesOf(examples, channels.rows, 4), classCount, 1, job.silent());
    guessed.classIndices =
        guessesOn(page, first.clone(), weightsForPage(first, page, examples),
                  probabilitiesOf(byValue, ownValuesOf(guessed, channels.rows, 1).features, classCount, job));
    // Mostly the page, for its shares of the classes; a few strokes too, so that no rare class is missed.
    Examples imitated = ownValuesOf(guessed, channels.rows, 2);
    imitated.append(ownValuesOf(examples, channels.rows, 32));
    examples.append(guessed);
    Forest forest(examples, classCount, finalGroups, job.part(0.75, 1));
    std::vector<float> weights =
        weightsForPage(probabilitiesOf(forest, guessed.features, classCount, job), page, examples);
    return {survey.classes,
            survey.writing,
            penWidth,
            level,
            channels,
            std::move(forest),
            std::move(weights),
            ValueRule(channels, imitated, classCount, job.silent()),
            method.specksByPen ? SpeckSize::forPen(penWidth) : SpeckSize{method.largestSpeck},
            stack.exposure()};
}

} // namespace npc
