#pragma once

#include "core/export/json_text.hpp"
#include "core/support/text.hpp"

#include <map>

namespace npc {

/// What a result was made from, and what was asked for.
struct BatchStamp {
    std::string source; ///< The photographs, the strokes, the classes and the method.
    std::string wanted; ///< The kinds of export.
};

/// The file result.json in a page's folder of results. It is written last, so that results without one are
/// never taken for finished.
struct BatchRecord {
    BatchStamp stamp;
    Json pages = Json::array();               ///< Their entries in the summary.
    std::map<std::string, std::string> files; ///< The sampled sum of each file that a run wrote, by its name.

    /// Empty where there is none, or it cannot be understood.
    static std::optional<BatchRecord> read(const Path& folder);
    void write(const Path& folder) const;

    /// Whether it has this stamp, and all its files are as they were written.
    bool isCurrent(const Path& folder, const BatchStamp& now) const;
    /// Returns the record to go on from. If the source has changed, deletes the earlier files, except those
    /// that the user has edited.
    BatchRecord restart(const Path& folder, const BatchStamp& now, const std::vector<Path>& inputs) const;
};

} // namespace npc
