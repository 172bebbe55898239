#include "core/pipeline/comparison.hpp"

#include "core/bands/page_bands.hpp"
#include "core/corrections/captures.hpp"
#include "core/learn/line_width.hpp"
#include "core/learn/stroke_analysis.hpp"
#include "core/pipeline/result_cache.hpp"
#include "core/project/band_locator.hpp"
#include "core/project/later_capture.hpp"
#include "core/project/project_reader.hpp"
#include "core/support/translation.hpp"
#include "core/survey/counterparts.hpp"

#include <fmt/ranges.h>

namespace npc {
namespace {

std::optional<int> lumaOf(const Page& page) {
    const std::vector<int> own = page.ownBands();
    const auto luma =
        std::ranges::find(own, channel::luma, [&](int index) { return page.source.bands[index].channel; });
    return own.size() == 1                        ? std::optional(own[0])
           : own.size() == 4 && luma != own.end() ? std::optional(*luma)
                                                  : std::nullopt;
}

/// Each of the page's own bands with the later one that stands for it.
std::vector<std::pair<int, int>> commonBandsOf(const Page& page, const Page& later) {
    // A grey photograph is compared with the grey of a colour one.
    if (page.ownBands().size() != later.ownBands().size() && lumaOf(page) && lumaOf(later)) {
        return {{*lumaOf(page), *lumaOf(later)}};
    }
    std::vector<std::pair<int, int>> common;
    for (const int index : page.ownBands()) {
        if (const auto other = counterpartOf(page.source.bands, index, later.source.bands)) {
            common.emplace_back(index, *other);
        }
    }
    if (common.empty()) {
        throw FileError(later.source.bands.front().file(),
                        formatted("the later capture has none of the page's bands, by wavelength, name or "
                                  "order. The page has {}, and it has {}",
                                  fmt::join(page.source.namesOf(page.ownBands()), ", "),
                                  fmt::join(later.source.namesOf(later.ownBands()), ", ")));
    }
    return common;
}

Page pageOfLocated(const BandSearch& located, const Job& job) {
    if (!located.missing.empty() || !located.unusable.empty()) {
        throw Error(formatted("the later capture cannot be read: {}. Choose its files again",
                              located.missing.empty() ? located.unusable.front() : located.missingMessage()));
    }
    PageSource source = located.page;
    std::erase_if(source.bands,
                  [](const BandSource& band) { return band.derivation || band.origin() != Origin::Own; });
    return {source, loadPageBands(source.bands, {}, job)};
}

void warnOfUnpaired(const Page& page, const std::vector<int>& paired, std::vector<std::string>& warnings) {
    std::vector<int> alone = page.ownBands();
    std::erase_if(alone, [&](int index) { return std::ranges::count(paired, index) > 0; });
    if (!alone.empty()) {
        warnings.push_back(
            formatted("these bands are in only one of the two captures, and were not compared: {}",
                      fmt::join(page.source.namesOf(alone), ", ")));
    }
}

Comparison compare(Pipeline& pipeline, const LaterCapture& capture) {
    const Page& page = pipeline.page();
    const Job job = pipeline.jobFor("Comparing");
    const BandSearch located = locateBands(projectOf(capture), {}, {}, job.part(0, 0.05));
    const Page later = pageOfLocated(located, job.part(0.05, 0.3));
    const auto warp = std::make_shared<const Warp>(capture.warp);
    std::vector<Comparison::Bands> bands;
    std::vector<BandPair> channels;
    std::array<std::vector<int>, 2> paired;
    const std::vector<std::pair<int, int>> common = commonBandsOf(page, later);
    for (const auto& [ours, theirs] : common) {
        bands.push_back({ours, theirs, {page.bands[ours], later.bands[theirs], warp}});
        paired[0].push_back(ours);
        paired[1].push_back(theirs);
        // The grey of a colour image tells nothing more than its colours.
        if (page.source.bands[ours].channel != channel::luma || common.size() == 1) {
            channels.push_back(bands.back().pair);
        }
    }
    // Cracks and the arms of a fragment pass for wide lines, and too wide a pen would hide small changes.
    const double widestPen =
        std::max(3.0, std::sqrt(static_cast<double>(pixelCount(pipeline.region().size()))) / 300);
    const double pen =
        pipeline.method().penWidth
            ? *pipeline.method().penWidth
            : std::min(
                  widestPen,
                  penWidthOnPage(BandStack(page.bandsAt(paired[0]), pipeline.region())).value_or(widestPen));
    Comparison result{later,
                      bands,
                      findChanges(channels, {pipeline.region(), pen}, capture.misaligned, job.part(0.3, 1)),
                      {}};
    std::vector<std::string>& warnings = result.warnings;
    if (!located.changed.empty()) {
        warnings.push_back(formatted("{} has changed since it was aligned; choose the later capture again",
                                     toUtf8(located.changed.front())));
    }
    std::ranges::copy(later.source.decoderRemarks(), std::back_inserter(warnings));
    warnOfUnpaired(page, paired[0], warnings);
    warnOfUnpaired(later, paired[1], warnings);
    return result;
}

/// Writing has the ground that it is written on. The other classes share the ground of the first writing,
/// or else the class that is most like the page as a whole.
std::map<ClassId, ClassId> groundsOf(Pipeline& pipeline) {
    const LabelMap labels = pipeline.page().labelling.labels.within(pipeline.region());
    const StrokeAnalysis strokes =
        analyseStrokes(pipeline.stack(), labels, pipeline.method(), pipeline.jobFor("Scoring"));
    const ScoreSheet& sheet = pipeline.scores();
    const int best = sheet.analysis.bestBand().value();
    const ClassId usual =
        !strokes.writing.empty()
            ? strokes.classes[strokes.writing.front().ground]
            : std::ranges::min(sheet.analysis.statistics[best].spreads, {}, [&](const ClassSpread& one) {
                  return std::abs(one.mean - sheet.analysis.scores[best]->counts.summary.mean);
              }).id;
    std::map<ClassId, ClassId> grounds;
    std::ranges::for_each(strokes.classes, [&](ClassId id) { grounds[id] = usual; });
    for (const Writing& writing : strokes.writing) {
        grounds[strokes.classes[writing.classIndex]] = strokes.classes[writing.ground];
    }
    grounds.erase(usual);
    return grounds;
}

/// A box differs a little once the captures are aligned again.
bool isSamePlace(cv::Rect a, cv::Rect b) {
    return 2.0 * (a & b).area() > (a | b).area();
}

} // namespace

Page readLaterPage(const std::vector<Path>& inputs, std::vector<std::string>& warnings, const Job& job) {
    if (inputs.size() == 1 && isProjectFile(inputs[0])) {
        const LoadedProject loaded = readProject(inputs[0]);
        const BandSearch located = locateBands(loaded.project, recordedPath(inputs[0]).parent_path());
        std::ranges::remove_copy(std::array{loaded.damage, located.changedMessage()},
                                 std::back_inserter(warnings), "");
        return pageOfLocated(located, job);
    }
    const PageSource source = proposedPage(surveyInputs(inputs, {}, job.silent()));
    std::ranges::copy(source.warnings, std::back_inserter(warnings));
    for (const auto& [file, reason] : source.skipped) {
        warnings.push_back(formatted("left out {}: {}", toUtf8(file), reason));
    }
    return {source, loadPageBands(source.bands, {}, job)};
}

LaterCapture alignLaterPage(Pipeline& pipeline, const Page& later, const std::vector<Match>& points,
                            const Job& job) {
    pipeline.bands(pipeline.page().ownBands());
    commonBandsOf(pipeline.page(), later);
    const CaptureAlignment alignment = alignCapture(pipeline.page(), later, Origin::Aligned, points,
                                                    pipeline.method().region, job.part(0, 0.8));
    Project own;
    own.setPage(later.source);
    addChecksums(own.files, job.part(0.8, 1));
    return {own.title, own.files, own.bands, own.warps, alignment.warp, alignment.misaligned};
}

std::shared_ptr<const Comparison> comparisonOf(Pipeline& pipeline) {
    if (!pipeline.later()) {
        throw Error(translated("the page has no later capture to compare with"));
    }
    Inputs inputs{pipeline.bands(pipeline.page().ownBands()), {}, {}};
    inputs.method.region = pipeline.method().region;
    inputs.method.penWidth = pipeline.method().penWidth;
    auto comparison = pipeline.cache().comparison.get({inputs, *pipeline.later()}, [&] {
        return std::make_shared<const Comparison>(compare(pipeline, *pipeline.later()));
    });
    pipeline.warn(comparison->warnings);
    return comparison;
}

std::vector<ScoreChange> scoreChangesOf(Pipeline& pipeline) {
    const std::shared_ptr<const Comparison> comparison = comparisonOf(pipeline);
    if (!pipeline.canScore()) {
        return {};
    }
    std::vector<BandPair> pairs;
    std::ranges::transform(comparison->bands, std::back_inserter(pairs), &Comparison::Bands::pair);
    return compareScores(pairs, pipeline.page().labelling.labels, pipeline.method(), groundsOf(pipeline),
                         comparison->map.scale, pipeline.jobFor("Scoring"));
}

ChangeNote noteOn(const Change& change, const std::vector<ChangeNote>& notes) {
    const auto found = std::ranges::find_if(
        notes, [&](const ChangeNote& note) { return isSamePlace(note.box, change.box); });
    return found != notes.end() ? ChangeNote{change.box, found->dismissed, found->text}
                                : ChangeNote{change.box};
}

std::vector<ChangeNote> withNote(std::vector<ChangeNote> notes, const ChangeNote& note) {
    std::erase_if(notes, [&](const ChangeNote& old) { return isSamePlace(old.box, note.box); });
    if (note.dismissed || !note.text.empty()) {
        notes.push_back(note);
    }
    return notes;
}

} // namespace npc
