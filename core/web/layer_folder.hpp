#pragma once

#include "core/export/json_text.hpp"
#include "core/support/text.hpp"

namespace npc {

/// The folder of one published layer. Its record is finished last, so an interrupted layer is never taken for
/// whole.
class LayerFolder {
public:
    explicit LayerFolder(Path folder) : folder_(std::move(folder)) {}

    /// What finish() was given, if that had this stamp and no tile has gone since.
    std::optional<Json> entryIfCurrent(const std::string& stamp) const;
    /// Empties it. Throws if it holds something that we did not write.
    void begin() const;
    void finish(const std::string& stamp, const Json& entry) const;
    /// Unless we did not write it.
    void remove() const;

private:
    Path record() const { return folder_ / "layer.json"; }
    /// The number and the bytes of the tiles.
    Json contents() const;

    Path folder_;
};

/// `name` in letters, digits and hyphens, which need no escaping in an address. It stays the same from run to
/// run, and differs for different names, also on a disk that ignores case.
std::string webNameOf(const std::string& name);

} // namespace npc
