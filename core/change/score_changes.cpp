#include "core/change/score_changes.hpp"

#include "core/analysis/analysis.hpp"
#include "core/analysis/strokes.hpp"
#include "core/change/photometry.hpp"
#include "core/contrast/smoothing.hpp"
#include "core/contrast/student.hpp"

namespace npc {
namespace {

/// The ways of reading the strokes: as stored, and with both captures equally sharp.
enum Reading { StoredBefore, StoredAfter, AlikeBefore, AlikeAfter, ReadingCount };

/// What lies under one stroke, or under several.
struct StrokeSample {
    ClassId id = noClass;
    double pixels = 0;
    std::array<double, ReadingCount> light{};
    std::array<std::map<int, int>, ReadingCount> bins{};
};

/// Reads the labelled pixels of one band pair, tile by tile.
class StrokeReader {
public:
    StrokeReader(const BandPair& pair, const LabelMap& labels, const ComparisonScale& scale)
        : pair_(pair), labels_(labels), photometry_(pair, scale) {
        constexpr std::size_t mostProbes = 6;
        std::vector<PatchPair> probes;
        const std::size_t count = labels.tiles().size();
        for (std::size_t i = 0; i < count; i += (count + mostProbes - 1) / mostProbes) {
            probes.push_back(pair.read(labels.grid().rect(labels.tiles()[i].index), 0));
        }
        blur_ = relativeBlurOf(probes);
    }

    std::vector<StrokeSample> read(const Sampling& sampling, const Binning& binning, const Job& job) const {
        std::vector<StrokeSample> samples(sampling.strokes.size());
        const LightScale scale(*pair_.before);
        auto piece = sampling.pieces.begin();
        int used = 0;
        for (const auto& [index, tile] : labels_.tiles()) {
            job.throwIfCancelled();
            const std::array<cv::Mat1f, ReadingCount> values = valuesIn(labels_.grid().rect(index), *tile);
            for (const LabelRun& run : *tile) {
                for (int x = run.first; x <= run.last; ++x, ++used) {
                    if (used == piece->length) {
                        ++piece;
                        used = 0;
                    }
                    if (!std::isfinite(values[StoredBefore](run.y, x) + values[StoredAfter](run.y, x))) {
                        continue;
                    }
                    StrokeSample& sample = samples[sampling.patches[piece->patch].stroke];
                    sample.id = run.id;
                    ++sample.pixels;
                    for (int reading = 0; reading < ReadingCount; ++reading) {
                        // At the edge of a picture there is nothing to blur with.
                        const bool isBlurred =
                            std::isfinite(values[AlikeBefore](run.y, x) + values[AlikeAfter](run.y, x));
                        const double value = values.at(isBlurred ? reading : reading % 2)(run.y, x);
                        sample.light.at(reading) += value - scale.black;
                        ++sample.bins.at(reading)[binning.binOf(value)];
                    }
                }
            }
        }
        std::erase_if(samples, [](const StrokeSample& sample) { return sample.pixels == 0; });
        return samples;
    }

private:
    /// The later capture's nearest pixel for each labelled one.
    cv::Mat1f carried(cv::Rect area, const LabelRuns& runs) const {
        std::vector<cv::Point> from;
        std::vector<cv::Point> to;
        cv::Rect box;
        for (const LabelRun& run : runs) {
            for (int x = run.first; x <= run.last; ++x) {
                box |= cv::Rect(to.emplace_back((*pair_.warp)(area.tl() + from.emplace_back(x, run.y))),
                                cv::Size(1, 1));
            }
        }
        box &= cv::Rect({}, pair_.after->size());
        cv::Mat1f values(area.size(), NAN);
        const cv::Mat1f stored = box.empty() ? cv::Mat() : floatsOf(*pair_.after, {box});
        for (std::size_t i = 0; i < from.size(); ++i) {
            values(from[i]) = box.contains(to[i]) ? stored(to[i] - box.tl()) : NAN;
        }
        return values;
    }

    /// All on the scale of the earlier band's values.
    std::array<cv::Mat1f, ReadingCount> valuesIn(cv::Rect area, const LabelRuns& runs) const {
        // It drowns the difference between two kinds of grain.
        constexpr double baseBlur = 1;
        const cv::Rect wider = withMargin(area, blurReach(blur_, baseBlur));
        const PatchPair alike = blurredAlike(pair_.read(wider, 0), blur_, baseBlur);
        const cv::Mat1f gain = photometry_.gainOver(area, 0);
        const auto stored = [scale = LightScale(*pair_.before)](const cv::Mat& light) {
            return cv::Mat1f(light * scale.unit + scale.black);
        };
        return {floatsOf(*pair_.before, {area}),
                stored(LightScale(*pair_.after).of(carried(area, runs)) / gain),
                stored(alike.before(area - wider.tl())), stored(alike.after(area - wider.tl()) / gain)};
    }

    const BandPair& pair_;
    const LabelMap& labels_;
    Photometry photometry_;
    double blur_ = 0;
};

/// A figure of the strokes in one reading, without the stroke that is given.
using Statistic = std::function<std::optional<double>(Reading, const StrokeSample* without)>;

/// The interval is by the jackknife within each of `classes`, with whole strokes left out.
std::optional<PairedFigure> pairedFigureOf(const std::vector<StrokeSample>& samples,
                                           const std::vector<ClassId>& classes, const Statistic& figureOf) {
    const auto before = figureOf(StoredBefore, nullptr);
    const auto after = figureOf(StoredAfter, nullptr);
    if (!before || !after) {
        return std::nullopt;
    }
    PairedFigure figure{*before, *after};
    if (std::ranges::any_of(classes, [&](ClassId id) {
            return std::ranges::count(samples, id, &StrokeSample::id) < Sampling::fewestStrokes;
        })) {
        return figure;
    }
    const auto differenceOf = [&](Reading earlier, Reading later, const StrokeSample* without = nullptr) {
        return figureOf(later, without).value_or(0) - figureOf(earlier, without).value_or(0);
    };
    const double difference = *after - *before;
    double margin = 0;
    for (const ClassId id : classes) {
        double squares = 0;
        double freedom = -1;
        for (const StrokeSample& stroke : samples) {
            squares += stroke.id == id
                           ? std::pow(differenceOf(StoredBefore, StoredAfter, &stroke) - difference, 2)
                           : 0;
            freedom += stroke.id == id ? 1 : 0;
        }
        margin = std::hypot(margin, studentT(freedom) * std::sqrt(squares * freedom / (freedom + 1)));
    }
    // Rounding must not decide whether 0 is inside.
    margin += 1e-9;
    // Sharpness and grain explain the part that goes once both captures are blurred alike. That part is at
    // most what the blur does to the better capture: it also brings back ink that has really faded into the
    // grain.
    const double most =
        std::abs(std::abs(*before) >= std::abs(*after) ? differenceOf(StoredBefore, AlikeBefore)
                                                       : differenceOf(StoredAfter, AlikeAfter));
    // The relative blur is itself known only roughly.
    constexpr double safety = 1.3;
    const double explained =
        safety * std::clamp(difference - differenceOf(AlikeBefore, AlikeAfter), -most, most);
    figure.interval = {difference - std::max(0.0, explained) - margin,
                       difference - std::min(0.0, explained) + margin};
    return figure;
}

void addBins(ClassHistograms& histograms, const StrokeSample& stroke, Reading reading, int sign) {
    std::vector<std::pair<int, int>> counts;
    for (const auto& [bin, count] : stroke.bins.at(reading)) {
        counts.emplace_back(bin, sign * count);
    }
    histograms.addCounts(stroke.id, counts);
}

std::optional<PairedFigure> npcChangeOf(const std::vector<StrokeSample>& samples, const Binning& binning,
                                        const Method& method) {
    std::vector<ClassHistograms> all(ReadingCount, ClassHistograms(binning.size()));
    for (int reading = 0; reading < ReadingCount; ++reading) {
        std::ranges::for_each(samples, [&](const StrokeSample& stroke) {
            addBins(all[reading], stroke, static_cast<Reading>(reading), 1);
        });
    }
    std::vector<ClassId> classes = all[0].classes();
    std::erase_if(classes, [&](ClassId id) { return method.pair && !method.pair->contains(id); });
    return pairedFigureOf(samples, classes, [&](Reading reading, const StrokeSample* without) {
        ClassHistograms histograms = all[reading];
        if (without != nullptr) {
            addBins(histograms, *without, reading, -1);
        }
        return normalizedPotentialContrast(
            restrictedTo(distributionsOf(histograms, binning, method.smooth), method.aim()));
    });
}

std::optional<PairedFigure> contrastChangeOf(const std::vector<StrokeSample>& samples, ClassId id,
                                             ClassId ground) {
    return pairedFigureOf(samples, {id, ground}, [&](Reading reading, const StrokeSample* without) {
        const auto meanOf = [&](ClassId wanted) {
            double light = 0;
            double pixels = 0;
            for (const StrokeSample& stroke : samples) {
                if (stroke.id == wanted && &stroke != without) {
                    light += stroke.light.at(reading);
                    pixels += stroke.pixels;
                }
            }
            return light / pixels;
        };
        const double contrast = 1 - meanOf(id) / meanOf(ground);
        return std::isfinite(contrast) ? std::optional(contrast) : std::nullopt;
    });
}

} // namespace

std::vector<ScoreChange> compareScores(const std::vector<BandPair>& bands, const LabelMap& labels,
                                       const Method& method, const std::map<ClassId, ClassId>& grounds,
                                       const ComparisonScale& scale, const Job& job) {
    const LabelMap inside = labels.within(scale.region);
    const Sampling sampling = findStrokes(inside).sampling;
    std::vector<ScoreChange> changes(bands.size());
    parallelFor(static_cast<int>(bands.size()), job, [&](int i) {
        const Binning binning =
            analyse({bands[i].before}, inside, method, nullptr, job.silent()).scores[0]->counts.binning();
        const std::vector<StrokeSample> samples =
            StrokeReader(bands[i], inside, scale).read(sampling, binning, job);
        changes[i].npc = npcChangeOf(samples, binning, method);
        for (const auto& [id, ground] : grounds) {
            if (const auto contrast = contrastChangeOf(samples, id, ground)) {
                changes[i].contrasts.push_back({id, ground, *contrast});
            }
        }
    });
    return changes;
}

} // namespace npc
