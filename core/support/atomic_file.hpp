#pragma once

#include "core/support/text.hpp"

#include <span>
#include <string_view>

namespace npc {

/// A file that appears whole or not at all. Write to temporary(), then commit(); without the
/// commit, whatever stood at the target stays as it was.
class AtomicFile {
public:
    explicit AtomicFile(Path target);
    AtomicFile(const AtomicFile&) = delete;
    AtomicFile& operator=(const AtomicFile&) = delete;
    ~AtomicFile();

    const Path& temporary() const { return temporary_; }
    void commit();
    /// Throws the error that says why the target cannot be written.
    [[noreturn]] void fail(const std::string& cause) const;

private:
    Path target_;
    Path destination_; ///< The target with links followed.
    Path temporary_;
};

void writeFileAtomically(const Path& target, std::string_view content);
void createFolder(const Path& folder);

bool isSameFile(const Path& a, const Path& b);
/// Throws if `output` is one of `inputs`, under whatever name.
void refuseToOverwrite(const Path& output, std::span<const Path> inputs);

/// Sixteen random hexadecimal digits, for names that must not collide.
std::string randomToken();

} // namespace npc
