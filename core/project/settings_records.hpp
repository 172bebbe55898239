#pragma once

#include "core/project/project.hpp"

#include <nlohmann/json_fwd.hpp>

// The records "settings" and "view". Reading throws on anything out of range, and then changes nothing.
namespace npc::schema {

nlohmann::json settingsRecord(const Project& project);
void readSettings(const nlohmann::json& record, cv::Size page, Project& project);

nlohmann::json viewRecord(const Project& project);
void readView(const nlohmann::json& record, Project& project);

} // namespace npc::schema
