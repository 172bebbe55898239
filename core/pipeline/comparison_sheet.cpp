#include "core/pipeline/comparison_sheet.hpp"

#include "core/bands/derived_band.hpp"
#include "core/export/finding_records.hpp"
#include "core/page/alignment_findings.hpp"
#include "core/support/translation.hpp"

#include <fmt/ranges.h>

namespace npc {
namespace {

using ComparedBand = ComparisonSheet::Band;

std::string changeKindText(ChangeKind kind) {
    return kind == ChangeKind::Darker    ? translated("Darker")
           : kind == ChangeKind::Lighter ? translated("Lighter")
                                         : translated("Another colour");
}

std::string lightText(const ComparedBand& band) {
    return band.wavelengthNm ? formatted("at {:g} nm", *band.wavelengthNm) : formatted("in {}", band.name);
}

std::string figuresText(const PairedFigure& figure) {
    return figure.interval
               ? formatted("{:.2f} before, {:.2f} after; the difference lies between {:+.3f} and {:+.3f}",
                           figure.before, figure.after, figure.interval->low, figure.interval->high)
               : formatted("{:.2f} before, {:.2f} after", figure.before, figure.after);
}

using BandFigure = std::pair<const ComparedBand*, PairedFigure>;

/// The largest change that is shown, or else the figure of the band that was the best.
BandFigure mostTelling(const std::vector<BandFigure>& figures) {
    return std::ranges::max(figures, {}, [](const BandFigure& one) {
        const PairedFigure& figure = one.second;
        return std::pair(figure.hasChanged(),
                         std::abs(figure.hasChanged() ? figure.after - figure.before : figure.before));
    });
}

std::string bandCountText(const std::vector<BandFigure>& figures) {
    const auto changed =
        std::ranges::count_if(figures, [](const BandFigure& one) { return one.second.hasChanged(); });
    return changed == 0 || figures.size() == 1
               ? ""
               : " " + formatted("A change is shown in {} of {} bands.", changed, figures.size());
}

std::string npcSentence(const ComparisonSheet& sheet, const Method& method,
                        const std::vector<ClassId>& painted) {
    std::vector<BandFigure> figures;
    for (const ComparedBand& band : sheet.bands) {
        if (band.scores.npc) {
            figures.emplace_back(&band, *band.scores.npc);
        }
    }
    if (figures.empty()) {
        return translated(
            "The later capture does not cover the strokes of two classes, so they cannot be scored on it.");
    }
    std::vector<std::string> names;
    for (const ClassId id : method.aim() != Aim() ? method.aim().classes() : painted) {
        names.push_back(sheet.classes.get(id).name);
    }
    const std::string others =
        names.size() == 1 ? translated("the other classes")
                          : fmt::format("{}", fmt::join(names.begin() + 1, names.end(), translated(" and ")));
    const auto [band, npc] = mostTelling(figures);
    const std::string where = lightText(*band);
    return (!npc.interval ? formatted("The NPC of {} against {} {} is {}. Paint four separate strokes of "
                                      "each class to see whether it has changed.",
                                      names[0], others, where, figuresText(npc))
            : !npc.hasChanged()
                ? formatted("No change is shown in how well {} can be told from {} (NPC {}: {}).", names[0],
                            others, where, figuresText(npc))
            : npc.after < npc.before
                ? formatted("In the later capture, {} is harder to tell from {} {} (NPC {}).", names[0],
                            others, where, figuresText(npc))
                : formatted("In the later capture, {} is easier to tell from {} {} (NPC {}).", names[0],
                            others, where, figuresText(npc))) +
           bandCountText(figures);
}

std::vector<std::string> contrastSentences(const ComparisonSheet& sheet) {
    std::map<std::pair<ClassId, ClassId>, std::vector<BandFigure>> ofClasses;
    for (const ComparedBand& band : sheet.bands) {
        for (const auto& [id, ground, contrast] : band.scores.contrasts) {
            ofClasses[{id, ground}].emplace_back(&band, contrast);
        }
    }
    std::vector<std::string> sentences;
    for (const auto& [ids, figures] : ofClasses) {
        const std::string name = sheet.classes.get(ids.first).name;
        const std::string ground = sheet.classes.get(ids.second).name;
        const auto [band, contrast] = mostTelling(figures);
        const std::string where = lightText(*band);
        sentences.push_back((!contrast.interval ? formatted("The contrast of {} against {} {} is {}.", name,
                                                            ground, where, figuresText(contrast))
                             : !contrast.hasChanged()
                                 ? formatted("No change is shown in the contrast of {} against {} ({}: {}).",
                                             name, ground, where, figuresText(contrast))
                             : std::abs(contrast.after) < std::abs(contrast.before)
                                 ? formatted("{} has less contrast against {} {} ({}).", name, ground, where,
                                             figuresText(contrast))
                                 : formatted("{} has more contrast against {} {} ({}).", name, ground, where,
                                             figuresText(contrast))) +
                            bandCountText(figures));
    }
    return sentences;
}

std::vector<std::string> limitsOf(const ChangeMap& map, bool isOutOfLine) {
    std::vector<std::string> limits;
    if (isOutOfLine) {
        limits.emplace_back(translated(
            "Parts of the leaf could not be brought into line. A change there may be only movement."));
    }
    if (map.comparedShare < 0.97) {
        limits.push_back(formatted("Only {:.0f}% of the page was compared. The rest is at the edge of a "
                                   "capture or outside it, and is grey on the map.",
                                   100 * map.comparedShare));
    }
    if (std::abs(map.markContrast - 1) > 0.15) {
        limits.push_back(formatted("The marks as a whole have {:.0f}% of their earlier contrast. The map "
                                   "leaves that out, because a camera's settings can cause it too.",
                                   100 * map.markContrast));
    }
    limits.emplace_back(
        translated("An even change of the whole leaf cannot be told from a change of lighting, unless both "
                   "captures are calibrated. The map never shows one."));
    limits.push_back(formatted("Changes that are narrower than about {:.0f} pixels are not looked for.",
                               map.scale.pen * (1 << map.scale.level)));
    return limits;
}

std::vector<Cell> cellsOf(std::vector<Cell> start, const PairedFigure& figure) {
    const auto& interval = figure.interval;
    start.insert(start.end(),
                 {figure.before, figure.after, interval ? std::optional(interval->low) : std::nullopt,
                  interval ? std::optional(interval->high) : std::nullopt});
    return start;
}

Json figureRecord(Json record, const std::string& prefix, const std::optional<PairedFigure>& figure) {
    const bool hasInterval = figure && figure->interval;
    record.update(Json{{prefix + "before", figure ? Json(figure->before) : Json()},
                       {prefix + "after", figure ? Json(figure->after) : Json()},
                       {"low", hasInterval ? Json(figure->interval->low) : Json()},
                       {"high", hasInterval ? Json(figure->interval->high) : Json()}});
    return record;
}

Json entryRecords(const std::vector<ComparisonSheet::Entry>& entries) {
    Json records = Json::array();
    for (const auto& [change, note, squareMillimetres] : entries) {
        records.push_back({{"box", boxRecord(change.box)},
                           {"pixels", change.pixels},
                           {"area_mm2", orNull(squareMillimetres)},
                           {"kind", changeKindNames.at(static_cast<std::size_t>(change.kind))},
                           {"out_of_line", change.outOfLine},
                           {"note", note.text}});
    }
    return records;
}

} // namespace

std::string ComparisonSheet::Entry::text() const {
    const std::string size =
        squareMillimetres ? formatted("{:.{}f} mm²", *squareMillimetres, *squareMillimetres < 1 ? 2 : 1)
                          : formatted("{} pixels", withThousands(change.pixels));
    return change.outOfLine ? formatted("{}, {}; it may only have moved", changeKindText(change.kind), size)
                            : formatted("{}, {}", changeKindText(change.kind), size);
}

ComparisonSheet::ComparisonSheet(Pipeline& pipeline, const std::vector<ScoreChange>& scores)
    : classes(pipeline.page().labelling.classes) {
    const std::shared_ptr<const Comparison> comparison = comparisonOf(pipeline);
    const PageSource& page = pipeline.page().source;
    const LaterCapture& later = pipeline.later().value();
    for (const Change& change : comparison->map.changes) {
        const ChangeNote note = noteOn(change, pipeline.changeNotes());
        (note.dismissed ? dismissed : changes)
            .push_back({change, note, page.squareMillimetresOf(static_cast<double>(change.pixels))});
    }
    for (std::size_t i = 0; i < scores.size(); ++i) {
        const BandSource& source = page.bands[comparison->bands[i].onPage];
        bands.push_back({source.name, source.wavelengthNm, scores[i]});
    }
    outOfLine = findingsOfParts(later.misaligned, translated("the later capture"), page.size());
    comparedShare = comparison->map.comparedShare;
    alignment =
        formatted("The later capture ({}) was aligned with the page: {}.", later.title, warpText(later.warp));
    summary =
        changes.empty() && dismissed.empty() ? translated("No changed place was found.")
        : dismissed.empty()
            ? counted(std::ssize(changes), "{} place has changed.", "{} places have changed.")
            : formatted("Changed places: {}. Dismissed by the user: {}.", changes.size(), dismissed.size());
    if (!bands.empty()) {
        onLegibility = contrastSentences(*this);
        onLegibility.insert(
            onLegibility.begin(),
            npcSentence(*this, pipeline.method(),
                        pipeline.page().labelling.labels.within(pipeline.region()).classes()));
    }
    limits = limitsOf(comparison->map, !outOfLine.empty());
}

Table ComparisonSheet::changeTable() const {
    Table table{{translated("Number"), translated("Change"), translated("Place"), translated("Note")}, {}};
    for (const Entry& entry : changes) {
        table.rows.push_back({std::to_string(table.rows.size() + 1), entry.text(),
                              placeText(entry.change.box), entry.note.text});
    }
    for (const Entry& entry : dismissed) {
        table.rows.push_back(
            {translated("Dismissed"), entry.text(), placeText(entry.change.box), entry.note.text});
    }
    return table;
}

Table ComparisonSheet::npcTable() const {
    Table table{{translated("Band"), translated("NPC before"), translated("NPC after"),
                 translated("Difference from"), translated("Difference to")},
                {}};
    for (const Band& band : bands) {
        if (band.scores.npc) {
            table.rows.push_back(cellsOf({band.name}, *band.scores.npc));
        }
    }
    return table;
}

Table ComparisonSheet::contrastTable() const {
    Table table{{translated("Band"), translated("Class"), translated("Against"),
                 translated("Contrast before"), translated("Contrast after"), translated("Difference from"),
                 translated("Difference to")},
                {}};
    for (const Band& band : bands) {
        for (const auto& [id, ground, contrast] : band.scores.contrasts) {
            table.rows.push_back(
                cellsOf({band.name, classes.get(id).name, classes.get(ground).name}, contrast));
        }
    }
    return table;
}

std::vector<std::pair<std::string, Table>> ComparisonSheet::sheets() const {
    Table sentences{{translated("Before and after")}, {}};
    for (const auto& some : {{summary}, onLegibility, {alignment}, limits}) {
        std::ranges::for_each(some, [&](const std::string& text) { sentences.rows.push_back({text}); });
    }
    return {{"Comparison", sentences},
            {"Changes", changeTable()},
            {"NPC change", npcTable()},
            {"Contrast change", contrastTable()}};
}

Json ComparisonSheet::record() const {
    Json all{{"changes", entryRecords(changes)},
             {"dismissed", entryRecords(dismissed)},
             {"bands", Json::array()},
             {"findings", findingRecords(outOfLine)},
             {"compared_share", comparedShare},
             {"alignment", alignment},
             {"summary", summary},
             {"legibility", onLegibility},
             {"limits", limits}};
    for (const Band& band : bands) {
        Json one = figureRecord({{"name", band.name}, {"wavelength_nm", plainNumber(band.wavelengthNm)}},
                                "npc_", band.scores.npc);
        one["contrasts"] = Json::array();
        for (const auto& [id, ground, contrast] : band.scores.contrasts) {
            one["contrasts"].push_back(figureRecord({{"class", id}, {"ground", ground}}, "", contrast));
        }
        all["bands"].push_back(one);
    }
    return all;
}

} // namespace npc
