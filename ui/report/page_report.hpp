#pragma once

#include "core/pipeline/pipeline.hpp"
#include "core/project/project.hpp"

namespace npc::ui {

inline Path projectOfReport(const Path& report) {
    return Path(report) += ".report.npc";
}

/// Writes the report on a page, and beside it its projectOfReport(). A project changes with every stroke, so
/// the report's command names a copy that does not.
std::string writePageReport(const Path& file, Pipeline& pipeline, const Project& project, const Job& job);

} // namespace npc::ui
