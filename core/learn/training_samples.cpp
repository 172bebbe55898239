#include "core/learn/training_samples.hpp"

#include "core/learn/morphology.hpp"
#include "core/learn/stroke_fit.hpp"

#include <opencv2/core.hpp>

#include <algorithm>
#include <map>
#include <numeric>

namespace npc {
namespace {

using Pixels = std::vector<cv::Point>;

/// Tones go from 0 on the ground to 1 on the writing.
struct SamplingParameters {
    int pixels = 6000; ///< Each of painted pixels, fitted ones, and the page. More bring no gain.
    int fewestOfClass = 250;
    int hardNegatives = 2000;
    int strokeCells = 160;
    int pageCells = 64;
    double leastLineContrast = 0.3; ///< Unpainted pixels that stand out less are not learnt as writing.
    /// In pixels of the level. Strokes on the small letters of a page must not rule out its large ones.
    double leastLineWidth = 5.4;
    double hardNegativeTone = 0.4;
    /// An area class with at least this tone is the backdrop, and the forest learns its outline from the
    /// strokes.
    double backdropTone = 0.5;
    double mostWritingOnBackdrop =
        0.1; ///< With a larger share of a class's strokes there, it is no backdrop.
};
constexpr SamplingParameters samplingParameters;

/// Keeps at most `count` of the pixels, at random.
void thinOut(Pixels& pixels, int count, cv::RNG& random) {
    const int size = static_cast<int>(pixels.size());
    for (int at = 0; at < count && count < size; ++at) {
        std::swap(pixels[at], pixels[random.uniform(at, size)]);
    }
    pixels.resize(std::min(count, size));
}

/// Keeps at most `count` in all, and takes them from the fullest cells first. A small stroke, which is often
/// a correction, is thus learnt whole.
void shareOut(std::vector<Pixels*> cells, int count, cv::RNG& random) {
    std::ranges::stable_sort(cells, {}, &Pixels::size);
    for (int left = static_cast<int>(cells.size()); Pixels * pixels : cells) {
        thinOut(*pixels, (count + left - 1) / left, random);
        count -= static_cast<int>(pixels->size());
        --left;
    }
}

/// The pixels of one cell of the page that may be sampled.
struct PageCell {
    std::vector<cv::Mat1b> offLine; ///< For each kind of writing.
    Pixels uniform;
    Pixels hardNegatives;

    PageCell() = default;
    PageCell(const BandStack& stack, const std::vector<SolidAreaRule>& rules, cv::Rect cell, int level) {
        cv::Mat1b usable = stack.hasData(cell, level);
        cv::Mat1b isHard = cv::Mat1b::zeros(cell.size());
        for (const SolidAreaRule& rule : rules) {
            const double width =
                std::max(samplingParameters.leastLineWidth, rule.writing.width / (1 << level));
            const cv::Rect wider = withMargin(cell, topHatReach(width));
            const cv::Rect inner = cell - wider.tl();
            const cv::Mat1f tones = rule.writing.tones(stack, wider, level);
            offLine.emplace_back(topHat(tones, width)(inner) < samplingParameters.leastLineContrast);
            isHard |= offLine.back() & (tones(inner) > samplingParameters.hardNegativeTone) &
                      (erode(tones, topHatReach(width) / 2)(inner) < samplingParameters.hardNegativeTone);
            if (const SolidAreas solid = findSolidAreas(stack, rule.writing, cell, level); !solid.empty()) {
                usable.setTo(0, (solid.backdrop & (rule.dropsBackdrop ? 255 : 0)) |
                                    (solid.blots & (rule.fillsBlots ? 255 : 0)));
            }
        }
        cv::findNonZero(isHard & usable, hardNegatives);
        cv::findNonZero(usable, uniform);
    }
};

/// How many pixels of a sample lie in the solid areas of one writing class.
struct SolidCounts {
    int writing = 0; ///< All that are of that class.
    int writingOnBackdrop = 0;
    int writingOnBlots = 0;
    int othersOnBlots = 0;
};

SolidCounts solidCountsIn(const Site& site, const SolidAreas& solid, ClassId id) {
    SolidCounts counts;
    for (const SitePixel& pixel : site.pixels) {
        const cv::Point at = pixel.position - site.bounds.tl();
        const bool onBlot = !solid.empty() && solid.blots(at) != 0;
        if (pixel.id == id) {
            ++counts.writing;
            counts.writingOnBackdrop += !solid.empty() && solid.backdrop(at) != 0 ? 1 : 0;
        }
        (pixel.id == id ? counts.writingOnBlots : counts.othersOnBlots) += onBlot ? 1 : 0;
    }
    return counts;
}

bool hasBackdropClass(const StrokeAnalysis& strokes, const Writing& writing) {
    for (int index = 0; index < std::ssize(strokes.classes); ++index) {
        if (writing.toneOf(index) > samplingParameters.backdropTone &&
            std::ranges::count(strokes.writing, index, &Writing::classIndex) == 0) {
            return true;
        }
    }
    return false;
}

} // namespace

Sites strokeSample(const BandStack& stack, const LabelMap& labels, const StrokeAnalysis& strokes, int level,
                   const Job& job) {
    const std::vector<cv::Rect> cells =
        paintedCells(labels, level, affordableSites(samplingParameters.strokeCells, stack));
    // Painted pixels are sampled apart from inferred ones, which would otherwise outnumber them.
    using Kind = std::pair<ClassId, bool>;
    std::vector<std::map<Kind, Pixels>> found(cells.size());
    parallelFor(static_cast<int>(cells.size()), job, [&](int index) {
        const FittedArea fit = fitArea(stack, labels, strokes, cells[index], level);
        Pixels pixels;
        cv::findNonZero(fit.fitted, pixels);
        for (const cv::Point pixel : pixels) {
            found[index][{fit.fitted(pixel), fit.fitted(pixel) == fit.painted(pixel)}].push_back(
                cells[index].tl() + pixel);
        }
    });
    std::map<Kind, std::vector<Pixels*>> cellsOfKind;
    for (std::map<Kind, Pixels>& inCell : found) {
        for (auto& [kind, pixels] : inCell) {
            cellsOfKind[kind].push_back(&pixels);
        }
    }
    cv::RNG random(1);
    for (const auto& [kind, ofKind] : cellsOfKind) {
        shareOut(ofKind,
                 std::max(samplingParameters.fewestOfClass,
                          samplingParameters.pixels / static_cast<int>(strokes.classes.size())),
                 random);
    }
    Sites sites(cells.size());
    for (std::size_t index = 0; index < cells.size(); ++index) {
        for (const auto& [kind, pixels] : found[index]) {
            for (const cv::Point pixel : pixels) {
                sites[index].add({pixel, kind.first});
            }
        }
    }
    std::erase_if(sites, [](const Site& site) { return site.pixels.empty(); });
    return sites;
}

std::vector<SolidAreaRule> solidAreaRules(const BandStack& stack, const Sites& sample,
                                          const StrokeAnalysis& strokes, int level, const Job& job) {
    std::vector<SolidAreaRule> rules;
    for (const Writing& writing : strokes.writing) {
        std::vector<SolidCounts> counts(sample.size());
        parallelFor(static_cast<int>(sample.size()), job, [&](int index) {
            counts[index] =
                solidCountsIn(sample[index], findSolidAreas(stack, writing, sample[index].bounds, level),
                              strokes.classes[writing.classIndex]);
        });
        const auto sum = [&](int SolidCounts::* member) {
            return std::transform_reduce(counts.begin(), counts.end(), 0, std::plus(), std::mem_fn(member));
        };
        // A blot of the strongest writing has the tone of all paler kinds too.
        const bool isStrongest = !strokes.isPale(writing);
        const bool isOpen = !hasBackdropClass(strokes, writing);
        rules.push_back({writing,
                         isOpen && sum(&SolidCounts::writingOnBackdrop) <=
                                       samplingParameters.mostWritingOnBackdrop * sum(&SolidCounts::writing),
                         isStrongest && (isOpen || sum(&SolidCounts::writingOnBlots) > 0) &&
                             sum(&SolidCounts::writingOnBlots) >= sum(&SolidCounts::othersOnBlots)});
    }
    return rules;
}

PageSample pageSample(const BandStack& stack, const std::vector<SolidAreaRule>& rules, int level,
                      const Job& job) {
    const std::vector<cv::Rect> areas =
        evenCells(atLevel(stack.region(), level), affordableSites(samplingParameters.pageCells, stack));
    std::vector<PageCell> cells(areas.size());
    parallelFor(static_cast<int>(cells.size()), job,
                [&](int index) { cells[index] = PageCell(stack, rules, areas[index], level); });
    std::vector<Pixels*> uniform;
    std::vector<Pixels*> hardNegatives;
    for (PageCell& cell : cells) {
        uniform.push_back(&cell.uniform);
        hardNegatives.push_back(&cell.hardNegatives);
    }
    cv::RNG random(2);
    shareOut(uniform, samplingParameters.pixels, random);
    shareOut(hardNegatives, samplingParameters.hardNegatives, random);

    PageSample sample;
    for (std::size_t index = 0; index < cells.size(); ++index) {
        const PageCell& cell = cells[index];
        Site site;
        for (const Pixels* pixels : {&cell.uniform, &cell.hardNegatives}) {
            for (const cv::Point pixel : *pixels) {
                site.add({areas[index].tl() + pixel});
                sample.isUniform.push_back(pixels == &cell.uniform);
                std::uint64_t& excluded = sample.excluded.emplace_back();
                for (std::size_t which = 0; which < rules.size(); ++which) {
                    excluded |= std::uint64_t{cell.offLine[which](pixel) != 0}
                                << rules[which].writing.classIndex;
                }
            }
        }
        if (!site.pixels.empty()) {
            sample.sites.push_back(std::move(site));
        }
    }
    return sample;
}

} // namespace npc
