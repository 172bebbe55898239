#include "core/project/later_capture.hpp"

#include "core/page/method_settings.hpp"
#include "core/project/band_records.hpp"
#include "core/project/warp_records.hpp"
#include "core/support/checked_json.hpp"

namespace npc {

Project projectOf(const LaterCapture& capture) {
    Project project;
    project.title = capture.title;
    project.files = capture.files;
    project.bands = capture.bands;
    project.warps = capture.warps;
    project.labelling = {{}, LabelMap(capture.warp.capture)};
    return project;
}

void followMove(LaterCapture& capture, const Path& folder) {
    for (FileRecord& file : capture.files) {
        std::error_code ignored;
        if (const Path nearby = folder / std::exchange(file.relative, {});
            std::filesystem::file_size(nearby, ignored) == file.stamp.bytes) {
            file.absolute = recordedPath(nearby);
        }
    }
}

namespace schema {

nlohmann::json laterCaptureRecord(const Project& project, const Path& folder) {
    const LaterCapture& capture = project.later.value();
    nlohmann::json record = bandsRecord(projectOf(capture), folder);
    record.update({{"title", capture.title},
                   {"warp", warpRecord(capture.warp)},
                   {"out_of_line", misalignmentRecords(capture.misaligned)},
                   {"notes", nlohmann::json::array()}});
    for (const auto& [box, dismissed, text] : project.changeNotes) {
        record["notes"].push_back({{"box", rectangleRecord(box)}, {"dismissed", dismissed}, {"text", text}});
    }
    return record;
}

void readLaterCapture(const nlohmann::json& record, cv::Size page, Project& project) {
    Project own;
    readBands(record, own);
    LaterCapture capture{record.at("title"),
                         own.files,
                         own.bands,
                         own.warps,
                         readWarp(record.at("warp")),
                         readMisalignments(record.at("out_of_line"))};
    if (capture.warp.page != page || std::ranges::any_of(capture.warps, [&](const Warp& warp) {
            return warp.page != capture.warp.capture;
        })) {
        throw Error("a warp is not valid");
    }
    std::vector<ChangeNote> notes;
    for (const nlohmann::json& one : listOfAtMost(record.at("notes"), 100'000)) {
        notes.push_back({readRectangle(one.at("box"), page), one.at("dismissed"), one.at("text")});
    }
    project.later = std::move(capture);
    project.changeNotes = std::move(notes);
}

} // namespace schema
} // namespace npc
