#include "core/learn/writing.hpp"

#include "core/learn/directions.hpp"
#include "core/learn/filters.hpp"
#include "core/learn/marks.hpp"
#include "core/learn/sites.hpp"
#include "core/raster/neighbourhood.hpp"

#include <opencv2/core.hpp>

#include <algorithm>
#include <atomic>
#include <numeric>

namespace npc {
namespace {

/// A sample of one class's painted pixels.
struct ClassSample {
    std::vector<cv::Point> pixels;
    cv::Mat1f spectra;
};

/// Where the look of a ground is taken from.
enum class GroundFrom { ItsStrokes, BesideTheWriting };

/// What one window shows of a class as writing on one ground.
struct Sighting {
    double width = 0;
    double relief = 0; ///< Under the strokes, in the bands' own range.
};

/// A guess that a class is writing on a certain ground, and the windows that bear it out.
struct Candidate {
    Writing writing;
    double nearness = 0; ///< How much of what lies beside the strokes looks like that ground.
    double evidence = 0;
};

/// The surroundings of one painted pixel at one level.
struct Window {
    cv::Rect area;
    int level = 0;
    cv::Mat1b ids;
    cv::Mat1b painted;           ///< In that pixel's class.
    ChannelImages probabilities; ///< Empty where there are only two classes, which leave no choice of ground.

    Window() = default;
    Window(const BandStack& stack, const LabelMap& labels, const StrokeSurvey& survey, cv::Point pixel,
           int atLevel)
        : area(withMargin({pixel.x >> atLevel, pixel.y >> atLevel, 0, 0}, markWindow / 2)), level(atLevel),
          ids(labelsAt(labels, area, level)), painted(ids == labels.at(pixel)),
          probabilities(survey.classes.size() > 2 ? survey.values.probabilities(stack, area, level)
                                                  : ChannelImages()) {}
};

std::optional<Sighting> sightingIn(const Window& window, const BandStack& stack, const Writing& guess) {
    // Where other classes are painted right up to a stroke, the user has drawn the edge, and none is sought.
    const cv::Mat1b border(highestNearby(window.painted, 1) & ~window.painted);
    if (2 * cv::countNonZero(border & (window.ids != noClass)) > cv::countNonZero(border)) {
        return std::nullopt;
    }
    const cv::Mat1f plane = blurred(stack.mix(guess.direction, window.area, window.level).front(), {1});
    const cv::Mat1b ours((~foreignPixels(window.probabilities, plane.size(), guess.classIndex, guess.ground) |
                          window.painted) &
                         stack.hasData(window.area, window.level));
    const cv::Mat1b around(ours & ~window.painted);
    const auto top = quantileOf(plane, window.painted, 0.75);
    if (!top || cv::countNonZero(around) < cv::countNonZero(ours) / 8 + markWindow) {
        return std::nullopt;
    }
    const float ground = *quantileOf(plane, around, 0.4);
    const cv::Mat1b marks((plane > (*top + ground) / 2) & ours);
    // In units of the contrast between the two classes' strokes. The grain of an area stays below these.
    constexpr float leastPeak = 0.4F;
    constexpr float leastMean = 0.25F;
    constexpr float leastRelief = 0.2F;
    if (*top - ground < leastPeak || cv::mean(plane, window.painted)[0] - ground < leastMean ||
        2 * cv::countNonZero(marks) > cv::countNonZero(ours)) {
        return std::nullopt;
    }
    const auto width = lineWidthOf(marks, window.painted);
    if (!width) {
        return std::nullopt;
    }
    // A line has its ground on both sides, and the side of an area has not.
    const cv::Rect wider = withMargin(window.area, reliefReach(*width) / 2);
    const cv::Mat1f reliefs =
        reliefOf(blurred(stack.mix(guess.direction, wider, window.level).front(), {1}), *width);
    const float relief = *quantileOf(reliefs(window.area - wider.tl()), window.painted, 0.5);
    if (relief < leastRelief) {
        return std::nullopt;
    }
    return Sighting{*width * (1 << window.level), relief / cv::norm(guess.direction)};
}

/// Adds to each class's votes what the unpainted pixels say, and the nearer to a stroke the more.
void voteForGround(const Window& window, std::vector<double>& votes) {
    if (window.probabilities.empty()) {
        return;
    }
    const cv::Mat1f distances = distanceFrom(window.painted);
    const cv::Mat1b likeliest = likeliestIn(window.probabilities);
    for (int pixel = 0; pixel < window.area.area(); ++pixel) {
        if (distances[0][pixel] > 0) {
            votes[likeliest[0][pixel]] += 1 / distances[0][pixel];
        }
    }
}

std::vector<float> levelsUnder(const cv::Mat1f& direction, const std::vector<ClassSample>& samples) {
    std::vector<float> levels;
    for (const ClassSample& sample : samples) {
        const cv::Mat1f values =
            sample.pixels.empty() ? cv::Mat1f() : cv::Mat1f(sample.spectra * direction.t());
        levels.push_back(quantileOf(values, cv::Mat1b(values.size(), 255), 0.5).value_or(0));
    }
    return levels;
}

/// A grid of the unpainted pixels in some windows of level 0.
ClassSample unpaintedIn(const std::vector<Window>& windows, const BandStack& stack) {
    constexpr int step = markWindow / 8;
    ClassSample sample;
    for (const Window& window : windows) {
        const cv::Mat1b open(stack.hasData(window.area) & (window.ids == noClass));
        std::vector<cv::Point> pixels;
        for (int y = step / 2; y < open.rows; y += step) {
            for (int x = step / 2; x < open.cols; x += step) {
                if (open(y, x) != 0) {
                    pixels.push_back(window.area.tl() + cv::Point(x, y));
                }
            }
        }
        if (!pixels.empty()) {
            sample.spectra.push_back(stack.spectraAt(pixels));
            sample.pixels.insert(sample.pixels.end(), pixels.begin(), pixels.end());
        }
    }
    return sample;
}

/// The likeliest grounds of a class, each with the direction that parts the two. `beside`, if given, stands
/// in for the strokes of the likeliest one.
std::vector<Candidate> guessesFor(int index, std::vector<ClassSample> samples,
                                  const std::vector<Window>& windows,
                                  const std::optional<ClassSample>& beside) {
    std::vector<double> votes(samples.size(), 1);
    std::ranges::for_each(windows, [&](const Window& window) { voteForGround(window, votes); });
    std::vector<int> grounds(samples.size());
    std::iota(grounds.begin(), grounds.end(), 0);
    std::erase(grounds, index);
    std::ranges::stable_sort(grounds, std::greater(), [&](int ground) { return votes[ground]; });
    grounds.resize(std::min<std::size_t>(grounds.size(), beside ? 1 : 3));
    if (beside && !grounds.empty()) {
        samples[grounds.front()] = *beside;
    }
    std::vector<Candidate> guesses;
    for (const int ground : grounds) {
        const cv::Mat1f direction = partingDirection(samples[index].spectra, samples[ground].spectra);
        if (direction.empty()) {
            continue;
        }
        const std::vector<float> levels = levelsUnder(direction, samples);
        if (levels[index] > levels[ground]) {
            guesses.push_back({{index, ground, 0, direction, levels}, votes[ground]});
        }
    }
    return guesses;
}

/// The grounds on which a class shows as lines around at least half of some of its pixels.
std::vector<Candidate> candidatesFor(int index, const std::vector<ClassSample>& samples,
                                     const BandStack& stack, const LabelMap& labels,
                                     const StrokeSurvey& survey, GroundFrom from, const Job& job) {
    const std::vector<cv::Point>& pixels = samples[index].pixels;
    const int count =
        std::min(std::clamp(affordableSites(64, stack) / static_cast<int>(samples.size()), 5, 20),
                 static_cast<int>(pixels.size()));
    const auto pixelAt = [&](int place) { return pixels[(2 * place + 1) * pixels.size() / (2 * count)]; };
    std::vector<Window> first(count);
    parallelFor(count, [&](int place) { first[place] = Window(stack, labels, survey, pixelAt(place), 0); });
    std::vector<Candidate> candidates = guessesFor(
        index, samples, first,
        from == GroundFrom::BesideTheWriting ? std::optional(unpaintedIn(first, stack)) : std::nullopt);
    std::vector sightings(candidates.size(), std::vector<Sighting>(count));
    std::vector<std::atomic<int>> misses(candidates.size());
    parallelFor(count, job.silent(), [&](int place) {
        std::vector<Window> windows{first[place]};
        for (std::size_t which = 0; which < candidates.size(); ++which) {
            // A candidate that has missed at over half the places is lost, whichever those were.
            std::optional<Sighting> sighting;
            for (int level = 0; !sighting && 2 * misses[which] <= count && level < markLevels; ++level) {
                if (level == std::ssize(windows)) {
                    windows.emplace_back(stack, labels, survey, pixelAt(place), level);
                }
                sighting = sightingIn(windows[level], stack, candidates[which].writing);
            }
            sightings[which][place] = sighting.value_or(Sighting());
            misses[which] += sighting ? 0 : 1;
        }
    });
    std::vector<Candidate> borneOut;
    for (std::size_t which = 0; which < candidates.size(); ++which) {
        std::vector<Sighting>& seen = sightings[which];
        std::erase_if(seen, [](const Sighting& sighting) { return sighting.width == 0; });
        if (!seen.empty() && 2 * std::ssize(seen) >= count) {
            Candidate& candidate = borneOut.emplace_back(candidates[which]);
            std::ranges::sort(seen, {}, &Sighting::width);
            candidate.writing.width = seen[seen.size() / 2].width;
            for (const Sighting& sighting : seen) {
                candidate.evidence +=
                    sighting.relief * std::sqrt(candidate.nearness / candidate.writing.width);
            }
        }
    }
    return borneOut;
}

/// Takes the best-founded candidates first, as long as no class is both writing and a ground. The gaps
/// between letters are lines too, and so is a small fragment, but they stand out less than what is written
/// there.
std::vector<Writing> chooseWriting(std::vector<Candidate> candidates) {
    const std::vector<Candidate> all = candidates;
    // Ink is not written on the bleed-through beside it, however often they meet, but on what lies below
    // both.
    const auto showsOn = [&](int index, int ground) {
        return std::ranges::any_of(all, [&](const Candidate& one) {
            return one.writing.classIndex == index && one.writing.ground == ground;
        });
    };
    std::erase_if(candidates, [&](const Candidate& one) {
        const Writing& writing = one.writing;
        for (int below = 0; below < std::ssize(writing.levels); ++below) {
            if (writing.levels[below] < writing.levels[writing.ground] && showsOn(writing.ground, below) &&
                showsOn(writing.classIndex, below)) {
                return true;
            }
        }
        return false;
    });
    std::ranges::stable_sort(candidates, std::greater(), &Candidate::evidence);
    std::vector<Writing> chosen;
    for (const Candidate& candidate : candidates) {
        const Writing& next = candidate.writing;
        const auto rulesOut = [&](const Writing& earlier) {
            constexpr double widestInPens = 6;
            return next.classIndex == earlier.classIndex || next.classIndex == earlier.ground ||
                   next.ground == earlier.classIndex || next.width > widestInPens * earlier.width;
        };
        if (std::ranges::none_of(chosen, rulesOut)) {
            chosen.push_back(next);
        }
    }
    return chosen;
}

} // namespace

int StrokeSurvey::indexOf(ClassId id) const {
    return static_cast<int>(std::ranges::lower_bound(classes, id) - classes.begin());
}

std::optional<double> StrokeSurvey::penWidth() const {
    return writing.empty() ? std::nullopt
                           : std::optional(std::ranges::min(writing, {}, &Writing::width).width);
}

StrokeSurvey surveyStrokes(const BandStack& stack, const LabelMap& labels, std::optional<double> penWidth,
                           const Job& job) {
    constexpr int pixelsOfClass = 600;
    const std::vector<ClassId> classes = labels.classes();
    const int classCount = static_cast<int>(classes.size());
    const Sites sites = labelledSites(stack, labels, affordableSites(80, stack), pixelsOfClass * classCount);
    const cv::Mat1f spectra = spectraOf(stack, sites, 0, job.part(0, 0.2));
    std::vector<ClassSample> samples(classCount);
    Examples examples;
    for (int row = 0; const SitePixel& pixel : pixelsOf(sites)) {
        const int index = static_cast<int>(std::ranges::lower_bound(classes, pixel.id) - classes.begin());
        examples.classIndices.push_back(index);
        samples[index].pixels.push_back(pixel.position);
        samples[index].spectra.push_back(spectra.row(row++));
    }
    const cv::Mat1f channels = tellingDirections(spectra, examples.classIndices, classCount);
    examples.features = spectra.empty() ? cv::Mat1f() : cv::Mat1f(channels * spectra.t());
    StrokeSurvey survey{classes, ValueRule(channels, examples, classCount, job.part(0.2, 0.3)), {}};

    const auto writingWith = [&](GroundFrom from, const Job& part) {
        std::vector<std::vector<Candidate>> candidates(classCount);
        parallelFor(classCount, part, [&](int index) {
            candidates[index] = candidatesFor(index, samples, stack, labels, survey, from, job);
        });
        std::vector<Candidate> all;
        for (const std::vector<Candidate>& ofClass : candidates) {
            all.insert(all.end(), ofClass.begin(), ofClass.end());
        }
        return chooseWriting(std::move(all));
    };
    survey.writing = writingWith(GroundFrom::ItsStrokes, job.part(0.3, 0.9));
    if (survey.writing.empty()) {
        // A ground that is painted on the binding and the backdrop too may be as dark as ink on average.
        survey.writing = writingWith(GroundFrom::BesideTheWriting, job.part(0.9, 1));
    }
    if (const auto found = survey.penWidth(); found && penWidth) {
        std::ranges::for_each(survey.writing, [&](Writing& one) { one.width *= *penWidth / *found; });
    }
    return survey;
}

std::optional<double> findPenWidth(const BandStack& stack, const LabelMap& labels, const Job& job) {
    const auto painted =
        labels.classes().size() < 2 ? std::nullopt : surveyStrokes(stack, labels, {}, job).penWidth();
    return painted ? painted : penWidthOnPage(stack, job);
}

cv::Mat1b foreignPixels(const ChannelImages& probabilities, cv::Size size, int writing, int ground) {
    constexpr float clearly = 0.6F;
    cv::Mat1f others = cv::Mat1f::zeros(size);
    for (int index = 0; index < std::ssize(probabilities); ++index) {
        if (index != writing && index != ground) {
            others += probabilities[index];
        }
    }
    return cv::Mat(others > clearly);
}

} // namespace npc
