#include "core/export/report_data.hpp"

#include "core/analysis/advice.hpp"
#include "core/bands/band_titles.hpp"
#include "core/bands/derived_band.hpp"
#include "core/export/finding_records.hpp"
#include "core/export/json_text.hpp"
#include "core/export/workbook.hpp"
#include "core/formats/image_file.hpp"
#include "core/page/method_settings.hpp"
#include "core/support/translation.hpp"
#include "core/support/version.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace npc {

namespace {

std::string binsText(const Binning& binning) {
    return binning.kind() == Binning::Kind::EqualWidth
               ? formatted("{} equal, from {:g} to {:g}", binning.size(), binning.range().low,
                           binning.range().high)
               : translated("one for each value");
}

} // namespace

ReportData::ReportData(ScoreSheet scores, const LabelMap& allRetouches, ObjectDetails object, int shownBand,
                       const std::vector<Path>& inputs, std::string reproduction, const Job& job)
    : sheet(std::move(scores)), details(std::move(object)), band(shownBand), command(std::move(reproduction)),
      retouches(allRetouches.within(sheet.analysis.method.regionOf(sheet.page.size()))) {
    addFiles(inputs, job);
}

void ReportData::addFiles(const std::vector<Path>& inputs, const Job& job) {
    for (const Path& input : inputs) {
        if (std::ranges::count(files, recordedPath(input), &FileRecord::absolute) == 0) {
            files.push_back({recordedPath(input), {}, stampOf(input), {}});
        }
    }
    addChecksums(files, job);
}

std::string ReportData::finding() const {
    const Analysis& analysis = sheet.analysis;
    const int best = analysis.bestBand().value();
    std::vector<std::string> names;
    for (const Distribution& one :
         restrictedTo(analysis.scores[best]->distributions, {analysis.method.pair})) {
        names.push_back(sheet.classes.get(one.id).name);
    }
    const std::string classes =
        analysis.method.reveal
            ? formatted("{} from all other classes", sheet.classes.get(*analysis.method.reveal).name)
            : formatted("{} and {}", fmt::join(names.begin(), names.end() - 1, ", "), names.back());
    const BandSource& source = sheet.page.bands[best];
    const std::string name =
        source.wavelengthNm ? formatted("{} ({:g} nm)", source.name, *source.wavelengthNm)
        : source.derivation
            ? formatted("the derived band \"{}\" ({})", source.name, titleOf(source, sheet.classes))
            : source.name;
    const double npc = analysis.scores[best]->npc.value();
    std::string score = analysis.method.smooth ? formatted("a smoothed NPC of {:.3f}", npc)
                                               : formatted("an NPC of {:.3f}", npc);
    if (const auto heldOut = analysis.heldOutOfChoice()) {
        score = sheet.page.bands.size() == 1
                    ? formatted("{} (held out {:.3f}; 95% interval {:.2f} to {:.2f})", score, heldOut->npc,
                                heldOut->low, heldOut->high)
                    : formatted("{} (held out {:.3f}, with the band chosen again in each fold; 95% interval "
                                "{:.2f} to {:.2f})",
                                score, heldOut->npc, heldOut->low, heldOut->high);
    }
    const std::string text = sheet.page.bands.size() == 1
                                 ? formatted("{} separates {} with {}", name, classes, score)
                                 : formatted("Of {} bands, {} separates {} best, with {}",
                                             sheet.page.bands.size(), name, classes, score);
    std::vector<int> tied = bandsTiedForBest(analysis);
    if (std::erase(tied, best) == 0 || tied.empty()) {
        return formatted("{}.", text);
    }
    return tied.size() > 4 ? formatted("{}; {} other bands are too close to call.", text, tied.size())
                           : formatted("{}; too close to call beside it: {}.", text,
                                       fmt::join(sheet.page.namesOf(tied), ", "));
}

Table objectTable(const ObjectDetails& details, const PageSource& page) {
    Table table{{translated("Item"), translated("Text")}, {}};
    for (const DetailField& field : detailFields) {
        if (!(details.*field.member).empty()) {
            table.rows.push_back({translated(field.label), details.*field.member});
        }
    }
    table.rows.push_back(
        {translated("Capture"), page.isSynthetic()
                                    ? formatted("{}, {} pixels; a synthetic sample, not a photograph",
                                                page.title, sizeText(page.size()))
                                    : formatted("{}, {} pixels", page.title, sizeText(page.size()))});
    return table;
}

Table ReportData::factsTable() const {
    const PageSource& page = sheet.page;
    Table table = objectTable(details, page);
    std::vector<std::string> resampled;
    for (const BandSource& one : page.bands) {
        if (one.isResampled() && !one.derivation) {
            resampled.push_back(one.name);
        }
    }
    if (!resampled.empty()) {
        table.rows.push_back(
            {translated("Resampled"), formatted("{}. Resampling smooths a band, which can raise its NPC.",
                                                fmt::join(resampled, ", "))});
    }
    if (const std::int64_t pixels = retouches.labelledPixels(); pixels > 0) {
        table.rows.push_back(
            {translated("Retouched"), formatted("{}, which overrule the segmentation and are not scored",
                                                counted(pixels, "{} pixel", "{} pixels"))});
    }
    for (const Setting& setting : methodSettings()) {
        if (const auto [name, value] = setting.describe ? setting.describe(sheet.analysis.method)
                                                        : std::pair<std::string, std::string>();
            !value.empty()) {
            table.rows.push_back({name, value});
        }
    }
    return table;
}

Table ReportData::classTable() const {
    Table table{{translated("Id"), translated("Class"), translated("Colour"), translated("Labelled pixels"),
                 translated("Retouched pixels")},
                {}};
    for (const LabelClass& one : sheet.classes) {
        table.rows.push_back({static_cast<double>(one.id), one.name, colourText(one.colour),
                              static_cast<double>(sheet.analysis.labels.pixels(one.id)),
                              static_cast<double>(retouches.pixels(one.id))});
    }
    return table;
}

Table ReportData::pairTable() const {
    Table table{{translated("Class"), translated("Against"), translated("NPC on this band"),
                 translated("Best band for the pair"), translated("NPC there")},
                {}};
    std::map<std::pair<ClassId, ClassId>, std::pair<double, int>> best;
    for (const int index : sheet.analysis.ranking) {
        for (const auto& [pair, npc] : pairScores(sheet.analysis.scores[index]->distributions)) {
            auto& known = best.try_emplace({pair.first, pair.second}, npc, index).first->second;
            known = npc > known.first + 1e-12 ? std::pair(npc, index) : known;
        }
    }
    for (const auto& [pair, npc] : pairScores(sheet.analysis.scores[band]->distributions)) {
        const auto [highest, index] = best.at({pair.first, pair.second});
        table.rows.push_back({sheet.classes.get(pair.first).name, sheet.classes.get(pair.second).name, npc,
                              sheet.page.bands[index].name, highest});
    }
    return table;
}

Table ReportData::confusionTable() const {
    const Distributions& distributions = sheet.analysis.scores[band]->distributions;
    Table table{{translated("Painted as, segmented as")}, {}};
    for (const std::vector<double>& shares : confusionMatrix(distributions)) {
        table.header.push_back(sheet.classes.get(distributions[table.rows.size()].id).name);
        table.rows.push_back({table.header.back()});
        std::ranges::copy(shares, std::back_inserter(table.rows.back()));
    }
    return table;
}

Table ReportData::binsTable() const {
    Table table{{translated("Band"), translated("Bins"), translated("Recipe")}, {}};
    for (int index = 0; index < std::ssize(sheet.page.bands); ++index) {
        const BandSource& source = sheet.page.bands[index];
        table.rows.push_back({source.name, binsText(sheet.analysis.scores[index]->counts.binning()),
                              source.isComputed() ? recipeText(source) : translated("as captured")});
    }
    return table;
}

Table fileTableOf(const std::vector<FileRecord>& files) {
    Table table{{translated("File"), translated("Bytes"), "SHA-256"}, {}};
    for (const FileRecord& file : files) {
        table.rows.push_back(
            {toUtf8(file.absolute.filename()), static_cast<double>(file.stamp.bytes), file.sha256});
    }
    return table;
}

Table ReportData::findingTable() const {
    Table table{{translated("Place"), translated("What to look at")}, {}};
    for (const Finding& one : inspection ? inspection->findings : std::vector<Finding>()) {
        table.rows.push_back({placeText(one), one.message});
    }
    return table;
}

std::string ReportData::inspectionSummary() const {
    if (!inspection) {
        return translated("The page cannot be segmented by this band, so nothing was checked.");
    }
    const std::string found =
        inspection->findings.empty()
            ? translated("The program has checked the segmentation, and no finding is open.")
            : counted(std::ssize(inspection->findings),
                      "The program has checked the segmentation, and {} finding is open.",
                      "The program has checked the segmentation, and {} findings are open.");
    return std::string(trimmed(found + " " + inspection->omissions()));
}

std::string ReportData::json() const {
    Json document = Json::parse(sheet.json());
    for (const DetailField& field : detailFields) {
        document["details"][field.key] = details.*field.member;
    }
    Json ids = Json::array();
    std::ranges::for_each(sheet.analysis.scores[band]->distributions,
                          [&](const Distribution& one) { ids.push_back(one.id); });
    for (Json& one : document["classes"]) {
        one["retouched_pixels"] = retouches.pixels(one["id"]);
    }
    document["finding"] = finding();
    document["inspection"] = inspection ? inspectionRecord(*inspection) : Json();
    document["confusion"] = {{"band", sheet.page.bands[band].name},
                             {"classes", ids},
                             {"shares", confusionMatrix(sheet.analysis.scores[band]->distributions)}};
    for (const FileRecord& file : files) {
        document["files"].push_back(
            {{"file", toUtf8(file.absolute)}, {"bytes", file.stamp.bytes}, {"sha256", file.sha256}});
    }
    document.update(moreFields);
    document.update(Json{{"command", command}, {"version", programVersion()}, {"citation", paperCitation()}});
    return jsonText(document);
}

std::string ReportData::csv() const {
    Table table = sheet.table();
    const std::vector<ClassId> ids = sheet.analysis.labels.classes();
    const std::size_t first = table.header.size();
    for (std::size_t cell = 0; cell < ids.size() * ids.size(); ++cell) {
        table.header.push_back(
            fmt::format("confusion_{}_{}", ids[cell / ids.size()], ids[cell % ids.size()]));
    }
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
        table.rows[row].resize(table.header.size(), std::optional<double>());
        const Distributions& distributions =
            sheet.analysis.scores[sheet.page.indexOf(std::get<std::string>(table.rows[row][1]))]
                ->distributions;
        const auto matrix = confusionMatrix(distributions);
        const auto placeOf = [&](std::size_t i) {
            return static_cast<std::size_t>(std::ranges::find(ids, distributions[i].id) - ids.begin());
        };
        for (std::size_t cell = 0; cell < matrix.size() * matrix.size(); ++cell) {
            const auto [from, to] = std::pair(cell / matrix.size(), cell % matrix.size());
            table.rows[row][first + placeOf(from) * ids.size() + placeOf(to)] = matrix[from][to];
        }
    }
    return csvFileText(table);
}

void ReportData::writeWorkbook(const Path& file) const {
    Table about = factsTable();
    about.rows.push_back({translated("Finding"), finding()});
    about.rows.push_back({translated("Check"), inspectionSummary()});
    about.rows.push_back({translated("Pairs and confusion on"), sheet.page.bands[band].name});
    std::ranges::for_each(sheet.warnings, [&](const std::string& text) {
        about.rows.push_back({translated("Warning"), text});
    });
    std::ranges::for_each(
        sheet.advice, [&](const std::string& text) { about.rows.push_back({translated("Advice"), text}); });
    about.rows.insert(about.rows.end(),
                      {{translated("Command"), command},
                       {translated("Program"), std::string("NPC Studio ") + programVersion()},
                       {translated("Method"), paperCitation()}});
    std::vector<std::pair<std::string, Table>> sheets{
        {"Ranking", sheet.table()}, {"Classes", classTable()},
        {"Pairs", pairTable()},     {"Confusion", confusionTable()},
        {"Bins", binsTable()},      {"Files", fileTableOf(files)},
        {"About", about},           {"Findings", findingTable()}};
    std::ranges::copy(moreSheets, std::back_inserter(sheets));
    npc::writeWorkbook(file, sheets);
}

} // namespace npc
