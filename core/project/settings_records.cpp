#include "core/project/settings_records.hpp"

#include "core/project/checked_json.hpp"
#include "core/support/limits.hpp"

namespace npc::schema {
namespace {

using nlohmann::json;

constexpr std::array unseenNames{"nearest", "none", "first"};
constexpr std::array overlayNames{"off", "tint", "solid", "one-class", "doubt", "contradictions"};
constexpr double huge = std::numeric_limits<double>::max();

json rangeRecord(const std::optional<ValueRange>& range) {
    return range ? json::array({range->low, range->high}) : json();
}

std::optional<ValueRange> readRange(const json& record) {
    if (record.is_null()) {
        return std::nullopt;
    }
    const double low = within(record.at(0), -huge, huge);
    return ValueRange{low, within(record.at(1), low, huge)};
}

ClassId readId(const json& record, int least = 1) {
    return static_cast<ClassId>(within(record, least, classIdCount - 1));
}

} // namespace

json settingsRecord(const Project& project) {
    const ScoreSettings& settings = project.settings;
    return {{"bins", valueOrNull(settings.bins.count)},
            {"range", rangeRecord(settings.bins.range)},
            {"exact", settings.bins.exact},
            {"smooth", settings.smooth},
            {"all_bands", settings.allBands},
            {"largest_speck", settings.largestSpeck},
            {"specks_by_pen", settings.specksByPen},
            {"pen_width", valueOrNull(settings.penWidth)},
            {"region", settings.region ? json{settings.region->x, settings.region->y, settings.region->width,
                                              settings.region->height}
                                       : json()},
            {"rank_by_held_out", settings.rankByHeldOut},
            {"pair", settings.pair ? json::array({settings.pair->first, settings.pair->second}) : json()},
            {"unseen", unseenNames.at(static_cast<std::size_t>(settings.unseen))}};
}

void readSettings(const json& record, cv::Size page, Project& project) {
    ScoreSettings settings;
    settings.bins = {nullOrWithin(record.at("bins"), 1, limits::bins), readRange(record.at("range")),
                     record.at("exact")};
    if (const json& pair = record.at("pair"); !pair.is_null()) {
        settings.pair = {readId(pair.at(0)), readId(pair.at(1), readId(pair.at(0)) + 1)};
    }
    settings.unseen = named<Unseen>(record.at("unseen"), unseenNames);
    settings.smooth = record.at("smooth").get<bool>() && !settings.bins.exact;
    settings.rankByHeldOut = record.at("rank_by_held_out");
    settings.allBands = record.at("all_bands");
    settings.largestSpeck = within(record.at("largest_speck"), 0, ScoreSettings::mostSpeckPixels);
    settings.specksByPen = record.value("specks_by_pen", false);
    settings.penWidth =
        nullOrWithin(record.value("pen_width", json()), 1.0, double{ScoreSettings::widestPen});
    if (const json& region = record.at("region"); !region.is_null()) {
        const int x = within(region.at(0), 0, page.width - 1);
        const int y = within(region.at(1), 0, page.height - 1);
        settings.region = {x, y, within(region.at(2), 1, page.width - x),
                           within(region.at(3), 1, page.height - y)};
    }
    project.settings = settings;
}

json viewRecord(const Project& project) {
    const ViewState& view = project.view;
    json levels = json::object();
    for (const auto& [band, one] : view.levels) {
        levels[band] = {{"range", rangeRecord(one.range)}, {"gamma", one.gamma}, {"invert", one.invert}};
    }
    return {{"band", view.band},
            {"follow_best", view.followBest},
            {"overlay", overlayNames.at(static_cast<std::size_t>(view.overlay.mode))},
            {"opacity", view.overlay.opacity},
            {"isolated", view.overlay.isolated},
            {"hidden", view.overlay.hidden},
            {"levels", levels},
            {"false_colour", valueOrNull(view.falseColour)},
            {"compared", view.compared},
            {"quarter_turns", view.quarterTurns},
            {"mirrored", view.mirrored},
            {"centre", {project.camera.centre.x, project.camera.centre.y}},
            {"zoom", project.camera.zoom}};
}

void readView(const json& record, Project& project) {
    ViewState view;
    view.band = record.at("band");
    view.followBest = record.at("follow_best");
    view.overlay.mode = named<OverlayMode>(record.at("overlay"), overlayNames);
    view.overlay.opacity = within(record.at("opacity"), 0.0, 1.0);
    view.overlay.isolated = readId(record.at("isolated"), 0);
    for (const json& id : record.at("hidden")) {
        view.overlay.hidden.insert(readId(id));
    }
    for (const auto& [band, one] : record.at("levels").items()) {
        view.levels[band] = {readRange(one.at("range")), within(one.at("gamma"), 0.01, 100.0),
                             one.at("invert")};
    }
    if (const json& names = record.at("false_colour"); !names.is_null()) {
        view.falseColour = names.get<std::array<std::string, 3>>();
    }
    view.compared = record.at("compared");
    view.quarterTurns = within(record.at("quarter_turns"), 0, 3);
    view.mirrored = record.at("mirrored");
    const json& centre = record.at("centre");
    project.camera = {{within(centre.at(0), -1e12, 1e12), within(centre.at(1), -1e12, 1e12)},
                      within(record.at("zoom"), 0.0, 1e6)};
    project.view = view;
}

} // namespace npc::schema
