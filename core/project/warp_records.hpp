#pragma once

#include "core/page/warp.hpp"

#include <nlohmann/json_fwd.hpp>

// Alignments in a project. Reading throws on anything out of range.
namespace npc::schema {

nlohmann::json warpRecord(const Warp& warp);
Warp readWarp(const nlohmann::json& record);

nlohmann::json misalignmentRecords(const std::vector<Misalignment>& parts);
std::vector<Misalignment> readMisalignments(const nlohmann::json& records);

} // namespace npc::schema
