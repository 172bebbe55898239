#include "core/project/open_project.hpp"
#include "tests/cli/cli_fixture.hpp"

namespace npc::test {
namespace {

TEST_F(Cli, EveryCommandTakesAProjectAndLeavesItAlone) {
    outputOf("npc init bands --labels strokes.png --class 1=Ink --bins 32 -o page.npc");
    const std::string before = readText(path("page.npc"));
    EXPECT_EQ(outputOf("npc score page.npc --json"),
              outputOf("npc score bands --labels strokes.png --class 1=Ink --bins 32 --json"));
    EXPECT_EQ(jsonOf("npc score page.npc --labels truth.png --json")["classes"][0]["pixels"], 28000);
    outputOf("npc info page.npc && npc segment page.npc -o out.png");
    EXPECT_THAT(refusalOf("npc init bands -o page.npc"), HasSubstr("--force"));
    EXPECT_THAT(refusalOf("npc init page.npc --force -o page.npc"), HasSubstr("never overwritten"));
    refusalOf("npc score page.npc bands", 2);
    EXPECT_EQ(readText(path("page.npc")), before);
}

TEST_F(Cli, MissingChangedAndDamagedAreThreeMessages) {
    outputOf("npc init bands --labels strokes.png -o page.npc && mv bands moved");
    EXPECT_THAT(refusalOf("npc score page.npc"),
                AllOf(HasSubstr("leaf_450nm.tif"), HasSubstr("missing"), HasSubstr("--bands-in")));
    outputOf("npc export page.npc --what labels -o labels.png");
    EXPECT_EQ(jsonOf("npc evaluate labels.png --truth strokes.png --json")["classes"][2]["f"], 1.0);

    outputOf("npc init page.npc --bands-in . -o relinked.npc");
    write("moved/leaf_650nm.tif", bandOver(truth, 1, 8));
    EXPECT_THAT(jsonOf("npc score relinked.npc --json")["warnings"].dump(),
                HasSubstr("leaf_650nm.tif has changed since labelling"));

    std::string bytes = readText(path("relinked.npc"));
    bytes[bytes.find("Class 2")] = 'K';
    writeText("damaged.npc", bytes);
    EXPECT_THAT(refusalOf("npc score damaged.npc"),
                AllOf(HasSubstr("is damaged"), HasSubstr("classes' names")));
    outputOf("npc init damaged.npc -o mended.npc && npc score mended.npc");
    EXPECT_THAT(refusalOf("cp strokes.png fake.npc && npc score fake.npc"),
                HasSubstr("not an NPC Studio project"));
}

} // namespace
} // namespace npc::test
