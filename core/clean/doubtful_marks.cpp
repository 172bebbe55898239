#include "core/clean/doubtful_marks.hpp"

#include "core/clean/planes.hpp"
#include "core/learn/morphology.hpp"
#include "core/raster/neighbourhood.hpp"
#include "core/support/translation.hpp"

#include <opencv2/imgproc.hpp>

namespace npc {
namespace {

/// Distances are in pen widths, and sizes are those of DoubtfulMark.
struct DoubtParameters {
    float lowestScore = -8; ///< A removed line with a lower score is surely no writing.
    float leastGrains = 4;  ///< What is fainter than so many grains of the paper is not seen.
    double softEdge = 0.35;
    float crumbDoubt = 0.3F;  ///< Between 0 and 1, as for a score between the lowest and 0.
    float middleShare = 0.9F; ///< Of the darkest neighbour.
    double lostGap = 0.7;     ///< Pieces that lie closer than twice this are one mark.
    double lineReach = 0.5;   ///< From the middle of a line to its edge.
    float scoreWeight = 0.3F;
    float paleLetter = 0.3F; ///< Of the darkness of ink.
    float farDoubt = 0.1F;
    float wordReach = 4;
    double lengthDiscount = 0.5;
    double leastLost = 0.1;
    double longestScrap = 5;
    double leastScrap = 0.25;
    double leastRemovedAround = 0.3; ///< The share of a scrap's surroundings.
    double textReach = 2.2;
    double widestGroup = 40;
    double context = 3;          ///< Around a finding's box.
    std::size_t mostListed = 30; ///< Of each kind.
    double lostWeight = 0.05;    ///< Below the findings on the segmentation, which should be mended first.
    double scrapWeight = 0.02;
};
constexpr DoubtParameters doubting;

/// The kept class that covers most of `area`, or else of the patch.
ClassId keptClassIn(const Patch& patch, cv::Rect area, const Cleaning& cleaning) {
    std::array<int, classIdCount> counts{};
    for (const ClassId id : patch.ids(area)) {
        ++counts[id];
    }
    counts[noClass] = counts[cleaning.removed] = counts[cleaning.parchment] = 0;
    const auto* most = std::ranges::max_element(counts);
    // A retouch of the parchment keeps a mark too.
    return *most > 0 ? static_cast<ClassId>(most - counts.begin()) : cleaning.parchment;
}

class MarkFinder {
public:
    MarkFinder(const Patch& patch, const Darkness& darkness, const Protection& protection, const Trace& trace,
               const PageModel& model, cv::Point origin)
        : patch_(patch), darkness_(darkness), protection_(protection), model_(model), origin_(origin),
          gone_((trace.share > 0.5) & (darkness.smooth > doubting.leastGrains * model.grain)),
          open_(~grown(patch.retouches, 1)) {}

    void addLostWriting(std::vector<DoubtfulMark>& marks) const {
        // Only the middle of a line counts. The soft edge of kept writing is a slope.
        const cv::Mat1b middles(darkness_.smooth > doubting.middleShare * dilate(darkness_.smooth, 1));
        const cv::Mat1b doubted(((protection_.score > doubting.lowestScore) | protection_.crumbs) & middles &
                                gone_ & open_);
        const cv::Mat1f weights = computedImage(doubted.size(), [&, pen = static_cast<float>(model_.pen)](
                                                                    int at) {
            if (doubted[0][at] == 0) {
                return 0.0F;
            }
            const float doubt = protection_.crumbs[0][at] != 0
                                    ? doubting.crumbDoubt
                                    : ramp(protection_.score[0][at], doubting.lowestScore, 0);
            // A lost stroke is nearly always part of a word that was kept.
            const float nearness =
                std::max(doubting.farDoubt,
                         ramp(protection_.distance[0][at] / pen, doubting.wordReach, doubting.wordReach / 2));
            // A strong mark with little else of its class around is more likely a pale letter.
            const float isolation =
                protection_.isolation[0][at] * ramp(darkness_.smooth[0][at] / model_.inkDarkness,
                                                    doubting.paleLetter, 2 * doubting.paleLetter);
            return darkness_.smooth[0][at] * (doubting.scoreWeight * doubt * doubt + isolation) * nearness;
        });
        const Components parts(grown(doubted, model_.pixels(doubting.lostGap)));
        for (int part = 1; part < parts.count(); ++part) {
            const cv::Rect box = parts.boxes[part];
            const cv::Mat1b own(parts.labels(box) == part);
            // A long mark is no more likely to be writing than a short one, so its length counts for little.
            const double length =
                std::max(1.0, cv::countNonZero(doubted(box) & own) / (model_.pen * model_.pen));
            if (const double size = sizeOf(weights(box), own) / std::pow(length, doubting.lengthDiscount);
                size >= doubting.leastLost) {
                marks.push_back(markOf(true, size, box,
                                       own & grown(doubted(box) & own, model_.pixels(doubting.lineReach))));
            }
        }
    }

    void addScraps(std::vector<DoubtfulMark>& marks) const {
        const Components parts(protection_.kept > 0.5);
        const auto isShort = [&](int part) {
            return parts.lengthOf(part) <= model_.pixels(doubting.longestScrap);
        };
        const cv::Mat1b text =
            computedImage<std::uint8_t>(parts.labels.size(), [&, label = parts.labels[0]](int at) {
                return label[at] != 0 && !isShort(label[at]) ? 255 : 0;
            });
        const int edge = model_.pixels(doubting.softEdge);
        for (int part = 1; part < parts.count(); ++part) {
            const cv::Rect box = around(parts.boxes[part], 2 * edge + 1);
            if (!isShort(part)) {
                continue;
            }
            const cv::Mat1b own(parts.labels(box) == part);
            const double size = sizeOf(darkness_.smooth(box), own & ~protection_.otherInk(box));
            if (size < doubting.leastScrap || cv::countNonZero(own & patch_.retouches(box)) > 0) {
                continue;
            }
            const cv::Mat1b edged(grown(own, edge) & (own | (parts.labels(box) == 0)));
            const cv::Mat1b ring(grown(own, 2 * edge + 1) & ~edged);
            if (cv::countNonZero(ring & gone_(box) & protection_.removed(box)) >=
                doubting.leastRemovedAround * cv::countNonZero(ring)) {
                marks.push_back(markOf(false, size, box, edged));
                marks.back().isFarFromText =
                    cv::countNonZero(text(around(box, model_.pixels(doubting.textReach)))) == 0;
            }
        }
    }

private:
    cv::Rect around(cv::Rect box, int margin) const {
        return withMargin(box, margin) & cv::Rect({}, patch_.ids.size());
    }

    double sizeOf(const cv::Mat1f& darkness, const cv::Mat& mask) const {
        return cv::mean(darkness, mask)[0] * cv::countNonZero(mask) /
               (std::max(model_.inkDarkness, model_.removedDarkness) * model_.pen * model_.pen);
    }

    DoubtfulMark markOf(bool wasRemoved, double size, cv::Rect box, const cv::Mat1b& own) const {
        DoubtfulMark mark{
            wasRemoved,
            false,
            size,
            keptClassIn(patch_, around(box, model_.pixels(doubting.textReach)), model_.cleaning),
            origin_ + (box.tl() + box.br()) / 2,
            pixelsIn(own)};
        std::ranges::for_each(mark.pixels, [&](cv::Point& pixel) { pixel += origin_ + box.tl(); });
        return mark;
    }

    const Patch& patch_;
    const Darkness& darkness_;
    const Protection& protection_;
    const PageModel& model_;
    cv::Point origin_;
    cv::Mat1b gone_;
    cv::Mat1b open_; ///< Not yet decided by the user.
};

/// Joins the scraps that lie together in a margin, so that one decision settles them. `marks` are sorted.
std::vector<DoubtfulMark> grouped(const std::vector<DoubtfulMark>& marks, const PageModel& model) {
    std::vector<DoubtfulMark> groups;
    for (const DoubtfulMark& mark : marks) {
        const auto group =
            !mark.isFarFromText ? groups.end() : std::ranges::find_if(groups, [&](const DoubtfulMark& one) {
                return one.isFarFromText &&
                       cv::norm(one.middle - mark.middle) < doubting.widestGroup / 2 * model.pen;
            });
        if (group == groups.end()) {
            groups.push_back(mark);
        } else {
            group->size += mark.size;
            std::ranges::copy(mark.pixels, std::back_inserter(group->pixels));
        }
    }
    return groups;
}

Finding findingOf(const DoubtfulMark& mark, const PageModel& model, int level, cv::Rect bounds,
                  const std::string& removedName) {
    const cv::Rect box = withMargin(cv::boundingRect(mark.pixels), model.pixels(doubting.context));
    return {
        mark.wasRemoved ? FindingKind::LostWriting : FindingKind::Scrap,
        mark.wasRemoved
            ? formatted("A mark was removed here as {}, but it may be writing. Keep it or remove it.",
                        removedName)
        : mark.isFarFromText
            ? formatted(
                  "Small marks are left here, away from the text. They may be {}. Keep them or remove them.",
                  removedName)
            : formatted(
                  "A small mark is left here. It may be {}, and could be read as a dot or a comma. Keep "
                  "it or remove it.",
                  removedName),
        cv::Rect(box.tl() * (1 << level), box.br() * (1 << level)) & bounds,
        (mark.wasRemoved ? doubting.lostWeight : doubting.scrapWeight) * mark.size / (mark.size + 1),
        std::make_shared<const Mark>(Mark{mark.pixels, level, mark.keptAs, model.cleaning.removed})};
}

} // namespace

std::vector<DoubtfulMark> doubtfulMarksOf(const Patch& patch, const Darkness& darkness,
                                          const Protection& protection, const Trace& trace,
                                          const PageModel& model, cv::Point origin) {
    const MarkFinder finder(patch, darkness, protection, trace, model, origin);
    std::vector<DoubtfulMark> marks;
    finder.addLostWriting(marks);
    finder.addScraps(marks);
    return marks;
}

Inspection findingsOfMarks(std::vector<DoubtfulMark> marks, const PageModel& model, int level,
                           cv::Rect bounds, const ClassList& classes) {
    std::ranges::stable_sort(marks, std::greater(), &DoubtfulMark::size);
    marks = grouped(marks, model);
    std::ranges::stable_sort(marks, std::greater(), &DoubtfulMark::size);
    Inspection inspection;
    std::array<std::size_t, 2> listed{};
    for (const DoubtfulMark& mark : marks) {
        if (listed[mark.wasRemoved ? 1 : 0]++ < doubting.mostListed) {
            inspection.findings.push_back(
                findingOf(mark, model, level, bounds, classes.get(model.cleaning.removed).name));
        } else {
            ++inspection.unlisted;
        }
    }
    std::ranges::stable_sort(inspection.findings, std::greater(), &Finding::weight);
    return inspection;
}

} // namespace npc
