#include "core/learn/stroke_fit.hpp"

#include "core/learn/marks.hpp"
#include "core/learn/sites.hpp"
#include "core/raster/neighbourhood.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>

namespace npc {
namespace {

/// Where a line ends. Heights go from 0 on the ground beside it to 1 in its middle. Between `off` and `on`
/// nothing is learnt.
struct Edge {
    double off;
    double on;
};
// People outline a line a little below half its height, and a painted pixel gets the benefit of the doubt.
constexpr Edge unpaintedEdge{0.35, 0.44};
constexpr Edge paintedEdge{0.17, 0.32};
/// Paler writing has come through the leaf or been washed, and shows well down its blurred sides.
constexpr double paleEdgeFactor = 0.7;

// Distances from a stroke, in widths of the line: how far the line is followed, how far the ground is
// labelled, and how far the ground's level is taken from.
constexpr double lineReach = 0.3;
constexpr double groundReach = 1.2;
constexpr double levelReach = 2.5;

double widthAt(const Writing& writing, int level) {
    constexpr double finestResolved = 2.5;
    return std::max(finestResolved, writing.width / (1 << level));
}

/// The mean of the masked pixels nearby, and `otherwise` where there are none.
cv::Mat1f localMean(const cv::Mat1f& plane, const cv::Mat1b& mask, double reach, const cv::Mat1f& otherwise) {
    const cv::Mat1f counts = sumsWithin(mask & 1, cvRound(reach));
    cv::Mat1f means(sumsWithin(plane.clone().setTo(0, mask == 0), cvRound(reach)) / cv::max(counts, 1));
    otherwise.copyTo(means, counts < 1);
    return means;
}

/// The image around one class's strokes, measured against the line and the ground that are nearest, so
/// that a hairline and a letter on a stain count as much as bold writing on clean parchment.
struct Profile {
    cv::Mat1f height;
    cv::Mat1b
        measured;   ///< Where a line stands out. Elsewhere a stroke is taken at its word, unless it is bare.
    cv::Mat1b bare; ///< Where there is nothing but ground: the stroke has missed.
    cv::Mat1b raised; ///< Where the ground lies on both sides.

    Profile(cv::Mat1f plane, const Writing& writing, double width, const cv::Mat1b& stroke,
            const cv::Mat1b& around) {
        cv::GaussianBlur(plane, plane, {}, std::max(0.5, 0.07 * width));
        cv::Mat1f underStroke(plane.size(), -FLT_MAX);
        plane.copyTo(underStroke, stroke);
        const cv::Mat1f peaks = highestNearby(underStroke, std::max(1, cvRound(width / 2)));
        const cv::Mat1f line = localMean(peaks, stroke, 0.7 * width,
                                         localMean(peaks, stroke, (groundReach + 0.2) * width, plane));
        cv::Mat1f ground = localMean(plane, around, 2 * width, line);
        // The neighbouring letters are left out, in two rounds.
        for (int round = 0; round < 2; ++round) {
            ground = localMean(plane, around & (plane < ground + unpaintedEdge.off * (line - ground)),
                               2 * width, ground);
        }
        const cv::Mat1f contrast(line - ground);
        height = cv::Mat((plane - ground) / cv::max(contrast, FLT_EPSILON));
        measured = contrast > 0.2 * writing.contrast();
        bare = (plane - ground < 0.1 * writing.contrast()) &
               (plane < writing.levels[writing.ground] + writing.contrast() / 2);
        raised = reliefOf(plane, width) > 0.4 * contrast;
    }
};

/// The likeliest class that is not the writing's, which is its ground unless the pixel is `foreign`.
cv::Mat1b otherClasses(const ChannelImages& probabilities, const cv::Mat1b& foreign, const Writing& writing,
                       const StrokeSurvey& survey) {
    cv::Mat1b ids(foreign.size(), survey.classes[writing.ground]);
    const cv::Mat1b indices = probabilities.empty() ? cv::Mat1b() : likeliestIn(probabilities);
    for (std::size_t pixel = 0, count = indices.total(); pixel < count; ++pixel) {
        if (foreign[0][pixel] != 0) {
            const int likeliest = indices[0][pixel];
            ids[0][pixel] = survey.classes[likeliest == writing.classIndex ? writing.ground : likeliest];
        }
    }
    return ids;
}

/// Gives each pixel the class of the nearest that is `clear` of the lines. A line's blurred edge has the
/// values of fainter writing, and is not to be taken for it.
cv::Mat1b carriedInwards(const cv::Mat1b& ids, const cv::Mat1b& clear) {
    std::vector<cv::Point> sources;
    cv::findNonZero(clear, sources);
    if (sources.empty()) {
        return ids;
    }
    cv::Mat distances;
    cv::Mat1i nearest;
    cv::distanceTransform(~clear, distances, nearest, cv::DIST_L2, cv::DIST_MASK_5, cv::DIST_LABEL_PIXEL);
    std::vector<ClassId> idOfSource(sources.size() + 1);
    std::ranges::for_each(sources, [&](cv::Point source) { idOfSource[nearest(source)] = ids(source); });
    cv::Mat1b carried(ids.size());
    std::transform(nearest[0], nearest[0] + nearest.total(), carried[0],
                   [&](int source) { return idOfSource[source]; });
    return carried;
}

/// Fits the strokes of one class in `result`, which covers `area`.
void fitWriting(const BandStack& stack, const StrokeSurvey& survey, const Writing& writing, cv::Rect area,
                int level, FittedArea& result) {
    const ClassId id = survey.classes[writing.classIndex];
    const cv::Mat1b stroke(result.painted == id);
    if (cv::countNonZero(stroke) == 0) {
        return;
    }
    const double width = widthAt(writing, level);
    const cv::Mat1f distance = distanceFrom(stroke);
    const cv::Mat1b near((distance < levelReach * width) & stack.hasData(area, level));
    const ChannelImages probabilities =
        survey.classes.size() > 2 ? survey.values.probabilities(stack, area, level, near) : ChannelImages();
    const cv::Mat1b foreign = foreignPixels(probabilities, area.size(), writing.classIndex, writing.ground);
    const cv::Mat1b unpainted(result.painted == noClass);
    const Profile profile(stack.mix(writing.direction, area, level).front(), writing, width, stroke & near,
                          near & unpainted & ~foreign);

    const cv::Mat1b open((stroke | (unpainted & (result.fitted == noClass))) & near & profile.measured &
                         (distance <= groundReach * width));
    const bool pale =
        std::ranges::any_of(survey.writing, [&](const Writing& other) { return other.outshines(writing); });
    const cv::Mat1f height(profile.height / (pale ? paleEdgeFactor : 1));
    // Where the brush has plainly run over the edge, its outline says nothing of where the line ends.
    const cv::Mat1b careful(
        stroke & ~highestNearby(stroke & (height < paintedEdge.off), std::max(1, cvRound(width / 4))));
    const cv::Mat1b beside((height < paintedEdge.off) | ((height < unpaintedEdge.off) & ~careful));
    result.fitted.setTo(noClass, open | (stroke & profile.bare & (distanceFrom(unpainted) < 2 * width)));
    cv::Mat1b others = otherClasses(probabilities, foreign, writing, survey);
    if (cv::countNonZero(foreign) > 0) {
        others.copyTo(result.fitted, open & foreign & ~beside & (distance > width / 2));
        others =
            carriedInwards(others, near & (distanceFrom(cv::Mat1b(~beside)) > std::max(1.5, 0.4 * width)));
    }
    others.copyTo(result.fitted, open & beside);
    const cv::Mat1b continuation((distance <= lineReach * width) & profile.raised & ~foreign);
    result.fitted.setTo(id, open & (((height > unpaintedEdge.on) & (stroke | continuation)) |
                                    (careful & (height > paintedEdge.on))));
}

} // namespace

FittedArea fitArea(const BandStack& stack, const LabelMap& labels, const StrokeSurvey& survey, cv::Rect area,
                   int level) {
    double widest = 0;
    std::ranges::for_each(survey.writing,
                          [&](const Writing& one) { widest = std::max(widest, widthAt(one, level)); });
    const cv::Rect wider = withMargin(area, cvCeil(3 * widest));
    FittedArea result{labelsAt(labels, wider, level), {}};
    result.fitted = result.painted.clone();
    for (const Writing& writing : survey.writing) {
        fitWriting(stack, survey, writing, wider, level, result);
    }
    result.fitted &= stack.hasData(wider, level);
    return {result.painted(area - wider.tl()), result.fitted(area - wider.tl())};
}

LabelMap withoutSpill(const BandStack& stack, const LabelMap& labels, std::optional<double> penWidth,
                      const Job& job) {
    const LabelMap inRegion = labels.within(stack.region());
    const StrokeSurvey survey = surveyStrokes(stack, inRegion, penWidth, job.part(0, 0.1));
    std::vector<LabelMap::Entry> tiles = inRegion.tiles();
    parallelFor(static_cast<int>(tiles.size()), job.part(0.1, 1), [&](int index) {
        const cv::Rect area = labels.grid().rect(tiles[index].index);
        const FittedArea fit = fitArea(stack, inRegion, survey, area, 0);
        cv::Mat ids = labels.region(area);
        ids.setTo(noClass, (fit.painted != fit.fitted) & stack.hasData(area));
        tiles[index].tile = encodeTile(ids);
    });
    LabelMap trimmed = labels;
    for (const auto& [index, tile] : tiles) {
        trimmed.setTile(index, tile);
    }
    return trimmed;
}

} // namespace npc
