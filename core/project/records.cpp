#include "core/project/records.hpp"

#include "core/formats/image_file.hpp"
#include "core/labels/class_json.hpp"
#include "core/page/method_settings.hpp"
#include "core/project/band_records.hpp"
#include "core/project/later_capture.hpp"
#include "core/project/view_record.hpp"
#include "core/support/checked_json.hpp"
#include "core/support/limits.hpp"
#include "core/support/translation.hpp"

#include <set>

namespace npc::schema {
namespace {

std::vector<Dismissal> readDismissals(const nlohmann::json& records, cv::Size page) {
    constexpr int mostDismissals = 100'000;
    std::vector<Dismissal> dismissals;
    for (const nlohmann::json& one : listOfAtMost(records, mostDismissals)) {
        Dismissal& dismissal =
            dismissals.emplace_back(Dismissal{named<FindingKind>(one.at("kind"), findingKindNames), {}});
        if (const nlohmann::json& box = one.at("box"); !box.is_null()) {
            dismissal.box = readRectangle(box, page);
        }
    }
    return dismissals;
}

using nlohmann::json;

constexpr int mostSnapshots = 100000;

json classesRecord(const ClassList& classes) {
    return json::parse(classesToText(classes));
}

ClassList readClasses(const json& record) {
    ClassList classes;
    for (const json& one : listOfAtMost(record, limits::classes)) {
        classes.set({static_cast<ClassId>(within(one.at("id"), 1, classIdCount - 1)), one.at("name"),
                     parseColour(one.at("color").get<std::string>()).value()});
    }
    return classes;
}

cv::Size readSize(const json& record) {
    const cv::Size size(within(record.at("width"), 1, limits::pixelsPerSide),
                        within(record.at("height"), 1, limits::pixelsPerSide));
    requireWithinLimits(translated("the page"), size.width, size.height, 1);
    return size;
}

/// Puts a project together from whatever rows there are.
class Assembly {
public:
    Assembly(const Rows& rows, std::vector<std::string>& losses) : rows_(rows), losses_(losses) {}

    std::optional<Project> run() {
        // The size stands in two records, since no tile can be placed without it.
        read("page", translated("the page's description"), [&](const json& record) {
            size_ = readSize(record);
            project_.title = record.at("title");
            project_.pixelsPerInch = nullOrWithin(record.at("pixels_per_inch"), 0.0, 1e308);
            project_.synthetic = record.at("synthetic");
        });
        read("contents", translated("the count of the labels, so some may be missing unnoticed"),
             [&](const json& record) {
                 size_ = size_.empty() ? readSize(record) : size_;
                 for (const auto& [set, pixels] : record.at("labelled_pixels").items()) {
                     expected_[parseInteger(set).value()] =
                         within<std::int64_t>(pixels, 0, limits::pixelsPerBand);
                 }
                 for (const auto& [set, pixels] : record.at("retouched_pixels").items()) {
                     expected_[retouchSets + parseInteger(set).value()] =
                         within<std::int64_t>(pixels, 0, limits::pixelsPerBand);
                 }
             });
        if (size_.empty() && !takeSizeFromTiles()) {
            return std::nullopt;
        }
        read("bands", translated("the list of bands"),
             [&](const json& record) { readBands(record, project_); });
        std::ranges::for_each(project_.warps, [this](Warp& warp) {
            if (warp.page != size_) {
                warp = {size_, warp.capture};
                losses_.emplace_back(translated("the alignment of a band"));
            }
        });
        read("classes", translated("the classes' names and colours"),
             [&](const json& record) { project_.labelling.classes = readClasses(record); });
        read("settings", translated("the settings of the scores"), [&](const json& record) {
            Method method;
            for (const Setting& setting : methodSettings()) {
                setting.read(record, size_, method);
            }
            project_.method = method;
        });
        read("view", translated("the settings of the view"),
             [&](const json& record) { readView(record, project_); });
        bool hasLater = false;
        read("details", translated("the object's details"), [&](const json& record) {
            hasLater = record.contains("later_capture");
            for (const DetailField& field : detailFields) {
                project_.details.*field.member = record.value(field.key, "");
            }
            for (const json pins = record.value("pins", json::array());
                 const json& pin : listOfAtMost(pins, 1000)) {
                project_.pins.emplace_back(within(pin.at(0), 0, size_.width - 1),
                                           within(pin.at(1), 0, size_.height - 1));
            }
            project_.dismissed = readDismissals(record.value("dismissed_findings", json::array()), size_);
        });
        if (hasLater) {
            read("details", translated("the comparison with a later capture"),
                 [&](const json& record) { readLaterCapture(record.at("later_capture"), size_, project_); });
        }
        readSnapshots();
        placeTiles(0, project_.labelling, translated("the labels"));
        for (Snapshot& snapshot : project_.snapshots) {
            placeTiles(snapshot.id, snapshot.labelling, formatted("the snapshot \"{}\"", snapshot.name));
        }
        return std::move(project_);
    }

private:
    bool read(const std::string& name, const std::string& what,
              const std::function<void(const json&)>& take) {
        try {
            take(json::parse(rows_.records.at(name)));
            return true;
        } catch (const std::exception&) {
            losses_.push_back(what);
            return false;
        }
    }

    /// Whole tiles are the best guess that is left. A record that is there but not valid allows none.
    bool takeSizeFromTiles() {
        constexpr int mostTiles = 128;
        for (const auto& [key, runs] : rows_.tiles) {
            if (!rows_.records.contains("page") && std::min(key.row, key.column) >= 0 &&
                std::max(key.row, key.column) < mostTiles) {
                size_ = (cv::Rect({}, size_) | cv::Rect(0, 0, static_cast<int>(key.column + 1) * tileSide,
                                                        static_cast<int>(key.row + 1) * tileSide))
                            .size();
            }
        }
        return !size_.empty();
    }

    void readSnapshots() {
        std::set<std::int64_t> ids{0};
        const bool listed = read("snapshots", translated("the snapshots' names"), [&](const json& record) {
            for (const json& one : listOfAtMost(record, mostSnapshots)) {
                Snapshot snapshot{within(one.at("id"), 1, INT_MAX - 1),
                                  one.at("name"),
                                  one.at("created"),
                                  {readClasses(one.at("classes")), {}},
                                  one.value("automatic", false)};
                if (ids.insert(snapshot.id).second) {
                    project_.snapshots.push_back(std::move(snapshot));
                }
            }
        });
        for (const auto& [key, runs] : rows_.tiles) {
            if (!listed && key.labelSet > 0 && key.labelSet < mostSnapshots &&
                ids.insert(key.labelSet).second) {
                project_.snapshots.push_back({static_cast<int>(key.labelSet),
                                              formatted("Recovered snapshot {}", key.labelSet),
                                              "",
                                              {}});
            }
        }
    }

    void placeTiles(int set, Labelling& labelling, const std::string& what) {
        labelling.labels = mapOf(set, labelling.classes, what);
        labelling.retouches =
            mapOf(retouchSets + set, labelling.classes, formatted("the retouches that go with {}", what));
    }

    LabelMap mapOf(std::int64_t set, ClassList& classes, const std::string& what) {
        LabelMap map(size_);
        const TileGrid grid(size_);
        for (auto entry = rows_.tiles.lower_bound({set, 0, 0});
             entry != rows_.tiles.end() && entry->first.labelSet == set; ++entry) {
            const TileKey& key = entry->first;
            if (key.row < grid.rows() && key.column >= 0 && key.column < grid.columns()) {
                const int index = static_cast<int>(key.row * grid.columns() + key.column);
                map.setTile(index, tileFromBytes(entry->second, grid.rect(index).size()));
            }
        }
        ClassMapping kept = identityMapping();
        for (const ClassId id : map.classes()) {
            if (classes.find(id) == nullptr && classes.size() < limits::classes) {
                classes.set(defaultClass(id));
            }
            kept[id] = classes.find(id) != nullptr ? id : noClass;
        }
        map.remap(kept);
        const std::int64_t found = map.labelledPixels();
        if (expected_.contains(set) && found != expected_[set]) {
            losses_.push_back(formatted("part of {} ({} of {} pixels are left)", what, withThousands(found),
                                        withThousands(expected_[set])));
        }
        return map;
    }

    const Rows& rows_;
    std::vector<std::string>& losses_;
    Project project_;
    cv::Size size_;
    std::map<std::int64_t, std::int64_t> expected_;
};

} // namespace

Records recordsOf(const Project& project, const Path& folder, const std::string& revision) {
    json details;
    for (const DetailField& field : detailFields) {
        details[field.key] = project.details.*field.member;
    }
    // Left out where there are none, so that the stamps of earlier work stay the same.
    for (const auto& [kind, box] : project.dismissed) {
        details["dismissed_findings"].push_back(
            {{"kind", findingKindNames.at(static_cast<std::size_t>(kind))}, {"box", rectangleRecord(box)}});
    }
    for (const cv::Point pin : project.pins) {
        details["pins"].push_back({pin.x, pin.y});
    }
    if (project.later) {
        details["later_capture"] = laterCaptureRecord(project, folder);
    }
    json method = json::object();
    for (const Setting& setting : methodSettings()) {
        setting.write(project.method, method);
    }
    json pixels{{"0", project.labelling.labels.labelledPixels()}};
    json retouched{{"0", project.labelling.retouches.labelledPixels()}};
    json snapshots = json::array();
    for (const Snapshot& one : project.snapshots) {
        snapshots.push_back({{"id", one.id},
                             {"name", one.name},
                             {"created", one.created},
                             {"automatic", one.automatic},
                             {"classes", classesRecord(one.labelling.classes)}});
        pixels[std::to_string(one.id)] = one.labelling.labels.labelledPixels();
        retouched[std::to_string(one.id)] = one.labelling.retouches.labelledPixels();
    }
    const auto text = [](const json& record) {
        return record.dump(-1, ' ', false, json::error_handler_t::replace);
    };
    const auto [width, height] = project.size();
    return {{"page", text({{"title", project.title},
                           {"width", width},
                           {"height", height},
                           {"pixels_per_inch", valueOrNull(project.pixelsPerInch)},
                           {"synthetic", project.synthetic}})},
            {"contents", text({{"revision", revision},
                               {"width", width},
                               {"height", height},
                               {"labelled_pixels", pixels},
                               {"retouched_pixels", retouched}})},
            {"bands", text(bandsRecord(project, folder))},
            {"classes", text(classesRecord(project.labelling.classes))},
            {"settings", text(method)},
            {"view", text(viewRecord(project))},
            {"details", text(details)},
            {"snapshots", text(snapshots)}};
}

std::string revisionIn(const std::string& contents) {
    const json record = json::parse(contents, nullptr, false);
    return record.contains("revision") && record["revision"].is_string()
               ? record["revision"].get<std::string>()
               : "";
}

std::optional<Project> projectFrom(const Rows& rows, std::vector<std::string>& losses) {
    return Assembly(rows, losses).run();
}

} // namespace npc::schema
