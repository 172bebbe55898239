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

TEST_F(Cli, TheBandToSegmentByIsPartOfAProject) {
    outputOf("npc init bands --labels strokes.png --band leaf_650nm -o page.npc");
    EXPECT_THAT(outputOf("npc segment page.npc -o out.png"), HasSubstr("by leaf_650nm"));
    EXPECT_THAT(outputOf("npc segment page.npc --band leaf_450nm -o out.png"), HasSubstr("by leaf_450nm"));
    EXPECT_THAT(refusalOf("npc init page.npc --band green -o other.npc"), HasSubstr("green"));
}

TEST_F(Cli, AProjectOfVersion1IsTreatedAsBeforeWithAWarning) {
    std::filesystem::copy(sourceFolder() / "tests/fixtures/version-1", folder);
    const std::string stored = readText(path("page.npc"));
    const std::string best = jsonOf("npc score page.npc --json")["bands"][0]["name"];
    ASSERT_NE(best, "rouge");
    EXPECT_THAT(run("npc score page.npc").err, Not(HasSubstr("version 1")));
    EXPECT_THAT(run("npc segment page.npc -o forest.png").err, Not(HasSubstr("version 1")));
    EXPECT_THAT(run("npc report page.npc -o old.json").err,
                AllOf(HasSubstr("rouge"), HasSubstr("version 1")));
    EXPECT_EQ(nlohmann::json::parse(readText(path("old.json")))["confusion"]["band"], best);
    EXPECT_EQ(readText(path("page.npc")), stored);

    outputOf("npc init page.npc -o saved.npc");
    EXPECT_THAT(run("npc report saved.npc -o new.json").err, Not(HasSubstr("version 1")));
    EXPECT_EQ(nlohmann::json::parse(readText(path("new.json")))["confusion"]["band"], "rouge");
}

} // namespace
} // namespace npc::test
