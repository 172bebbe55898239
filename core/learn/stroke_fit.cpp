#include "core/learn/stroke_fit.hpp"

#include "core/learn/morphology.hpp"
#include "core/learn/sites.hpp"
#include "core/raster/neighbourhood.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>

namespace npc {
namespace {

/// Heights go from 0 on the ground beside a line to 1 in its middle. Between an edge's `Off` and `On` height,
/// nothing is learnt. Distances are in pen widths, so the result does not depend on the resolution.
struct EdgeFitParameters {
    double unpaintedOff = 0.47;
    double unpaintedOn = 0.59;
    double paintedOff = 0.34; ///< A carefully painted pixel is believed at a lower height.
    double paintedOn = 0.54;
    /// People draw an outline outside the steepest part of an edge, by this many page pixels. The outline of
    /// a sharp line thus lies lower than that of a blurred one.
    double outlineOffset = 0.6;
    double linearOffset = 0.3; ///< The same for linear values, where `gamma` accounts for the rest.
    double gamma = 3;          ///< They see linear values through about this curve.
    double paleFactor = 0.7;   ///< On the heights of paler writing, which shows well down its blurred sides.
    double lineReach = 0.3;    ///< How far from a stroke its line is followed.
    double groundReach = 1.2;  ///< How far the ground is labelled.
    double levelReach = 2.5;   ///< How far the ground's level is taken from.
    double finestWidth = 2.5;  ///< In pixels of the level.
    /// Shares of the writing's contrast. A line under a stroke has at least this, and more where the strokes
    /// cross the writing.
    double leastContrast = 0.2;
    double leastCrossedContrast = 0.4;
    double mostBareContrast = 0.1; ///< Below this, a stroke has missed the writing.
    double leastTopHat = 0.4; ///< A share of the line's own contrast, for following it beyond the stroke.
};
constexpr EdgeFitParameters edgeFit;

double widthAt(const Writing& writing, int level) {
    return std::max(edgeFit.finestWidth, writing.width / (1 << level));
}

/// Turns heights that are linear in light into heights as they are seen.
void toPerceptual(cv::Mat1f& heights, double reflectance) {
    cv::Mat1f light(cv::max(1 - heights * (1 - reflectance), 0));
    cv::pow(light, 1 / edgeFit.gamma, light);
    heights = (1 - light) / (1 - std::pow(reflectance, 1 / edgeFit.gamma));
}

cv::Mat1f slopeOf(const cv::Mat1f& plane) {
    cv::Mat1f across;
    cv::Mat1f down;
    cv::Sobel(plane, across, CV_32F, 1, 0, 1, 0.5);
    cv::Sobel(plane, down, CV_32F, 0, 1, 1, 0.5);
    cv::magnitude(across, down, across);
    return across;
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
    cv::Mat1f height;   ///< As it is seen.
    cv::Mat1b measured; ///< Where a line stands out. Elsewhere a stroke is believed, unless it is bare.
    cv::Mat1b bare;     ///< Where there is nothing but ground: the stroke has missed.
    cv::Mat1b raised;   ///< Where the ground lies on both sides.

    Profile(cv::Mat1f plane, const Writing& writing, int level, const cv::Mat1b& stroke,
            const cv::Mat1b& around) {
        const double width = widthAt(writing, level);
        cv::GaussianBlur(plane, plane, {}, std::max(0.5, 0.07 * width));
        cv::Mat1f underStroke(plane.size(), -FLT_MAX);
        plane.copyTo(underStroke, stroke);
        const cv::Mat1f peaks = dilate(underStroke, std::max(1, cvRound(width / 2)));
        const cv::Mat1f line = localMean(
            peaks, stroke, 0.7 * width, localMean(peaks, stroke, (edgeFit.groundReach + 0.2) * width, plane));
        cv::Mat1f ground = localMean(plane, around, 2 * width, line);
        // The neighbouring letters are left out, in two rounds.
        for (int round = 0; round < 2; ++round) {
            ground = localMean(plane, around & (plane < ground + edgeFit.paintedOff * (line - ground)),
                               2 * width, ground);
        }
        const cv::Mat1f contrast(line - ground);
        height =
            cv::Mat((plane - ground +
                     slopeOf(plane) * ((writing.reflectance ? edgeFit.linearOffset : edgeFit.outlineOffset) /
                                       (1 << level))) /
                    cv::max(contrast, FLT_EPSILON));
        if (writing.reflectance) {
            toPerceptual(height, *writing.reflectance);
        }
        measured = contrast > (writing.isCrossed ? edgeFit.leastCrossedContrast : edgeFit.leastContrast) *
                                  writing.contrast();
        bare = (plane - ground < edgeFit.mostBareContrast * writing.contrast()) &
               (plane < writing.levels[writing.ground] + writing.contrast() / 2);
        if (writing.isCrossed) {
            bare |= ~measured;
        }
        raised = topHat(plane, width) > edgeFit.leastTopHat * contrast;
    }
};

/// The likeliest class that is not the writing's, which is its ground unless the pixel is `thirdClass`.
cv::Mat1b otherClasses(const ChannelImages& probabilities, const cv::Mat1b& thirdClass,
                       const Writing& writing, const StrokeAnalysis& strokes) {
    cv::Mat1b ids(thirdClass.size(), strokes.classes[writing.ground]);
    const cv::Mat1b indices = probabilities.empty() ? cv::Mat1b() : likeliestIn(probabilities);
    for (std::size_t pixel = 0, count = indices.total(); pixel < count; ++pixel) {
        if (thirdClass[0][pixel] != 0) {
            const int likeliest = indices[0][pixel];
            ids[0][pixel] = strokes.classes[likeliest == writing.classIndex ? writing.ground : likeliest];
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
void fitWriting(const BandStack& stack, const StrokeAnalysis& strokes, const Writing& writing, cv::Rect area,
                int level, FittedArea& result) {
    const ClassId id = strokes.classes[writing.classIndex];
    const cv::Mat1b stroke(result.painted == id);
    if (cv::countNonZero(stroke) == 0) {
        return;
    }
    const double width = widthAt(writing, level);
    const cv::Mat1f distance = distanceFrom(stroke);
    const cv::Mat1b near((distance < edgeFit.levelReach * width) & stack.hasData(area, level));
    const ChannelImages probabilities =
        strokes.classes.size() > 2 ? strokes.values.probabilities(stack, area, level, near) : ChannelImages();
    const cv::Mat1b thirdClass = thirdClassPixels(probabilities, area.size(), writing);
    const cv::Mat1b unpainted(result.painted == noClass);
    const Profile profile(stack.mix(writing.direction, area, level).front(), writing, level, stroke & near,
                          near & unpainted & ~thirdClass);

    const cv::Mat1b open((stroke | (unpainted & (result.fitted == noClass))) & near & profile.measured &
                         (distance <= edgeFit.groundReach * width));
    const cv::Mat1f height(profile.height / (strokes.isPale(writing) ? edgeFit.paleFactor : 1));
    // Where the brush has plainly run over the edge, its outline says nothing of where the line ends.
    const cv::Mat1b careful(stroke &
                            ~dilate(stroke & (height < edgeFit.paintedOff), std::max(1, cvRound(width / 4))));
    const cv::Mat1b beside((height < edgeFit.paintedOff) | ((height < edgeFit.unpaintedOff) & ~careful));
    // Paint that follows the lines is believed where it is broad, since that is meant as a patch.
    const cv::Mat1b doubted =
        writing.isCrossed ? stroke : cv::Mat1b(stroke & (distanceFrom(unpainted) < 2 * width));
    result.fitted.setTo(noClass, open | (doubted & profile.bare));
    cv::Mat1b others = otherClasses(probabilities, thirdClass, writing, strokes);
    if (cv::countNonZero(thirdClass) > 0) {
        others.copyTo(result.fitted, open & thirdClass & ~beside & (distance > width / 2));
        others =
            carriedInwards(others, near & (distanceFrom(cv::Mat1b(~beside)) > std::max(1.5, 0.4 * width)));
    }
    others.copyTo(result.fitted, open & beside);
    const cv::Mat1b continuation((distance <= edgeFit.lineReach * width) & profile.raised & ~thirdClass);
    result.fitted.setTo(id, open & (((height > edgeFit.unpaintedOn) & (stroke | continuation)) |
                                    (careful & (height > edgeFit.paintedOn))));
}

} // namespace

FittedArea fitArea(const BandStack& stack, const LabelMap& labels, const StrokeAnalysis& strokes,
                   cv::Rect area, int level) {
    double widest = 0;
    std::ranges::for_each(strokes.writing,
                          [&](const Writing& one) { widest = std::max(widest, widthAt(one, level)); });
    const cv::Rect wider = withMargin(area, cvCeil(3 * widest));
    FittedArea result{labelsAt(labels, wider, level), {}};
    result.fitted = result.painted.clone();
    for (const Writing& writing : strokes.writing) {
        fitWriting(stack, strokes, writing, wider, level, result);
    }
    result.fitted &= stack.hasData(wider, level);
    return {result.painted(area - wider.tl()), result.fitted(area - wider.tl())};
}

LabelMap withoutSpill(const BandStack& stack, const LabelMap& labels, const Method& method, const Job& job) {
    const LabelMap inRegion = labels.within(stack.region());
    const StrokeAnalysis strokes = analyseStrokes(stack, inRegion, method, job.part(0, 0.1));
    std::vector<LabelMap::Entry> tiles = inRegion.tiles();
    parallelFor(static_cast<int>(tiles.size()), job.part(0.1, 1), [&](int index) {
        const cv::Rect area = labels.grid().rect(tiles[index].index);
        const FittedArea fit = fitArea(stack, inRegion, strokes, area, 0);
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
