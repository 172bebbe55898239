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

/// A row for each class, with a column for each of `features`.
ChannelImages probabilitiesOf(const Forest& forest, const cv::Mat1f& features, const Job& job) {
    constexpr int lot = 16 * simd::blockSize;
    ChannelImages probabilities(forest.trees().classCount);
    std::ranges::for_each(probabilities, [&](cv::Mat1f& row) { row.create(1, features.cols); });
    parallelFor((features.cols + lot - 1) / lot, job.silent(), [&](int index) {
        const cv::Range columns(index * lot, std::min(features.cols, (index + 1) * lot));
        ChannelImages rows(features.rows);
        std::ranges::generate(rows, [&, row = 0]() mutable { return features.row(row++).colRange(columns); });
        for (int row = 0; const cv::Mat1f& part : forest.predict(rows)) {
            part.copyTo(probabilities[row++].colRange(columns));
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
std::vector<float> weightsForPage(const ChannelImages& onPage, const PageSample& page,
                                  const Examples& learnt) {
    const cv::Mat1b likeliest = likeliestIn(onPage);
    std::vector<int> found;
    for (int pixel = 0; pixel < likeliest.cols; ++pixel) {
        if (page.even[pixel]) {
            found.push_back(likeliest(0, pixel));
        }
    }
    const int classCount = static_cast<int>(onPage.size());
    std::vector<float> weights = classShares(found, classCount);
    std::ranges::transform(weights, classShares(learnt.classIndices, classCount), weights.begin(),
                           [](float share, float inExamples) { return std::sqrt(share / inExamples); });
    return weights;
}

/// What the first forest makes of the page, except that writing must be a line. That gives way where the
/// forest is all but sure, so that a wide initial is not hollowed out.
std::vector<int> guessesOn(const PageSample& page, const ChannelImages& probabilities,
                           const std::vector<float>& weights, const ChannelImages& byValue) {
    const cv::Mat1b likeliest = likeliestIn(probabilities);
    std::vector<int> guesses;
    std::vector<float> votes(probabilities.size());
    for (int pixel = 0; pixel < likeliest.cols; ++pixel) {
        const auto isFlat = [&](std::size_t index) { return (page.flat[pixel] >> index & 1) != 0; };
        constexpr float sure = 0.97F;
        const bool isSure = probabilities[likeliest(0, pixel)](0, pixel) >= sure;
        for (std::size_t index = 0; index < votes.size(); ++index) {
            const float own = probabilities[index](0, pixel);
            const float lent = isFlat(likeliest(0, pixel)) ? byValue[index](0, pixel) : 0;
            votes[index] = weights[index] * (isSure ? own : isFlat(index) ? -1 : own + lent);
        }
        guesses.push_back(static_cast<int>(std::ranges::max_element(votes) - votes.begin()));
    }
    return guesses;
}

/// Each channel's own value, of every `stride`-th example.
Examples ownValuesOf(const Examples& examples, int channelCount, int stride) {
    Examples values{cv::Mat1f(channelCount, (examples.features.cols + stride - 1) / stride), {}};
    for (int column = 0; column < values.features.cols; ++column) {
        values.classIndices.push_back(examples.classIndices[column * stride]);
        for (int channel = 0; channel < channelCount; ++channel) {
            values.features(channel, column) =
                examples.features(Features::ownValueIn(channel), column * stride);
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
    const BandStack wholePage = stack.forRecurringCells();
    const PageSample page = pageSample(wholePage, survey, level, job.part(0.4, 0.45));
    Examples guessed{describeSites(wholePage, channels, page.sites, level, job.part(0.45, 0.6)),
                     std::vector<int>(page.even.size())};

    // A first forest labels the sample of the page, and the final one learns from that too. It thus meets
    // the kinds of background that no stroke touched.
    const ChannelImages first = probabilitiesOf(
        Forest(examples, classCount, firstGroups, job.part(0.6, 0.75)), guessed.features, job);
    const Forest byValue(ownValuesOf(examples, channels.rows, 4), classCount, 1, job.silent());
    guessed.classIndices =
        guessesOn(page, first, weightsForPage(first, page, examples),
                  probabilitiesOf(byValue, ownValuesOf(guessed, channels.rows, 1).features, job));
    // Mostly the page, for its shares of the classes; a few strokes too, so that no rare class is missed.
    Examples imitated = ownValuesOf(guessed, channels.rows, 2);
    imitated.append(ownValuesOf(examples, channels.rows, 32));
    examples.append(guessed);
    Forest forest(examples, classCount, finalGroups, job.part(0.75, 1));
    std::vector<float> weights =
        weightsForPage(probabilitiesOf(forest, guessed.features, job), page, examples);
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
