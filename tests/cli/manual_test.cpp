#include "tests/cli/cli_fixture.hpp"

namespace npc::test {
namespace {

/// The lines of a page's `sh` blocks that call npc.
std::vector<std::string> commandsIn(const Path& page) {
    std::vector<std::string> commands;
    bool inBlock = false;
    for (const std::string& line : split(readText(page), '\n')) {
        inBlock = line.starts_with("```") ? line == "```sh" : inBlock;
        if (inBlock && line.starts_with("npc ")) {
            commands.push_back(line);
        }
    }
    return commands;
}

using Manual = Cli;

TEST_F(Manual, EveryDocumentedCommandRuns) {
    std::vector<std::string> commands = commandsIn(sourceFolder() / "docs/commands.md");
    ASSERT_GE(commands.size(), 10U);
    for (const std::string& page : listing(sourceFolder() / "docs")) {
        if (page.ends_with(".md") && page != "commands.md") {
            std::ranges::copy(commandsIn(sourceFolder() / "docs" / page), std::back_inserter(commands));
        }
    }
    std::ranges::copy(commandsIn(sourceFolder() / "README.md"), std::back_inserter(commands));
    std::ranges::for_each(commands, [this](const std::string& command) { outputOf(command); });
}

TEST_F(Manual, EveryExampleInTheHelpRuns) {
    for (const std::string name : {"demo", "info", "score", "segment", "evaluate", "subsets", "init",
                                   "export", "report", "batch", "book"}) {
        const std::string help = outputOf("npc " + name + " --help");
        for (const std::string& line : split(trimmed(help.substr(help.find("Examples:") + 9)), '\n')) {
            outputOf(line);
        }
    }
}

TEST_F(Manual, TheScriptInTheFormatPageGetsTheLabelsOut) {
    outputOf("npc init bands --labels strokes.png -o page.npc");
    const std::string page = readText(sourceFolder() / "docs/project-file.md");
    const std::size_t start = page.find("```python") + 9;
    writeText("extract.py", page.substr(start, page.find("```", start) - start));
    outputOf("python3 extract.py");
    EXPECT_EQ(readText(path("labels.pgm")),
              "P5 300 280 255\n" + std::string(strokes.datastart, strokes.dataend));
}

} // namespace
} // namespace npc::test
