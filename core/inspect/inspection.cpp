#include "core/inspect/inspection.hpp"

#include "core/learn/line_width.hpp"
#include "core/learn/sites.hpp"
#include "core/support/translation.hpp"

#include <algorithm>

namespace npc {
namespace {

/// Shares are of the page's writing, and sizes are in square pen widths.
struct ReportingParameters {
    int tilesIfQuick = 24;
    int tilesIfFull = 400;
    int placesOfConcern = 3;
    double leastWritingShare = 0.02; ///< Of the page. A blank one is not in doubt for a few specks.
    double leastPlaceShare = 0.3;    ///< Of the pixels in the concern's first place.
    double leastLaterWeight = 0.06;
    double missedShare = 0.045;
    double missedPlace = 40; ///< A place with so much is reported even on a page full of writing.
    double paleShare = 0.08;
    double closeShare = 0.08;
    double markPlace = 4;
    double colourPlace = 12;
    double paintPlace = 2.5;
    double floodShare = 0.12;      ///< Of the page, in wide areas of a writing class.
    double wrongGroundShare = 0.6; ///< Of what lies beside the writing.
    double strokeWeight = 0.06;
    double closeWeight = 0.4; ///< Most close calls fall on the right side.
};
constexpr ReportingParameters reporting;

/// The tiles with strokes, and evenly spread others up to `count`.
std::vector<cv::Rect> tilesToCheck(const CheckedPage& page, int count) {
    const cv::Rect region = atLevel(page.stack.region(), page.look.level);
    const TileGrid grid(region.size());
    std::vector<cv::Rect> tiles;
    for (int index = 0; index < grid.count(); ++index) {
        const cv::Rect tile = grid.rect(index) + region.tl();
        if (isInEvenSample(index, static_cast<double>(count) / grid.count()) ||
            cv::countNonZero(labelsAt(page.labelling.labels, tile, page.look.level)) > 0) {
            tiles.push_back(tile);
        }
    }
    return tiles;
}

/// How one concern is reported.
struct Verdict {
    FindingKind kind{};
    std::string message;
    double weight = 0;
    double leastPlace = 0;     ///< In square pen widths. Infinite if the concern is too small to report.
    bool isOfOnePlace = false; ///< Mending one place does not mend the others.
};

Verdict verdictOn(const Concern& concern, double pixels, const Observations& seen, const ClassList& classes) {
    const std::string name = classes.get(concern.id).name;
    const std::string other = classes.get(concern.other).name;
    const double share = pixels / std::max(seen.writing, reporting.leastWritingShare * seen.pixels);
    const auto placeIf = [](bool isLarge) { return isLarge ? reporting.markPlace : HUGE_VAL; };
    using enum Concern::Type;
    switch (concern.type) {
    case MissedMarks:
        return {FindingKind::MissedMarks,
                formatted("Clear marks here are classed as {0}, but nothing like them is painted. Paint one "
                          "of them as {1} if it is writing, or as {0} if it is not.",
                          other, name),
                share, share > reporting.missedShare ? reporting.markPlace : reporting.missedPlace};
    case PaleMarks:
        return {FindingKind::UnlikeMarks,
                formatted("Marks here are classed as {0}, but they are much paler than the painted {0}. "
                          "Paint one of them in its right class.",
                          name),
                share, placeIf(share > reporting.paleShare)};
    case OddColour:
        return {FindingKind::UnlikeMarks,
                translated("Marks here have a colour that is not painted anywhere. Paint one of them, in a "
                           "new class if it is another ink."),
                std::max(share, reporting.strokeWeight), reporting.colourPlace};
    case PaintOnMarks:
        return {FindingKind::ContradictingStroke,
                formatted("A stroke of {} lies on what looks like {}. Erase that part if it was a slip.",
                          name, other),
                reporting.strokeWeight, reporting.paintPlace, true};
    case BarePaint:
        return {FindingKind::MissedStroke,
                formatted("A stroke of {} lies on no mark. Erase it if it has missed the writing.", name),
                reporting.strokeWeight, reporting.markPlace, true};
    case WideWriting:
        return {FindingKind::Flood,
                formatted("{} covers wide areas of the page, where there are no lines. Paint a stroke of the "
                          "right class here.",
                          name),
                1, placeIf(pixels > reporting.floodShare * seen.pixels)};
    case WrongGround:
        return {FindingKind::Flood,
                formatted("{0} covers most of the space between the letters. If this is {1}, paint a stroke "
                          "of {1} here.",
                          name, other),
                1, placeIf(pixels > reporting.wrongGroundShare * seen.besideWriting)};
    case CloseCalls:
        break;
    }
    // Without writing, the close calls are measured against the whole page.
    const double closeShare = seen.writing > 0 ? share : pixels / seen.pixels;
    return {
        FindingKind::CloseCalls,
        translated("The program cannot decide between the classes here. Paint a stroke here to settle it."),
        reporting.closeWeight * closeShare, placeIf(closeShare > reporting.closeShare)};
}

std::vector<Finding> findingsFrom(const Observations& seen, const CheckedPage& page) {
    const PaintedLook& look = page.look;
    std::vector<Finding> findings;
    for (const auto& [concern, evidence] : seen.concerns) {
        const Verdict verdict = verdictOn(concern, evidence.pixels(), seen, page.labelling.classes);
        const std::vector<Evidence::Place> places = evidence.places(reporting.placesOfConcern);
        for (int rank = 1; const Evidence::Place& place : places) {
            // A concern's later places matter less, because a stroke at the first often mends them too.
            const double weight = verdict.weight / rank;
            const bool matters = rank++ == 1 || verdict.isOfOnePlace || weight >= reporting.leastLaterWeight;
            if (matters && place.pixels >= std::max(verdict.leastPlace * look.pen * look.pen,
                                                    reporting.leastPlaceShare * places.front().pixels)) {
                const cv::Rect box = withMargin(place.bounds, cvCeil(2 * look.pen));
                findings.push_back({verdict.kind, verdict.message,
                                    cv::Rect(box.tl() * (1 << look.level), box.br() * (1 << look.level)) &
                                        page.stack.region(),
                                    weight});
            }
        }
    }
    return findings;
}

} // namespace

Inspection inspect(const CheckedPage& page, Thoroughness thoroughness, const Job& job) {
    const std::vector<cv::Rect> tiles = tilesToCheck(
        page, thoroughness == Thoroughness::Quick ? reporting.tilesIfQuick : reporting.tilesIfFull);
    std::vector<Observations> ofTiles(tiles.size());
    parallelFor(static_cast<int>(tiles.size()), job,
                [&](int index) { ofTiles[index] = checkTile(page, tiles[index]); });
    Observations seen;
    double checked = 0;
    for (std::size_t index = 0; index < tiles.size(); ++index) {
        seen.add(ofTiles[index]);
        checked += tiles[index].area();
    }
    Inspection result{
        findingsFrom(seen, page), 0,
        checked / static_cast<double>(pixelCount(atLevel(page.stack.region(), page.look.level).size()))};
    if (page.look.lines.empty() && penWidthOnPage(page.stack, job.silent())) {
        result.findings.push_back(
            {FindingKind::NoWriting,
             translated(
                 "The page has lines, but no class counts as writing, so the outlines are rough and few "
                 "checks are possible. Paint along the letters, or set the class to count as writing."),
             {},
             1});
    }
    std::ranges::stable_sort(result.findings, std::greater(), &Finding::weight);
    return result;
}

} // namespace npc
