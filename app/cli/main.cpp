#include "app/cli/commands.hpp"

int main(int argc, char** argv) {
    using namespace npc::cli;
    const Command program{
        "npc",
        "Ranks the bands of a manuscript page by Normalized Potential Contrast, and segments it.",
        {},
        {"npc demo sample", "npc score sample/bands --labels sample/strokes.png", "npc score --help"},
        {}};
    return runProgram(program,
                      {infoCommand(), scoreCommand(), segmentCommand(), inspectCommand(), compareCommand(),
                       measureCommand(), spectraCommand(), evaluateCommand(), subsetsCommand(), initCommand(),
                       exportCommand(), reportCommand(), batchCommand(), bookCommand(), publishCommand(),
                       demoCommand()},
                      argc, argv);
}
