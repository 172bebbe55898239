#pragma once

#include "core/project/project.hpp"

#include <nlohmann/json_fwd.hpp>

// The record "bands". Reading throws on anything out of range, and then changes nothing.
namespace npc::schema {

/// `folder` is the one that the project file is in.
nlohmann::json bandsRecord(const Project& project, const Path& folder);
void readBands(const nlohmann::json& record, Project& project);

} // namespace npc::schema
