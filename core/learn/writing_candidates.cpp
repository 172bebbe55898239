#include "core/learn/writing_candidates.hpp"

#include "core/learn/line_width.hpp"
#include "core/learn/morphology.hpp"
#include "core/learn/projections.hpp"
#include "core/learn/sites.hpp"

#include <opencv2/core.hpp>

#include <algorithm>
#include <atomic>
#include <numeric>

namespace npc {
namespace {

struct CandidateParameters {
    int windows = 64; ///< For all classes together.
    int fewestWindows = 5;
    int mostWindows = 20;
    int mostGrounds = 3;
    /// Strokes that cross writing have more local contrast than the ground's strokes, by this factor.
    double leastTailRatio = 1.5;
    /// Most of their paint is on the ground, so its median lies at most this far from the ground to the
    /// lines.
    double mostMedianTone = 0.7;
    /// What lies beside the strokes is nearer to the ground than to the lines. Beside the fibres of a
    /// mounting tissue it is not.
    double mostToneBeside = 0.5;
    double mostRevisedTone = 0.4; ///< The same, for strokes that seemed to follow the lines.
    double leastRevisedWidth =
        4.2;                  ///< In page pixels. A hand that follows finer lines is mostly beside them too.
    double crossingReach = 4; ///< In pen widths. Crossing paint lies this close to a strong line.
    double leastCrossingReach = 20; ///< In page pixels.
    double leastCrossingShare = 0.7;
    double palestLevel = 0.2; ///< Of a class with bold and pale lines, as a share of the bold ones' contrast.
    /// Strokes on the ground may lie on a backdrop too, so only this share of them need look like the paint.
    double alikeGroundShare = 0.15;
    double lightLineEvidence = 0.5; ///< A factor. Fibres and cracks are light more often than writing is.
};
constexpr CandidateParameters candidateParameters;

struct Ground {
    int index = 0;
    double votes = 1; ///< How much of what lies beside the strokes looks like this class.
};

/// The pixels of a sample at which lines are looked for, each with its window of level 0.
struct Probes {
    const WritingTests& tests;
    std::vector<cv::Point> pixels;
    std::vector<StrokeWindow> windows;

    Probes(const WritingTests& ofTests, const PixelSample& sample) : tests(ofTests) {
        const int wanted = affordableSites(candidateParameters.windows, tests.stack) /
                           static_cast<int>(tests.samples.size());
        const int count =
            std::min(std::clamp(wanted, candidateParameters.fewestWindows, candidateParameters.mostWindows),
                     static_cast<int>(sample.pixels.size()));
        for (int place = 0; place < count; ++place) {
            pixels.push_back(sample.pixels[(2 * place + 1) * sample.pixels.size() / (2 * count)]);
        }
        windows.resize(count);
        parallelFor(count, [&](int place) { windows[place] = windowAt(place, 0); });
    }

    StrokeWindow windowAt(int place, int level) const {
        return {tests.stack, tests.labels, tests.samples.size() > 2 ? &tests.values : nullptr, pixels[place],
                level};
    }

    /// The other classes, the likeliest ground first. Unpainted pixels vote, and those near a stroke count
    /// most.
    std::vector<Ground> groundsOf(int index) const {
        std::vector<Ground> grounds(tests.samples.size());
        std::ranges::generate(grounds, [next = 0]() mutable { return Ground{next++}; });
        for (const StrokeWindow& window : windows) {
            if (window.probabilities.empty()) {
                continue;
            }
            const cv::Mat1f distances = distanceFrom(window.painted);
            const cv::Mat1b likeliest = likeliestIn(window.probabilities);
            for (int pixel = 0; pixel < window.area.area(); ++pixel) {
                if (distances[0][pixel] > 0) {
                    grounds[likeliest[0][pixel]].votes += 1 / distances[0][pixel];
                }
            }
        }
        grounds.erase(grounds.begin() + index);
        std::ranges::stable_sort(grounds, std::greater(), &Ground::votes);
        grounds.resize(std::min<std::size_t>(grounds.size(), candidateParameters.mostGrounds));
        return grounds;
    }

    /// A grid of the unpainted pixels in the windows.
    PixelSample surroundings() const {
        constexpr int step = lineWindow / 8;
        PixelSample sample;
        for (const StrokeWindow& window : windows) {
            const cv::Mat1b open(tests.stack.hasData(window.area) & (window.ids == noClass));
            std::vector<cv::Point> grid;
            for (int y = step / 2; y < open.rows; y += step) {
                for (int x = step / 2; x < open.cols; x += step) {
                    if (open(y, x) != 0) {
                        grid.push_back(window.area.tl() + cv::Point(x, y));
                    }
                }
            }
            if (!grid.empty()) {
                sample.spectra.push_back(tests.stack.spectraAt(grid));
                sample.pixels.insert(sample.pixels.end(), grid.begin(), grid.end());
            }
        }
        return sample;
    }

    /// The lines that are found at the places. None if that is at fewer than half of them, unless the class
    /// `isKnown` to be writing.
    std::vector<LineMeasurement> linesOf(const Writing& guess, bool isKnown, const Job& job) const {
        const int count = static_cast<int>(pixels.size());
        const int mostMisses = isKnown ? count : count / 2;
        std::vector<LineMeasurement> lines(count);
        std::atomic<int> misses = 0;
        parallelFor(count, job.silent(), [&](int place) {
            std::optional<LineMeasurement> line;
            // Stopping early changes nothing: the guess is lost, whichever places it missed.
            for (int level = 0; !line && misses <= mostMisses && level < lineLevels; ++level) {
                line = measureLine(level == 0 ? windows[place] : windowAt(place, level), tests.stack, guess);
            }
            lines[place] = line.value_or(LineMeasurement());
            misses += line ? 0 : 1;
        });
        std::erase_if(lines,
                      [&](const LineMeasurement& line) { return line.width == 0 || misses > mostMisses; });
        return lines;
    }
};

/// In the band in which the lines are darkest against their ground.
std::optional<double> reflectanceOf(const PixelSample& lines, const PixelSample& ground,
                                    const BandStack& stack) {
    const cv::Mat1f& black = stack.blackSpectrum();
    if (black.empty()) {
        return std::nullopt;
    }
    const cv::Mat1f ofLines(medianSpectrum(lines.spectra) - black);
    const cv::Mat1f ofGround(medianSpectrum(ground.spectra) - black);
    cv::Point band;
    cv::minMaxLoc(cv::abs(ofGround - ofLines), nullptr, nullptr, nullptr, &band);
    return ofGround(band) > ofLines(band) && ofLines(band) > 0 ? std::optional(ofLines(band) / ofGround(band))
                                                               : std::nullopt;
}

/// Empty where the two classes hardly differ.
std::optional<Writing> guessFrom(const std::vector<PixelSample>& samples, int index, int ground,
                                 const BandStack& stack) {
    Writing guess{index, ground, 0, fisherDirection(samples[index].spectra, samples[ground].spectra), {}};
    if (guess.direction.empty()) {
        return std::nullopt;
    }
    std::ranges::transform(samples, std::back_inserter(guess.levels),
                           [&](const PixelSample& sample) { return sample.levelUnder(guess.direction); });
    for (const PixelSample& sample : samples) {
        guess.spectra.push_back(sample.spectra.empty() ? cv::Mat1f(1, stack.depth(), 0.0F)
                                                       : medianSpectrum(sample.spectra));
    }
    guess.reflectance = reflectanceOf(samples[index], samples[ground], stack);
    return guess.contrast() > 0 ? std::optional(guess) : std::nullopt;
}

/// Where the median of `paint` lies between the ground, at 0, and its own `tail`, at 1.
double medianToneOf(const PixelSample& paint, const PixelSample& tail, const PixelSample& ground) {
    if (paint.spectra.empty() || tail.spectra.empty() || ground.spectra.empty()) {
        return 1;
    }
    const cv::Mat1f median = medianSpectrum(paint.spectra);
    std::vector<double> distances(ground.spectra.rows);
    std::ranges::generate(distances,
                          [&, row = 0]() mutable { return cv::norm(ground.spectra.row(row++), median); });
    const auto toGround =
        distances.begin() + static_cast<int>(candidateParameters.alikeGroundShare * ground.spectra.rows);
    std::ranges::nth_element(distances, toGround);
    return *toGround / (*toGround + cv::norm(medianSpectrum(tail.spectra), median) + FLT_MIN);
}

/// Whether nearly all of the paint is close to paint that lies on a strong line, as in strokes through words.
/// Strokes that follow pale writing also look like the ground, but they meet no such line.
bool keepsMeetingLines(const PixelSample& paint, const Writing& writing) {
    const cv::Mat1f levels(paint.spectra * writing.direction.t());
    std::vector<cv::Point> onLines;
    for (int row = 0; row < levels.rows; ++row) {
        if (levels(row) > writing.levels[writing.ground] + writing.contrast() / 2) {
            onLines.push_back(paint.pixels[row]);
        }
    }
    const double reach =
        std::max(candidateParameters.leastCrossingReach, candidateParameters.crossingReach * writing.width);
    const auto isNear = [&](cv::Point pixel) {
        return std::ranges::any_of(onLines, [&](cv::Point other) { return cv::norm(pixel - other) < reach; });
    };
    return static_cast<double>(std::ranges::count_if(paint.pixels, isNear)) >
           candidateParameters.leastCrossingShare * levels.rows;
}

/// The gaps between dense dark lines are light lines too, but the dark ones stand out more.
bool isGapBetweenLines(const Writing& guess, const std::vector<ClassSample>& samples) {
    return cv::sum(guess.spectra.row(guess.classIndex) - guess.spectra.row(guess.ground))[0] > 0 &&
           samples[guess.ground].tails[0].contrast > samples[guess.classIndex].tails[1].contrast;
}

WritingCandidate candidateFrom(Writing guess, std::vector<LineMeasurement> lines, const Ground& ground) {
    std::ranges::sort(lines, {}, &LineMeasurement::width);
    guess.width = lines[lines.size() / 2].width;
    double evidence = 0;
    for (const LineMeasurement& line : lines) {
        evidence += line.contrast * std::sqrt(ground.votes / guess.width);
    }
    return {std::move(guess), evidence};
}

} // namespace

std::vector<WritingCandidate> WritingTests::followed(int index, const Job& job) const {
    const Probes probes(*this, samples[index]);
    std::vector<WritingCandidate> candidates;
    for (const Ground& ground : probes.groundsOf(index)) {
        if (const auto guess = guessFrom({samples.begin(), samples.end()}, index, ground.index, stack);
            guess && !isGapBetweenLines(*guess, samples)) {
            if (auto lines = probes.linesOf(*guess, false, job); !lines.empty()) {
                candidates.push_back(candidateFrom(*guess, std::move(lines), ground));
            }
        }
    }
    return candidates;
}

std::vector<WritingCandidate> WritingTests::crossed(int index, bool isKnown, const Job& job) const {
    std::vector<WritingCandidate> candidates;
    for (std::size_t side = 0; side < samples[index].tails.size(); ++side) {
        const ContrastTail& tail = samples[index].tails[side];
        const auto isPossibleGround = [&](const ClassSample& ground) {
            return &ground != &samples[index] &&
                   (isKnown ||
                    tail.contrast >= candidateParameters.leastTailRatio * ground.tails[side].contrast) &&
                   medianToneOf(samples[index], tail, ground) <=
                       (isKnown ? 1 : candidateParameters.mostMedianTone);
        };
        if (tail.pixels.empty() || std::ranges::none_of(samples, isPossibleGround)) {
            continue;
        }
        const Probes probes(*this, tail);
        // The look of the ground is taken from beside the strokes. Its own strokes may lie on another page,
        // or on a binding that is as dark as ink.
        const PixelSample beside = probes.surroundings();
        for (const Ground& ground : probes.groundsOf(index)) {
            std::vector<PixelSample> parts(samples.begin(), samples.end());
            parts[index] = tail;
            parts[ground.index] = beside;
            const bool liesOnIt = isKnown || medianToneOf(beside, tail, samples[ground.index]) <=
                                                 candidateParameters.mostToneBeside;
            std::optional<Writing> guess = liesOnIt && isPossibleGround(samples[ground.index])
                                               ? guessFrom(parts, index, ground.index, stack)
                                               : std::nullopt;
            if (!guess) {
                continue;
            }
            guess->isCrossed = true;
            if (auto lines = probes.linesOf(*guess, isKnown, job); !lines.empty()) {
                candidates.push_back(candidateFrom(*guess, std::move(lines), ground));
                if (Writing& found = candidates.back().writing; !keepsMeetingLines(samples[index], found)) {
                    // The strokes follow lines after all, and many of those are pale.
                    found.isCrossed = false;
                    found.levels[index] =
                        std::max(samples[index].levelUnder(found.direction),
                                 found.levels[ground.index] +
                                     static_cast<float>(candidateParameters.palestLevel) * found.contrast());
                }
                candidates.back().evidence *= side == 0 ? 1 : candidateParameters.lightLineEvidence;
            }
        }
    }
    return candidates;
}

void WritingTests::reviseIfCrossed(Writing& writing) const {
    const ClassSample& paint = samples[writing.classIndex];
    const ContrastTail& tail = *std::ranges::max_element(
        paint.tails, {}, [&](const ContrastTail& one) { return one.levelUnder(writing.direction); });
    if (tail.pixels.empty() || writing.width < candidateParameters.leastRevisedWidth) {
        return;
    }
    Writing revised = writing;
    revised.levels[writing.classIndex] = tail.levelUnder(writing.direction);
    revised.levels[writing.ground] = Probes(*this, tail).surroundings().levelUnder(writing.direction);
    revised.spectra = writing.spectra.clone();
    medianSpectrum(tail.spectra).copyTo(revised.spectra.row(writing.classIndex));
    revised.isCrossed = true;
    const float median = writing.levels[writing.classIndex] - revised.levels[writing.ground];
    if (revised.contrast() > 0 && median < candidateParameters.mostRevisedTone * revised.contrast() &&
        keepsMeetingLines(paint, revised)) {
        writing = revised;
    }
}

} // namespace npc
