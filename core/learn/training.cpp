#include "core/learn/training.hpp"

#include "core/learn/features.hpp"
#include "core/learn/projections.hpp"
#include "core/learn/self_training.hpp"
#include "core/learn/speck_limit.hpp"

#include <opencv2/core.hpp>

#include <algorithm>

namespace npc {
namespace {

struct TrainingParameters {
    int firstTreeGroups = 2;
    int finalTreeGroups = 4;
    /// The preview learns mostly from the page, for its shares of the classes. It learns from a few strokes
    /// too, so that no rare class is missed.
    int previewPageOneIn = 2;
    int previewStrokesOneIn = 32;
};
constexpr TrainingParameters trainingParameters;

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

/// Gives the examples of the page the classes that a first forest finds for them.
void labelPage(Examples& ofPage, const PageSample& page, Examples painted, const StrokeAnalysis& strokes,
               const Job& job) {
    painted.append(fadedCopies(painted, strokes.writing));
    const Forest first(painted, static_cast<int>(strokes.classes.size()), trainingParameters.firstTreeGroups,
                       job);
    const ChannelImages probabilities = probabilitiesOf(first, ofPage.features, job);
    ofPage.classIndices = pseudoLabels(probabilities, page, classWeights(probabilities, page, painted));
}

ValueRule previewRule(const cv::Mat1f& channels, const Examples& painted, const Examples& ofPage,
                      int classCount, const Job& job) {
    Examples values = ownValuesOf(ofPage, channels.rows, trainingParameters.previewPageOneIn);
    values.append(ownValuesOf(painted, channels.rows, trainingParameters.previewStrokesOneIn));
    return {channels, values, classCount, job.silent()};
}

} // namespace

ForestRule learnForest(const BandStack& stack, const LabelMap& labels, const Method& method, const Job& job) {
    // 1. Tell writing from areas, and choose the level at which the pen is a few pixels wide.
    const StrokeAnalysis strokes = analyseStrokes(stack, labels, method, job.part(0, 0.1));
    const int classCount = static_cast<int>(strokes.classes.size());
    const std::optional<double> penWidth = method.penWidth ? method.penWidth : strokes.penWidth();
    const int level = workingLevel(penWidth, stack.region().size());

    // 2. Fit the strokes to the writing, and sample them.
    const Sites sample = strokeSample(stack, labels, strokes, level, job.part(0.1, 0.2));
    std::vector<SolidAreaRule> solidAreas = solidAreaRules(stack, sample, strokes, level, job.silent());

    // 3. Reduce the bands to a few channels, and compute the features.
    Examples painted;
    std::ranges::transform(pixelsOf(sample), std::back_inserter(painted.classIndices),
                           [&](const SitePixel& pixel) { return strokes.indexOf(pixel.id); });
    const cv::Mat1f channels = discriminantProjections(spectraOf(stack, sample, level, job.part(0.2, 0.25)),
                                                       painted.classIndices, classCount);
    painted.features = describeSites(stack, channels, sample, level, job.part(0.25, 0.4));

    // 4. Label a sample of the unpainted page.
    const BandStack wholePage = stack.forRecurringCells();
    const PageSample page = pageSample(wholePage, solidAreas, level, job.part(0.4, 0.45));
    Examples ofPage{describeSites(wholePage, channels, page.sites, level, job.part(0.45, 0.6)), {}};
    labelPage(ofPage, page, painted, strokes, job.part(0.6, 0.75));

    // 5. Learn from both.
    ValueRule preview = previewRule(channels, painted, ofPage, classCount, job);
    painted.append(ofPage);
    Forest forest(painted, classCount, trainingParameters.finalTreeGroups, job.part(0.75, 1));
    std::vector<float> weights = classWeights(probabilitiesOf(forest, ofPage.features, job), page, painted);
    ForestRule rule{strokes.classes, strokes.writing,   std::move(solidAreas), penWidth,           level,
                    channels,        std::move(forest), std::move(weights),    std::move(preview), {},
                    stack.exposure()};
    rule.specks =
        method.specksByPen ? speckLimit(rule, stack, labels, job.silent()) : SpeckSize{method.largestSpeck};
    return rule;
}

} // namespace npc
