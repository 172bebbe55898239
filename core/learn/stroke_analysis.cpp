#include "core/learn/stroke_analysis.hpp"

#include "core/learn/projections.hpp"
#include "core/learn/writing_candidates.hpp"

#include <opencv2/core.hpp>

#include <algorithm>

namespace npc {
namespace {

struct WritingChoiceParameters {
    double narrowestCrossedInPens = 0.5; ///< Crossed lines that are so much finer are the grain of an area.
    double widestInPens = 6; ///< Marks that are so much wider than the best-founded writing are areas.
    double widestLine = 10;  ///< In pixels of the working level. The features are made for lines up to this.
    int fewestPixelsAcross = 16; ///< Of the region at that level.
};
constexpr WritingChoiceParameters choiceParameters;

ValueRule valueRuleFor(const std::vector<ClassSample>& samples, int depth, const Job& job) {
    const int classCount = static_cast<int>(samples.size());
    cv::Mat1f spectra(0, depth);
    Examples examples;
    for (int index = 0; index < classCount; ++index) {
        spectra.push_back(samples[index].spectra);
        examples.classIndices.resize(spectra.rows, index);
    }
    const cv::Mat1f channels = discriminantProjections(spectra, examples.classIndices, classCount);
    examples.features = spectra.empty() ? cv::Mat1f() : cv::Mat1f(channels * spectra.t());
    return {channels, examples, classCount, job};
}

/// Ink that lies among bleed-through is not written on it. Both are written on the class below them.
void dropWritingOnWriting(std::vector<WritingCandidate>& candidates) {
    const std::vector<WritingCandidate> all = candidates;
    const auto showsOn = [&](int index, int ground) {
        return std::ranges::any_of(all, [&](const WritingCandidate& one) {
            return one.writing.classIndex == index && one.writing.ground == ground;
        });
    };
    std::erase_if(candidates, [&](const WritingCandidate& one) {
        const Writing& writing = one.writing;
        for (int below = 0; below < std::ssize(writing.levels); ++below) {
            if (writing.toneOf(below) < 0 && showsOn(writing.ground, below) &&
                showsOn(writing.classIndex, below)) {
                return true;
            }
        }
        return false;
    });
}

/// Adds the best-founded candidates first, as long as no class is both writing and a ground. The gaps between
/// letters are lines too, and so is a small fragment, but they stand out less than the writing.
void chooseWriting(std::vector<WritingCandidate> candidates, const std::vector<bool>& isKnown,
                   std::vector<Writing>& chosen) {
    dropWritingOnWriting(candidates);
    std::ranges::stable_sort(candidates, std::greater(), &WritingCandidate::evidence);
    for (const WritingCandidate& candidate : candidates) {
        const Writing& next = candidate.writing;
        const auto conflicts = [&](const Writing& earlier) {
            return next.classIndex == earlier.classIndex || next.classIndex == earlier.ground ||
                   next.ground == earlier.classIndex ||
                   (!isKnown[next.classIndex] &&
                    (next.width > choiceParameters.widestInPens * earlier.width ||
                     (next.isCrossed &&
                      next.width < choiceParameters.narrowestCrossedInPens * earlier.width)));
        };
        if (!isKnown[next.ground] && std::ranges::none_of(chosen, conflicts)) {
            chosen.push_back(next);
        }
    }
}

} // namespace

int StrokeAnalysis::indexOf(ClassId id) const {
    return static_cast<int>(std::ranges::lower_bound(classes, id) - classes.begin());
}

std::optional<double> StrokeAnalysis::penWidth() const {
    return writing.empty() ? std::nullopt
                           : std::optional(std::ranges::min(writing, {}, &Writing::width).width);
}

bool StrokeAnalysis::isPale(const Writing& one) const {
    return std::ranges::any_of(writing, [&](const Writing& other) { return other.isStrongerThan(one); });
}

int workingLevel(std::optional<double> penWidth, cv::Size region) {
    int level = 0;
    while (penWidth.value_or(1) / (1 << level) > choiceParameters.widestLine &&
           std::min(region.width, region.height) >> (level + 1) >= choiceParameters.fewestPixelsAcross) {
        ++level;
    }
    return level;
}

ClassKinds kindsOf(const std::vector<ClassId>& classes, const std::vector<Writing>& writing) {
    ClassKinds found;
    std::ranges::for_each(classes, [&](ClassId id) { found[id] = ClassKind::Area; });
    std::ranges::for_each(writing,
                          [&](const Writing& one) { found[classes[one.classIndex]] = ClassKind::Writing; });
    return found;
}

StrokeAnalysis analyseStrokes(const BandStack& stack, const LabelMap& labels, const Method& method,
                              const Job& job) {
    const std::vector<ClassSample> samples = sampleClasses(stack, labels, job.part(0, 0.2));
    StrokeAnalysis analysis{labels.classes(), valueRuleFor(samples, stack.depth(), job.part(0.2, 0.3)), {}};
    const int classCount = static_cast<int>(samples.size());
    const auto isSetTo = [&](int index, ClassKind kind) {
        const auto set = method.classKinds.find(analysis.classes[index]);
        return set != method.classKinds.end() && set->second == kind;
    };
    std::vector<bool> isKnown(classCount);
    for (int index = 0; index < classCount; ++index) {
        isKnown[index] = isSetTo(index, ClassKind::Writing);
    }

    // Each round tests the classes that are neither writing nor a ground so far.
    const auto addWriting = [&](const std::function<std::vector<WritingCandidate>(int)>& test,
                                const Job& part) {
        std::vector<std::vector<WritingCandidate>> found(classCount);
        parallelFor(classCount, part, [&](int index) {
            const auto isTaken = [index](const Writing& one) {
                return one.classIndex == index || one.ground == index;
            };
            if (!isSetTo(index, ClassKind::Area) && std::ranges::none_of(analysis.writing, isTaken)) {
                found[index] = test(index);
            }
        });
        std::vector<WritingCandidate> candidates;
        std::ranges::for_each(found,
                              [&](auto& some) { std::ranges::move(some, std::back_inserter(candidates)); });
        chooseWriting(std::move(candidates), isKnown, analysis.writing);
    };
    const WritingTests tests{stack, labels, analysis.values, samples};
    addWriting([&](int index) { return tests.followed(index, job); }, job.part(0.3, 0.8));
    std::ranges::for_each(analysis.writing, [&](Writing& one) { tests.reviseIfCrossed(one); });
    addWriting([&](int index) { return tests.crossed(index, isKnown[index], job); }, job.part(0.8, 1));

    if (const auto found = analysis.penWidth(); found && method.penWidth) {
        std::ranges::for_each(analysis.writing,
                              [&](Writing& one) { one.width *= *method.penWidth / *found; });
    }
    return analysis;
}

} // namespace npc
