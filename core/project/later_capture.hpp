#pragma once

#include "core/project/project.hpp"

#include <nlohmann/json_fwd.hpp>

namespace npc {

/// The capture as a project of its own, without labels, in which its bands can be looked for.
Project projectOf(const LaterCapture& capture);

/// Points the capture at the files that lie where they did relative to the project, which is in `folder`.
void followMove(LaterCapture& capture, const Path& folder);

namespace schema {

/// The key "later_capture" of the record "details", for a project that has one.
nlohmann::json laterCaptureRecord(const Project& project, const Path& folder);
/// Throws on anything out of range, and then changes nothing.
void readLaterCapture(const nlohmann::json& record, cv::Size page, Project& project);

} // namespace schema
} // namespace npc
