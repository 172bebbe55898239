#include "core/project/project_reader.hpp"
#include "core/project/project_writer.hpp"
#include "tests/cli/cli_fixture.hpp"
#include "tests/support/hand.hpp"

namespace npc::test {
namespace {

/// A good page, and one whose lower half is too pale for the same strokes.
class Inspect : public Cli {
protected:
    Inspect() {
        WrittenPage page = writtenPage();
        cv::Mat1b hand = strokesByHand(page.truth);
        hand.rowRange(200, 400).setTo(0, hand.rowRange(200, 400) == 1);
        write("hand.png", hand);
        write("book/1r.png", page.values);
        cv::Mat mirrored;
        cv::flip(page.values, mirrored, 1);
        write("book/1v.png", mirrored);
        fadeInk(page, {200, 400}, 0.15);
        write("book/2r.png", page.values);
    }
};

TEST_F(Inspect, ListsFindingsInOrderAndSucceeds) {
    EXPECT_EQ(outputOf("npc inspect book/1r.png --labels hand.png --all-bands"), "No findings.\n");
    const std::string call = "npc inspect book/2r.png --labels hand.png --all-bands";
    EXPECT_THAT(outputOf(call), AllOf(HasSubstr("1. "), HasSubstr("Clear marks here")));
    const nlohmann::json found = jsonOf(call + " --json");
    EXPECT_EQ(found["schema"], 1);
    EXPECT_EQ(found["findings"][0]["kind"], "missed_marks");
    EXPECT_EQ(found["findings"][0]["box"].size(), 4U);
    EXPECT_GT(found["findings"][0]["weight"], found["findings"].back()["weight"]);
    EXPECT_EQ(found["checked_share"], 1);
    EXPECT_THAT(found["warnings"], IsEmpty());
}

TEST_F(Inspect, AProjectsDismissalsHoldForTheCommandAndTheReports) {
    outputOf("npc init book/2r.png --labels hand.png --all-bands -o page.npc");
    const nlohmann::json before = jsonOf("npc inspect page.npc --json")["findings"];
    const std::vector<int> box = before[0]["box"];
    Project project = readProject(path("page.npc")).project;
    project.dismissed = {{FindingKind::MissedMarks, cv::Rect(box[0], box[1], box[2], box[3])},
                         {FindingKind::NoWriting, {}}};
    ProjectWriter(path("dismissed.npc")).save(project);
    EXPECT_EQ(readProject(path("dismissed.npc")).project.dismissed, project.dismissed);

    const nlohmann::json after = jsonOf("npc inspect dismissed.npc --json");
    EXPECT_EQ(after["dismissed"], 1);
    EXPECT_EQ(after["findings"][0], before[1]);
    outputOf("npc report dismissed.npc -o report.json && npc report dismissed.npc -o report.html");
    EXPECT_EQ(nlohmann::json::parse(readText(path("report.json")))["inspection"]["findings"],
              after["findings"]);
    EXPECT_THAT(readText(path("report.html")),
                AllOf(HasSubstr("Clear marks here"), HasSubstr("1 finding was dismissed")));
}

TEST_F(Inspect, ABooksDoubtAndItsNextPageComeFromTheFindings) {
    outputOf("npc init book/1r.png --labels hand.png --all-bands -o book/1r.npc");
    const nlohmann::json book = jsonOf("npc book book --review --json");
    EXPECT_EQ(book["pages"][1]["state"], "segmented");
    EXPECT_EQ(book["pages"][2]["state"], "in doubt");
    EXPECT_EQ(book["pages"][2]["findings"][0]["kind"], "missed_marks");
    EXPECT_EQ(book["paint_next"], "2r");
    outputOf("npc batch book -o out");
    const nlohmann::json summary = nlohmann::json::parse(readText(path("out/summary.json")))["pages"];
    EXPECT_EQ(summary[2]["findings"], book["pages"][2]["findings"]);
    EXPECT_THAT(summary[2]["warnings"].dump(), HasSubstr("in doubt"));
}

TEST_F(Inspect, AClassKindIsCheckedAndKept) {
    const std::string input = " book/1r.png --labels hand.png ";
    EXPECT_THAT(refusalOf("npc inspect" + input + "--all-bands --class-kind 1=line", 2),
                HasSubstr("writing, area or auto"));
    EXPECT_THAT(refusalOf("npc inspect" + input + "--class-kind 1=area", 2), HasSubstr("--all-bands"));
    EXPECT_THAT(refusalOf("npc inspect" + input + "--all-bands --class-kind Gold=area"),
                HasSubstr("does not name a class"));
    outputOf("npc init" + input + "--all-bands --class-kind 1=area --class-kind 2=area -o page.npc");
    EXPECT_THAT(outputOf("npc inspect page.npc"), HasSubstr("no class counts as writing"));
    EXPECT_EQ(outputOf("npc inspect page.npc --class-kind 1=auto"), "No findings.\n");
}

} // namespace
} // namespace npc::test
