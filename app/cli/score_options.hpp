#pragma once

#include "app/cli/command.hpp"
#include "core/analysis/score_settings.hpp"
#include "core/labels/classes.hpp"

namespace npc::cli {

Options scoreOptions();
Options unseenOption();

/// Throws UsageError for a value that is wrong whatever the page, so that no file is read in vain.
const Arguments& checkScoreOptions(const Arguments& arguments);

/// `settings` with whatever the arguments change.
ScoreSettings scoreSettingsOf(const Arguments& arguments, const ClassList& classes,
                              ScoreSettings settings = {});

} // namespace npc::cli
