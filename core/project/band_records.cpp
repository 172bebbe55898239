#include "core/project/band_records.hpp"

#include "core/page/method_settings.hpp"
#include "core/project/warp_records.hpp"
#include "core/support/checked_json.hpp"
#include "core/support/limits.hpp"

namespace npc::schema {
namespace {

using nlohmann::json;

json storedRecord(const std::optional<StoredBand>& stored) {
    return stored ? json{{"file", stored->file}, {"plane", stored->plane}, {"channel", stored->channel}}
                  : json();
}

std::optional<StoredBand> readStored(const json& record, std::size_t fileCount) {
    if (record.is_null()) {
        return std::nullopt;
    }
    return StoredBand{within(record.at("file"), 0, static_cast<int>(fileCount) - 1),
                      within(record.at("plane"), 0, limits::bands),
                      within(record.at("channel"), channel::paletteIndex, limits::bands)};
}

DerivedRecord readDerived(const json& record, std::size_t bandCount) {
    DerivedRecord derived{record.at("name"),
                          {named<DerivedKind>(record.at("kind"), derivedKindNames),
                           within(record.at("component"), 0, limits::bands),
                           {},
                           within(record.at("offset"), -1e308, 1e308),
                           within(record.at("radius"), 0.0, 1e6)},
                          {}};
    for (const json& input : listOfAtMost(record.at("inputs"), limits::bands)) {
        derived.inputs.push_back(within(input, 0, static_cast<int>(bandCount) - 1));
    }
    for (const json& weight : listOfAtMost(record.at("weights"), limits::bands)) {
        derived.recipe.weights.push_back(within(weight, -1e308, 1e308));
    }
    std::vector<ClassId> aim;
    for (const json ids = record.value("fitted_for", json::array()); const json& id : listOfAtMost(ids, 2)) {
        aim.push_back(static_cast<ClassId>(within(id, 1, classIdCount - 1)));
    }
    if (!aim.empty()) {
        derived.recipe.aim = aim.size() == 1 ? Aim{.revealed = aim[0]} : Aim{ClassPair{aim[0], aim[1]}};
    }
    const DerivedKind kind = derived.recipe.kind;
    const std::size_t needed = kind == DerivedKind::Flatten ? 1
                               : kind == DerivedKind::Ratio ? 2
                                                            : derived.recipe.weights.size();
    if (derived.inputs.empty() || derived.inputs.size() != needed) {
        throw Error("a recipe is not valid");
    }
    return derived;
}

constexpr std::array originNames{"own", "aligned", "back"};

Path wayFrom(const Path& folder, const Path& file) {
    const Path asNamed = file.lexically_relative(folder);
    std::error_code ignored;
    return recordedPath(folder / asNamed) == file
               ? asNamed
               : file.lexically_relative(std::filesystem::weakly_canonical(folder, ignored));
}

} // namespace

json bandsRecord(const Project& project, const Path& folder) {
    json files = json::array();
    for (const FileRecord& file : project.files) {
        files.push_back(
            {{"relative", pathRecord(file.relative.empty() ? wayFrom(folder, file.absolute) : file.relative)},
             {"absolute", pathRecord(file.absolute)},
             {"bytes", file.stamp.bytes},
             {"modified", file.stamp.modified},
             {"sha256", file.sha256}});
    }
    json bands = json::array();
    for (const BandRecord& band : project.bands) {
        bands.push_back(storedRecord(band.stored));
        bands.back().update({{"name", band.name},
                             {"wavelength_nm", valueOrNull(band.wavelengthNm)},
                             {"from_colour", band.fromColour},
                             {"flat", storedRecord(band.flat)},
                             {"dark", storedRecord(band.dark)},
                             {"shift", {band.shift.x, band.shift.y}},
                             {"warp", valueOrNull(band.warp)},
                             {"origin", originNames.at(static_cast<std::size_t>(band.origin))}});
        if (band.white) {
            bands.back()["white"] = {{"box", rectangleRecord(band.white->box)},
                                     {"reflectance", band.white->reflectance}};
        }
        if (!band.misaligned.empty()) {
            bands.back()["out_of_line"] = misalignmentRecords(band.misaligned);
        }
    }
    json derived = json::array();
    for (const auto& [name, recipe, inputs] : project.derived) {
        derived.push_back({{"name", name},
                           {"kind", recipe.kindName()},
                           {"component", recipe.component},
                           {"inputs", inputs},
                           {"weights", recipe.weights},
                           {"offset", recipe.offset},
                           {"radius", recipe.radius},
                           {"fitted_for", recipe.aim.classes()}});
    }
    json warps = json::array();
    std::ranges::transform(project.warps, std::back_inserter(warps), warpRecord);
    return {{"files", files}, {"bands", bands}, {"warps", warps}, {"derived", derived}};
}

void readBands(const json& record, Project& project) {
    constexpr std::int64_t most = std::numeric_limits<std::int64_t>::max();
    constexpr double farthest = limits::pixelsPerSide;
    std::vector<FileRecord> files;
    for (const json& file : listOfAtMost(record.at("files"), 6 * limits::bands)) {
        files.push_back(
            {readPath(file.at("absolute")),
             readPath(file.at("relative")),
             {within<std::uint64_t>(file.at("bytes"), 0, most), within(file.at("modified"), -most, most)},
             file.at("sha256")});
    }
    std::vector<Warp> warps;
    std::ranges::transform(listOfAtMost(record.at("warps"), limits::bands), std::back_inserter(warps),
                           readWarp);
    std::vector<BandRecord> bands;
    for (const json& band : listOfAtMost(record.at("bands"), limits::bands)) {
        bands.push_back({band.at("name"),
                         nullOrWithin(band.at("wavelength_nm"), 0.0, 1e308),
                         readStored(band, files.size()).value(),
                         band.at("from_colour"),
                         readStored(band.at("flat"), files.size()),
                         readStored(band.at("dark"), files.size()),
                         {within(band.at("shift").at(0), -farthest, farthest),
                          within(band.at("shift").at(1), -farthest, farthest)},
                         nullOrWithin(band.value("warp", json()), 0, static_cast<int>(warps.size()) - 1),
                         named<Origin>(band.value("origin", json("own")), originNames),
                         readMisalignments(band.value("out_of_line", json::array()))});
        if (const json white = band.value("white", json()); !white.is_null()) {
            bands.back().white = {
                readRectangle(white.at("box"), {limits::pixelsPerSide, limits::pixelsPerSide}),
                within(white.at("reflectance"), 1e-3, 1.0)};
        }
    }
    std::vector<DerivedRecord> derived;
    for (const json& one : listOfAtMost(record.at("derived"), limits::bands - bands.size())) {
        derived.push_back(readDerived(one, bands.size()));
    }
    project.files = std::move(files);
    project.bands = std::move(bands);
    project.warps = std::move(warps);
    project.derived = std::move(derived);
}

} // namespace npc::schema
