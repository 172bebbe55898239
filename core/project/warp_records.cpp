#include "core/project/warp_records.hpp"

#include "core/page/method_settings.hpp"
#include "core/support/checked_json.hpp"
#include "core/support/limits.hpp"

namespace npc::schema {

using nlohmann::json;

json warpRecord(const Warp& warp) {
    json field = json::array();
    for (const cv::Point2d move : warp.field) {
        field.insert(field.end(), {move.x, move.y});
    }
    json record{{"page", {warp.page.width, warp.page.height}},
                {"capture", {warp.capture.width, warp.capture.height}},
                {"affine", warp.affine.val},
                {"spacing", warp.spacing},
                {"field", field},
                {"residual", warp.residual}};
    if (warp.perspective != cv::Point2d()) {
        record["perspective"] = {warp.perspective.x, warp.perspective.y};
    }
    return record;
}

Warp readWarp(const json& record) {
    const auto sizeAt = [&](const char* key) {
        return cv::Size(within(record.at(key).at(0), 1, limits::pixelsPerSide),
                        within(record.at(key).at(1), 1, limits::pixelsPerSide));
    };
    const auto number = [](const json& value) { return within(value, -1e9, 1e9); };
    Warp warp{sizeAt("page"), sizeAt("capture")};
    for (int i = 0; i < 6; ++i) {
        warp.affine.val[i] = number(record.at("affine").at(i));
    }
    const json::array_t& field = listOfAtMost(record.at("field"), 1 << 16);
    for (std::size_t i = 0; i + 1 < field.size(); i += 2) {
        warp.field.emplace_back(number(field[i]), number(field[i + 1]));
    }
    const json perspective = record.value("perspective", json{0, 0});
    warp.perspective = {number(perspective.at(0)), number(perspective.at(1))};
    warp.spacing = within(record.at("spacing"), 1, limits::pixelsPerSide);
    warp.residual = number(record.at("residual"));
    if (!warp.isPlausible()) {
        throw Error("a warp is not valid");
    }
    return warp;
}

json misalignmentRecords(const std::vector<Misalignment>& parts) {
    json records = json::array();
    for (const auto& [box, shift] : parts) {
        records.push_back(
            {{"box", rectangleRecord(box)}, {"shift", shift ? json{shift->x, shift->y} : json()}});
    }
    return records;
}

std::vector<Misalignment> readMisalignments(const json& records) {
    constexpr int side = limits::pixelsPerSide;
    std::vector<Misalignment> parts;
    for (const json& one : listOfAtMost(records, 10'000)) {
        Misalignment& part = parts.emplace_back(Misalignment{readRectangle(one.at("box"), {side, side})});
        if (const json& shift = one.at("shift"); !shift.is_null()) {
            part.shift = {within<double>(shift.at(0), -side, side), within<double>(shift.at(1), -side, side)};
        }
    }
    return parts;
}

} // namespace npc::schema
