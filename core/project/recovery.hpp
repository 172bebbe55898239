#pragma once

#include "core/support/text.hpp"

#include <cstdint>

// Work that has no file of its own, or whose file cannot be written, is kept as an ordinary project
// in the user's data folder.
namespace npc {

/// A name for a new recovery file. Touches no disk.
Path newRecoveryFile();
bool isRecoveryFile(const Path& file);

struct RecoverableWork {
    Path file;
    std::string title;
    std::int64_t labelledPixels = 0;
    std::int64_t modified = 0; ///< As in FileStamp.
};

/// The recovery files that no running window is using, newest first.
std::vector<RecoverableWork> findRecoverableWork();

} // namespace npc
