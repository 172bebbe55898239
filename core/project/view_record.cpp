#include "core/project/view_record.hpp"

#include "core/support/checked_json.hpp"

namespace npc::schema {
namespace {

using nlohmann::json;

constexpr std::array overlayNames{"off", "tint", "solid", "one-class", "doubt", "contradictions"};

ClassId readId(const json& record, int least = 1) {
    return static_cast<ClassId>(within(record, least, classIdCount - 1));
}

} // namespace

json viewRecord(const Project& project) {
    const ViewState& view = project.view;
    json levels = json::object();
    for (const auto& [band, one] : view.levels) {
        levels[band] = {{"range", rangeRecord(one.range)},
                        {"gamma", one.gamma},
                        {"invert", one.invert},
                        {"local_contrast", one.localContrast}};
    }
    return {{"band", view.band},
            {"follow_best", project.method.band.empty()},
            {"overlay", overlayNames.at(static_cast<std::size_t>(view.overlay.mode))},
            {"opacity", view.overlay.opacity},
            {"isolated", view.overlay.isolated},
            {"hidden", view.overlay.hidden},
            {"levels", levels},
            {"false_colour", valueOrNull(view.falseColour)},
            {"compared", view.compared},
            {"quarter_turns", view.quarterTurns},
            {"mirrored", view.mirrored},
            {"look", lookNames.at(static_cast<std::size_t>(view.look))},
            {"removed", view.removed},
            {"strokes", view.overlay.showLabels},
            {"centre", {project.camera.centre.x, project.camera.centre.y}},
            {"zoom", project.camera.zoom}};
}

void readView(const json& record, Project& project) {
    ViewState view;
    view.band = record.at("band");
    view.overlay.mode = named<OverlayMode>(record.at("overlay"), overlayNames);
    view.overlay.opacity = within(record.at("opacity"), 0.0, 1.0);
    view.overlay.isolated = readId(record.at("isolated"), 0);
    for (const json& id : record.at("hidden")) {
        view.overlay.hidden.insert(readId(id));
    }
    for (const auto& [band, one] : record.at("levels").items()) {
        view.levels[band] = {readRange<ValueRange>(one.at("range")), within(one.at("gamma"), 0.01, 100.0),
                             one.at("invert"), one.value("local_contrast", false)};
    }
    if (const json& names = record.at("false_colour"); !names.is_null()) {
        view.falseColour = names.get<std::array<std::string, 3>>();
    }
    view.compared = record.at("compared");
    view.quarterTurns = within(record.at("quarter_turns"), 0, 3);
    view.mirrored = record.at("mirrored");
    view.look = named<Look>(record.at("look"), lookNames);
    view.removed = readId(record.at("removed"), 0);
    view.overlay.showLabels = record.at("strokes");
    const json& centre = record.at("centre");
    project.camera = {{within(centre.at(0), -1e12, 1e12), within(centre.at(1), -1e12, 1e12)},
                      within(record.at("zoom"), 0.0, 1e6)};
    project.view = view;
}

} // namespace npc::schema
