#pragma once

#include "core/project/project.hpp"
#include "core/project/schema.hpp"
#include "core/support/arguments.hpp"

namespace npc {

/// Brings the records of any released version up to the present one. What cannot be understood is left for
/// the reader to report. It goes by the records, since a damaged file may have lost its version.
void migrate(schema::Records& records);

/// How much of what was chosen in the window a command's result depends on.
enum class ViewUse { Nothing, Classes, ChosenBand, Picture };

/// In a project of version 1, commands pass over the band and the picture's style that were chosen in the
/// window, and scripts may rely on that. Takes those out of the project. Returns a warning where the window
/// would then give another result, and otherwise nothing.
std::string treatAsVersion1(Project& project, ViewUse uses, const Arguments& call);

} // namespace npc
