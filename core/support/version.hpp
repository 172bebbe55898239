#pragma once

namespace npc {

const char* programVersion();

/// The paper that defines the scores.
const char* paperCitation();

} // namespace npc
