#pragma once

#include "app/cli/command.hpp"
#include "core/project/object_details.hpp"

namespace npc::cli {

Options detailOptions();
/// `details` with whatever the arguments change.
ObjectDetails detailsOf(const Arguments& arguments, ObjectDetails details);

} // namespace npc::cli
