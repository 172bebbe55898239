#include "core/inspect/painted_look.hpp"

#include "core/learn/morphology.hpp"
#include "core/learn/sites.hpp"
#include "core/learn/stroke_fit.hpp"
#include "core/raster/neighbourhood.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>

namespace npc {
namespace {

struct LookParameters {
    int cells = 120;
    double finestPen = 3;   ///< In pixels of the level. It is also the pen of a page without writing.
    double widestPen = 4.5; ///< People paint the boldest lines, and the page has finer ones.
    double smoothing = 0.7; ///< The standard deviation, in pixels of the level.
    double onGroundQuantile = 0.99;
    double slipContrast = 0.65; ///< Ground paint on stronger marks is taken for a slip, and is not counted.
    double lineQuantile = 0.1;
    double colourQuantile = 0.98;
    int spectrumStep = 7; ///< Of the painted pixels, one in so many has its spectrum read.
};
constexpr LookParameters lookParameters;

float quantileOfList(const cv::Mat1f& values, double share) {
    return values.empty() ? 0 : quantileOf(values, cv::Mat1b(values.size(), 255), share).value_or(0);
}

void appendMasked(cv::Mat1f& list, const cv::Mat1f& plane, const cv::Mat1b& mask) {
    std::ranges::for_each(pixelsIn(mask), [&](cv::Point pixel) { list.push_back(plane(pixel)); });
}

/// The painted pixels of some cells.
struct LookSample {
    std::vector<cv::Mat1f> onGround; ///< A column of contrasts for each of the look's lines.
    std::vector<cv::Mat1f> onLines;
    std::vector<cv::Mat1f> spectra; ///< Rows for each class.

    explicit LookSample(const PaintedLook& look)
        : onGround(look.lines.size()), onLines(look.lines.size()), spectra(look.classes.size()) {}

    void addCell(const BandStack& stack, const FittedArea& fit, const PaintedLook& look, cv::Rect cell) {
        const cv::Mat1b kept(fit.fitted & (fit.fitted == fit.painted));
        for (std::size_t which = 0; which < look.lines.size(); ++which) {
            const Writing& writing = look.lines[which].writing;
            const cv::Mat1f contrast = markContrast(stack, writing, cell, look.level);
            appendMasked(onGround[which], contrast,
                         (kept == look.classes[writing.ground]) & (contrast < lookParameters.slipContrast));
            appendMasked(onLines[which], dilate(contrast, cvCeil(look.pen)),
                         kept == look.classes[writing.classIndex]);
        }
        for (std::size_t index = 0; index < spectra.size(); ++index) {
            const std::vector<cv::Point> all = pixelsIn(kept == look.classes[index]);
            std::vector<cv::Point> some;
            for (std::size_t at = 0; at < all.size(); at += lookParameters.spectrumStep) {
                some.push_back(cell.tl() + all[at]);
            }
            if (!some.empty()) {
                spectra[index].push_back(stack.spectraAt(some, look.level));
            }
        }
    }

    void add(const LookSample& more) {
        for (const auto list : {&LookSample::onGround, &LookSample::onLines, &LookSample::spectra}) {
            for (std::size_t index = 0; index < (this->*list).size(); ++index) {
                (this->*list)[index].push_back((more.*list)[index]);
            }
        }
    }
};

} // namespace

cv::Mat1f markContrast(const BandStack& stack, const Writing& writing, cv::Rect area, int level) {
    const double pen = std::max(lookParameters.finestPen, writing.width / (1 << level));
    const cv::Rect wider = withMargin(area, topHatReach(pen) + cvCeil(pen));
    cv::Mat1f tones = writing.tones(stack, wider, level);
    cv::GaussianBlur(tones, tones, {}, lookParameters.smoothing);
    return topHat(tones, pen)(area - wider.tl());
}

PaintedLook PaintedLook::of(const BandStack& stack, const LabelMap& labels, const Method& method,
                            const Job& job) {
    const StrokeAnalysis strokes = analyseStrokes(stack, labels, method, job.part(0, 0.4));
    PaintedLook look;
    look.classes = strokes.classes;
    look.level = workingLevel(method.penWidth ? method.penWidth : strokes.penWidth(), stack.region().size());
    look.pen = std::clamp(strokes.penWidth().value_or(0) / (1 << look.level), lookParameters.finestPen,
                          lookParameters.widestPen);
    for (const Writing& writing : strokes.writing) {
        look.writingClasses.push_back(strokes.classes[writing.classIndex]);
        if (!strokes.isPale(writing)) {
            look.lines.push_back({writing.byPlainDifference()});
        }
    }
    if (look.lines.empty()) {
        return look;
    }
    const std::vector<cv::Rect> cells =
        paintedCells(labels, look.level, affordableSites(lookParameters.cells, stack));
    std::vector samples(cells.size(), LookSample(look));
    parallelFor(static_cast<int>(cells.size()), job.part(0.4, 1), [&](int index) {
        samples[index].addCell(stack, fitArea(stack, labels, strokes, cells[index], look.level), look,
                               cells[index]);
    });
    LookSample all(look);
    std::ranges::for_each(samples, [&](const LookSample& sample) { all.add(sample); });
    for (std::size_t which = 0; which < look.lines.size(); ++which) {
        look.lines[which].mostOnGround = quantileOfList(all.onGround[which], lookParameters.onGroundQuantile);
        look.lines[which].leastOfLines = quantileOfList(all.onLines[which], lookParameters.lineQuantile);
    }
    for (const cv::Mat1f& ofClass : all.spectra) {
        cv::Mat1f distances(ofClass.rows, 1);
        std::ranges::generate(distances,
                              [&, row = 0]() mutable { return look.colourDistance(ofClass.row(row++)); });
        look.colourSpread =
            std::max(look.colourSpread, quantileOfList(distances, lookParameters.colourQuantile));
    }
    return look;
}

float PaintedLook::colourDistance(const cv::Mat1f& spectrum) const {
    float least = FLT_MAX;
    for (int index = 0; index < std::ssize(classes); ++index) {
        least = std::min(least, lines.front().writing.colourDistance(spectrum, index));
    }
    return least;
}

} // namespace npc
