#pragma once

#include "app/cli/command.hpp"
#include "core/labels/labelling.hpp"
#include "core/page/method.hpp"
#include "core/page/recipe.hpp"

namespace npc::cli {

Options scoreOptions();
Options segmentOptions();
std::vector<DerivedKind> derivedKindsOf(const Arguments& arguments);

/// Throws UsageError for a value that is wrong whatever the page, so that no file is read in vain.
Arguments checkScoreOptions(const Arguments& arguments);

/// `settings` with whatever the arguments change.
ScoreSettings scoreSettingsOf(const Arguments& arguments, const Labelling& labelling,
                              ScoreSettings settings = {});

} // namespace npc::cli
