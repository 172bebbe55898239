#include "core/spectra/class_spectra.hpp"

#include "core/analysis/strokes.hpp"
#include "core/bands/computed_band.hpp"
#include "core/contrast/student.hpp"
#include "core/labels/label_pieces.hpp"
#include "core/learn/morphology.hpp"
#include "core/learn/sites.hpp"
#include "core/raster/neighbourhood.hpp"

namespace npc {
namespace {

/// Lengths are in pixels of the level at which the pen is at most `widestPen` wide.
struct SpectrumParameters {
    double widestPen = 12;
    int cellSide = 64;
    std::size_t cellsOfStroke = 3;
    int margin = 14;
    float lineLevel = 0.5F;    ///< A line ends at this share of its contrast.
    float middleShare = 0.7F;  ///< Of the greatest depth in the line nearby.
    float standsOut = 4;       ///< Times the usual difference among the pixels around the stroke.
    double onLine = 0.15;      ///< So much of a stroke's paint must stand out for it to follow a line.
    double leastOnLine = 0.05; ///< The same for a very loose hand, if nearly all of its strokes do.
    float outlier = 3;         ///< Times the median distance from the median spectrum.
};
constexpr SpectrumParameters picking;

/// A part of a stroke with its surroundings.
class StrokeWindow {
public:
    StrokeWindow(const std::vector<BandPtr>& bands, const LabelMap& labels,
                 const std::vector<cv::Point>& points, int level) {
        cv::Rect area;
        std::ranges::for_each(points, [&](cv::Point point) { area |= cv::Rect(point, cv::Size(1, 1)); });
        area = withMargin(area, picking.margin) & bands[0]->layout().grid(level).bounds();
        painted_ = cv::Mat1b::zeros(area.size());
        std::ranges::for_each(points, [&](cv::Point point) { painted_(point - area.tl()) = 255; });
        around_ = labelsAt(labels, area, level) == noClass;
        for (const BandPtr& band : bands) {
            planes_.emplace_back(floatsOf(*band, {area, level}));
            scales_.push_back(1 / std::max(band->summary().usefulRange().width(), 1e-30));
        }
        ground_ = medianIn(around_);
        contrast_ = distancesFrom(ground_);
    }

    const Spectrum& ground() const { return ground_; }

    bool standsOut(double share) const {
        return contrastOf(share) >
               picking.standsOut * quantileOf(contrast_, around_, 0.5).value_or(HUGE_VALF);
    }

    Spectrum spectrum(bool ofMiddle) const {
        cv::Mat1b chosen = painted_.clone();
        if (ofMiddle) {
            const cv::Mat1f depth = distanceFrom(cv::Mat(contrast_ <= picking.lineLevel * lineContrast()));
            const cv::Mat1b middle(painted_ & (depth > 0) &
                                   (depth >= picking.middleShare * dilate(depth, 2)));
            chosen = cv::countNonZero(middle) > 0 ? middle : chosen;
        }
        const cv::Mat1f distances = distancesFrom(medianIn(chosen));
        chosen &= distances <= picking.outlier * quantileOf(distances, chosen, 0.5).value_or(0);
        Spectrum means;
        for (const cv::Mat1f& plane : planes_) {
            const cv::Mat mask = chosen & (cv::abs(plane) < HUGE_VALF);
            means.push_back(cv::countNonZero(mask) > 0 ? cv::mean(plane, mask)[0] : NAN);
        }
        return means;
    }

private:
    /// What this share of the paint reaches.
    float contrastOf(double share) const { return quantileOf(contrast_, painted_, 1 - share).value_or(0); }
    float lineContrast() const { return contrastOf(picking.leastOnLine); }

    Spectrum medianIn(const cv::Mat1b& mask) const {
        Spectrum medians;
        for (const cv::Mat1f& plane : planes_) {
            medians.push_back(
                quantileOf(plane, cv::Mat(mask & (cv::abs(plane) < HUGE_VALF)), 0.5).value_or(NAN));
        }
        return medians;
    }

    cv::Mat1f distancesFrom(const Spectrum& spectrum) const {
        cv::Mat1f squares = cv::Mat1f::zeros(painted_.size());
        for (std::size_t band = 0; band < planes_.size(); ++band) {
            cv::Mat difference = (planes_[band] - spectrum[band]) * scales_[band];
            cv::patchNaNs(difference);
            squares += difference.mul(difference);
        }
        cv::sqrt(squares, squares);
        return squares;
    }

    std::vector<cv::Mat1f> planes_;
    std::vector<double> scales_;
    cv::Mat1b painted_;
    cv::Mat1b around_;
    Spectrum ground_;
    cv::Mat1f contrast_;
};

/// For each stroke, its pixels in a few cells that are spread along it.
std::vector<std::vector<std::vector<cv::Point>>> cellsOfStrokes(const LabelMap& labels,
                                                                const Sampling& strokes, int level) {
    using Cell = std::pair<int, int>;
    const auto forPixels = [&](const auto& visit) {
        auto piece = strokes.pieces.begin();
        int used = 0;
        forEachPiece(labels, tileSide, [&](cv::Point start, int length, ClassId) {
            for (int x = start.x; x < start.x + length; ++x, ++used) {
                if (used == piece->length) {
                    ++piece;
                    used = 0;
                }
                if (const cv::Point point(x >> level, start.y >> level);
                    point * (1 << level) == cv::Point(x, start.y)) {
                    visit(strokes.patches[piece->patch].stroke,
                          Cell(point.y / picking.cellSide, point.x / picking.cellSide), point);
                }
            }
        });
    };
    std::vector<std::map<Cell, int>> counts(strokes.strokes.size());
    forPixels([&](int stroke, Cell cell, cv::Point) { ++counts[stroke][cell]; });
    std::vector<std::vector<Cell>> chosen;
    for (const std::map<Cell, int>& ofStroke : counts) {
        std::vector<std::pair<Cell, int>> sorted(ofStroke.begin(), ofStroke.end());
        std::ranges::stable_sort(sorted, std::greater(), &std::pair<Cell, int>::second);
        // A cell that the stroke only grazes may hold nothing but spilt paint.
        const auto full = static_cast<std::size_t>(std::ranges::count_if(
            sorted, [&](const auto& one) { return 2 * one.second >= sorted[0].second; }));
        std::vector<Cell>& cells = chosen.emplace_back();
        for (std::size_t i = 0, count = std::min(full, picking.cellsOfStroke); i < count; ++i) {
            cells.push_back(sorted[i * full / count].first);
        }
    }
    std::vector<std::vector<std::vector<cv::Point>>> pixels(chosen.size());
    forPixels([&](int stroke, Cell cell, cv::Point point) {
        if (const auto found = std::ranges::find(chosen[stroke], cell); found != chosen[stroke].end()) {
            pixels[stroke].resize(chosen[stroke].size());
            pixels[stroke][found - chosen[stroke].begin()].push_back(point);
        }
    });
    return pixels;
}

/// A stroke as it is if its class is writing, and if it is not.
struct MeasuredStroke {
    Spectrum ofMiddle;
    Spectrum ofAll;
    Spectrum ground;
    bool followsLine = false;
    bool touchesLine = false;
};

bool lookLikeWriting(const std::vector<MeasuredStroke>& strokes) {
    return 2 * std::ranges::count_if(strokes, &MeasuredStroke::followsLine) > std::ssize(strokes) ||
           4 * std::ranges::count_if(strokes, &MeasuredStroke::touchesLine) > 3 * std::ssize(strokes);
}

void addMeanAndInterval(ClassSpectrum& one) {
    std::vector<Spectrum> spectra;
    std::ranges::transform(one.strokes, std::back_inserter(spectra), &StrokeSpectrum::values);
    one.mean = meanSpectrumOf(spectra);
    for (std::size_t band = 0; spectra.size() > 1 && band < one.mean.size(); ++band) {
        double squares = 0;
        double count = 0;
        for (const Spectrum& spectrum : spectra) {
            squares += std::isfinite(spectrum[band]) ? std::pow(spectrum[band] - one.mean[band], 2) : 0;
            count += std::isfinite(spectrum[band]) ? 1 : 0;
        }
        const double margin =
            count > 1 ? studentT(count - 1) * std::sqrt(squares / (count - 1) / count) : NAN;
        one.low.push_back(one.mean[band] - margin);
        one.high.push_back(one.mean[band] + margin);
    }
}

} // namespace

Spectrum meanSpectrumOf(const std::vector<Spectrum>& spectra) {
    Spectrum mean(spectra.empty() ? 0 : spectra[0].size());
    for (std::size_t band = 0; band < mean.size(); ++band) {
        int count = 0;
        for (const Spectrum& spectrum : spectra) {
            mean[band] += std::isfinite(spectrum[band]) ? spectrum[band] : 0;
            count += std::isfinite(spectrum[band]) ? 1 : 0;
        }
        mean[band] = count > 0 ? mean[band] / count : NAN;
    }
    return mean;
}

std::vector<ClassSpectrum> classSpectraOf(const std::vector<BandPtr>& bands, const LabelMap& labels,
                                          const ClassKinds& kinds, std::optional<double> penWidth,
                                          const Job& job) {
    int level = 0;
    while (penWidth.value_or(0) / (1 << level) > picking.widestPen &&
           level + 1 < bands[0]->layout().levelCount()) {
        ++level;
    }
    const Sampling strokes = findCloseStrokes(labels).sampling;
    const auto cells = cellsOfStrokes(labels, strokes, level);
    std::vector<MeasuredStroke> measured(cells.size());
    parallelFor(static_cast<int>(cells.size()), job, [&](int i) {
        std::vector<Spectrum> middles;
        std::vector<Spectrum> onLines;
        std::vector<Spectrum> wholes;
        std::vector<Spectrum> grounds;
        for (const std::vector<cv::Point>& points : cells[i]) {
            const StrokeWindow window(bands, labels, points, level);
            middles.push_back(window.spectrum(true));
            wholes.push_back(window.spectrum(false));
            grounds.push_back(window.ground());
            if (window.standsOut(picking.leastOnLine)) {
                onLines.push_back(middles.back());
            }
            measured[i].followsLine =
                middles.size() == 1 ? window.standsOut(picking.onLine) : measured[i].followsLine;
        }
        measured[i].touchesLine = !onLines.empty();
        measured[i].ofMiddle = meanSpectrumOf(onLines.empty() ? middles : onLines);
        measured[i].ofAll = meanSpectrumOf(wholes);
        measured[i].ground = meanSpectrumOf(grounds);
    });
    std::vector<ClassSpectrum> spectra;
    for (int index = 0; index < std::ssize(strokes.classes); ++index) {
        std::vector<MeasuredStroke> own;
        for (std::size_t i = 0; i < measured.size(); ++i) {
            if (strokes.strokes[i].classIndex == index &&
                std::ranges::any_of(measured[i].ofAll, [](double value) { return std::isfinite(value); })) {
                own.push_back(measured[i]);
            }
        }
        const ClassId id = strokes.classes[index];
        ClassSpectrum one{id, kinds.contains(id) ? kinds.at(id) == ClassKind::Writing : lookLikeWriting(own)};
        if (one.isWriting && lookLikeWriting(own)) {
            // A stroke that has missed its line holds nothing but ground.
            std::erase_if(own, [](const MeasuredStroke& stroke) { return !stroke.touchesLine; });
        }
        for (const MeasuredStroke& stroke : own) {
            one.strokes.push_back({one.isWriting ? stroke.ofMiddle : stroke.ofAll, stroke.ground});
        }
        if (!own.empty()) {
            addMeanAndInterval(spectra.emplace_back(std::move(one)));
        }
    }
    return spectra;
}

Spectrum spectrumAt(const std::vector<BandPtr>& bands, cv::Point pixel) {
    std::vector<Spectrum> neighbours(9);
    for (const BandPtr& band : bands) {
        const cv::Mat1f values = floatsOf(*band, {withMargin({pixel, cv::Size(1, 1)}, 1)});
        for (int at = 0; at < 9; ++at) {
            neighbours[at].push_back(values(at));
        }
    }
    return meanSpectrumOf(neighbours);
}

} // namespace npc
