#pragma once

#include "core/project/project.hpp"

#include <nlohmann/json_fwd.hpp>

// The record "view". Reading throws on anything out of range, and then changes nothing.
namespace npc::schema {

nlohmann::json viewRecord(const Project& project);
void readView(const nlohmann::json& record, Project& project);

} // namespace npc::schema
