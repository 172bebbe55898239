#include "core/project/migration.hpp"

#include "core/support/translation.hpp"

#include <nlohmann/json.hpp>

namespace npc {

void migrate(schema::Records& records) {
    using nlohmann::json;
    const auto objectIn = [&](const std::string& name) {
        const json record = records.contains(name) ? json::parse(records[name], nullptr, false) : json();
        return record.is_object() ? record : json::object();
    };
    // Version 1 kept the chosen band with the view.
    if (json settings = objectIn("settings"); !settings.empty() && !settings.contains("band")) {
        json view = objectIn("view");
        settings.update(
            {{"band", view["follow_best"] == false && view["band"].is_string() ? view["band"] : json("")},
             {"pen_width", nullptr},
             {"specks_by_pen", false}});
        records["settings"] = settings.dump();
    }
    const auto addDefaults = [&](const std::string& name, const json& defaults) {
        if (json record = objectIn(name); !record.empty()) {
            record.insert(defaults.begin(), defaults.end());
            records[name] = record.dump();
        }
    };
    addDefaults("contents", {{"retouched_pixels", json::object()}});
    addDefaults("view", {{"look", "band"}, {"removed", 0}, {"strokes", true}});
    addDefaults("bands", {{"warps", json::array()}});
    addDefaults("settings", {{"reveal", nullptr}});
}

std::string treatAsVersion1(Project& project, ViewUse uses, const Arguments& call) {
    const std::string band = std::exchange(project.method.band, "");
    const OverlayStyle style = std::exchange(project.view.overlay, {});
    const bool falseColour = std::exchange(project.view.falseColour, {}).has_value();
    const bool styled = falseColour || style.mode != OverlayMode::Tint ||
                        style.opacity != OverlayStyle().opacity || !style.hidden.empty();
    const bool byForest = project.method.allBands || call.has("--all-bands");
    const bool bandMatters = uses == ViewUse::Classes ? !byForest : uses != ViewUse::Nothing;
    if (bandMatters && !call.has("--band") && !band.empty()) {
        return formatted(
            "the window would use the band {}, which commands pass over in a project of format version 1; "
            "give --band, or save the project again",
            band);
    }
    return uses == ViewUse::Picture && styled
               ? translated(
                     "the window would draw the picture in another style, which commands pass over in a "
                     "project of format version 1; save the project again to have it")
               : "";
}

} // namespace npc
