#include "core/export/score_sheet.hpp"

#include "core/analysis/advice.hpp"
#include "core/analysis/warnings.hpp"
#include "core/bands/derived_band.hpp"
#include "core/export/json_text.hpp"

#include <fmt/core.h>

namespace npc {
namespace {

Json binsJson(const Binning& binning) {
    if (binning.kind() != Binning::Kind::EqualWidth) {
        return {{"kind", "exact"}};
    }
    return {{"kind", "equal"},
            {"count", binning.size()},
            {"low", binning.range().low},
            {"high", binning.range().high}};
}

std::vector<ClassError> errorsOf(const BandScore& score, const Method& method) {
    return score.npc ? classErrors(score.distributions, method.aim()) : std::vector<ClassError>();
}

Json derivationJson(const Derivation& derivation) {
    Json inputs = Json::array();
    for (const BandSource& input : derivation.inputs) {
        inputs.push_back(input.name);
    }
    const Recipe& recipe = derivation.recipe;
    return {{"kind", recipe.kindName()},
            {"inputs", inputs},
            {"weights", recipe.weights},
            {"offset", recipe.offset},
            {"radius", recipe.radius}};
}

Json heldOutJson(const HeldOut* one) {
    return one == nullptr ? Json()
                          : Json{{"npc", one->npc},
                                 {"low", one->low},
                                 {"high", one->high},
                                 {"chance", one->chance},
                                 {"p_best", one->probabilityBest}};
}

Json bandJson(const BandSource& band, const Analysis& analysis, int index, std::size_t rank) {
    const BandScore& score = *analysis.scores[index];
    const Method& method = analysis.method;
    Json errors = Json::object();
    for (const ClassError& error : errorsOf(score, method)) {
        errors[std::to_string(error.id)] = error.share;
    }
    Json pairs = Json::array();
    for (const PairScore& pair : pairScores(score.distributions)) {
        pairs.push_back({{"classes", {pair.classes.first, pair.classes.second}}, {"npc", pair.npc}});
    }
    return {{"rank", rank},
            {"name", band.name},
            {"wavelength_nm", plainNumber(band.wavelengthNm)},
            {"npc", orNull(score.npc)},
            {"pc", orNull(score.pc())},
            {"errors", errors},
            {"pairs", pairs},
            {"held_out", heldOutJson(analysis.heldOut(index))},
            {"npc_all_classes", orNull(score.npcAllClasses)},
            {"bins", binsJson(score.counts.binning())},
            {"derived", band.derivation ? derivationJson(*band.derivation) : Json()},
            {"resampled", band.isResampled()},
            {"recipe", band.isComputed() ? Json(recipeText(band)) : Json()}};
}

} // namespace

ScoreSheet::ScoreSheet(PageSource source, ClassList classList, Analysis scores,
                       const std::vector<std::string>& labelWarnings)
    : page(std::move(source)), classes(std::move(classList)), analysis(std::move(scores)),
      warnings(page.warnings), advice(adviceOn(analysis, classes, page.bands)) {
    std::ranges::copy(labelWarnings, std::back_inserter(warnings));
    std::ranges::copy(scoreWarnings(analysis, classes, page.bands), std::back_inserter(warnings));
}

std::string ScoreSheet::json() const {
    Json classList = Json::array();
    for (const LabelClass& one : classes) {
        classList.push_back({{"id", one.id},
                             {"name", one.name},
                             {"color", colourText(one.colour)},
                             {"pixels", analysis.labels.pixels(one.id)}});
    }
    Json bands = Json::array();
    for (const int index : analysis.ranking) {
        bands.push_back(bandJson(page.bands[index], analysis, index, bands.size() + 1));
    }
    const auto& pair = analysis.method.pair;
    const auto choice = analysis.heldOutOfChoice();
    const auto& region = analysis.method.region;
    return jsonText(
        {{"schema", jsonSchema},
         {"width", page.size().width},
         {"height", page.size().height},
         {"classes", classList},
         {"pair", pair ? Json{pair->first, pair->second} : Json()},
         {"reveal", orNull(analysis.method.reveal)},
         {"region", region ? Json{region->x, region->y, region->width, region->height} : Json()},
         {"smooth", analysis.method.smooth},
         {"rank_by", analysis.method.rankByHeldOut ? "held-out" : "npc"},
         {"bands", bands},
         {"held_out_choice",
          choice ? Json{{"npc", choice->npc}, {"low", choice->low}, {"high", choice->high}} : Json()},
         {"warnings", warnings},
         {"advice", advice}});
}

Table ScoreSheet::table() const {
    Table table{{"rank", "name", "wavelength_nm", "npc", "pc", "held_out", "held_out_low", "held_out_high",
                 "chance", "p_best"},
                {}};
    const std::vector<ClassId> ids = analysis.labels.classes();
    // A column's name holds ids only; the classes' names are cells, so that no user text is a key.
    std::map<std::string, std::size_t> columnOf;
    const auto addColumn = [&](const std::string& name) {
        columnOf[name] = table.header.size();
        table.header.push_back(name);
    };
    std::ranges::for_each(ids, [&](ClassId id) { addColumn(fmt::format("error_{}", id)); });
    for (auto a = ids.begin(); a != ids.end(); ++a) {
        std::for_each(a + 1, ids.end(), [&](ClassId b) { addColumn(fmt::format("npc_{}_{}", *a, b)); });
    }
    for (const ClassId id : ids) {
        addColumn(fmt::format("class_{}", id));
        addColumn(fmt::format("pixels_{}", id));
    }
    addColumn("derived");
    for (const int index : analysis.ranking) {
        const BandScore& score = *analysis.scores[index];
        const BandSource& band = page.bands[index];
        std::vector<Cell> row{static_cast<double>(table.rows.size() + 1), band.name, band.wavelengthNm,
                              score.npc, score.pc()};
        if (const HeldOut* one = analysis.heldOut(index)) {
            row.insert(row.end(), {one->npc, one->low, one->high, one->chance, one->probabilityBest});
        }
        row.resize(table.header.size(), std::optional<double>());
        for (const ClassError& error : errorsOf(score, analysis.method)) {
            row[columnOf.at(fmt::format("error_{}", error.id))] = error.share;
        }
        for (const PairScore& pair : pairScores(score.distributions)) {
            row[columnOf.at(fmt::format("npc_{}_{}", pair.classes.first, pair.classes.second))] = pair.npc;
        }
        for (const ClassId id : ids) {
            row[columnOf.at(fmt::format("class_{}", id))] = classes.get(id).name;
            row[columnOf.at(fmt::format("pixels_{}", id))] = static_cast<double>(analysis.labels.pixels(id));
        }
        row.back() = band.derivation ? band.derivation->recipe.kindName() : "";
        table.rows.push_back(std::move(row));
    }
    return table;
}

} // namespace npc
