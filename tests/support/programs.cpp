#include "tests/support/programs.hpp"

#include "core/support/atomic_file.hpp"
#include "tests/support/fixtures.hpp"

#include <sys/wait.h>

namespace npc::test {

Outcome runShell(const Path& folder, const std::string& command) {
    const Path base = std::filesystem::temp_directory_path() / ("npc-output-" + randomToken());
    const std::string out = toUtf8(base) + ".out";
    const std::string err = toUtf8(base) + ".err";
    const std::string script =
        "cd " + shellQuoted(toUtf8(folder)) +
        " && unset DISPLAY WAYLAND_DISPLAY QT_QPA_PLATFORM && PATH=" + shellQuoted(toUtf8(programFolder())) +
        ":$PATH && {\n" + command + "\n} >" + shellQuoted(out) + " 2>" + shellQuoted(err);
    const int status = std::system(("bash -c " + shellQuoted(script)).c_str());
    Outcome outcome{WIFEXITED(status) ? WEXITSTATUS(status) : -1, readText(out), readText(err)};
    std::filesystem::remove(out);
    std::filesystem::remove(err);
    return outcome;
}

} // namespace npc::test
