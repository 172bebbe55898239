#include "core/formats/image_file.hpp"
#include "tests/cli/cli_fixture.hpp"

#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

namespace npc::test {
namespace {

constexpr const char* awkwardNames = " --class '1=<b>=1+1</b> ../é' --class '2==SUM(A1)' ";

class Exports : public Cli {
protected:
    cv::Mat exported(const std::string& arguments, const std::string& name = "out.png") const {
        outputOf("npc export " + arguments + " -o " + name);
        return cv::imread(path(name), cv::IMREAD_UNCHANGED);
    }

    void makeCodex() const {
        outputOf(std::string("npc init bands --labels strokes.png -o page.npc") + awkwardNames);
        for (int leaf = 1; leaf <= 7; ++leaf) {
            const std::string place = "codex/f" + std::to_string(leaf);
            write(place + "/scan_450nm.tif", bandOver(truth, 100, leaf));
            write(place + "/scan_550nm.tif", bandOver(truth, 900, 10 + leaf) * (leaf == 4 ? 3 : 1));
        }
        write("codex/f2/labels.png", strokes);
    }
};

TEST_F(Exports, LabelsAndMasksComeBackWithTheirNames) {
    outputOf(std::string("npc init bands --labels strokes.png -o page.npc") + awkwardNames);
    const std::string expected = outputOf("npc score page.npc --json");
    for (const std::string name : {"out.png", "out.tif"}) {
        EXPECT_GT(cv::mean(exported("page.npc --what labels", name))[1], 150);
        EXPECT_EQ(outputOf("npc score bands --json --labels " + name), expected);
    }
    outputOf("npc export page.npc --what masks -o masks");
    ASSERT_THAT(listing(path("masks")),
                ElementsAre("mask-1-_b_=1+1__b_ _._é.png", "mask-2-=SUM(A1).png", "mask-3-Class 3.png"));
    EXPECT_TRUE(samePixels(cv::imread(path("masks/mask-3-Class 3.png"), cv::IMREAD_GRAYSCALE), strokes == 3));
    EXPECT_EQ(
        outputOf("npc score bands --json --mask masks/mask-1* --mask masks/mask-2* --mask masks/mask-3*"),
        expected);
}

TEST_F(Exports, OverlayIsolatedClassAndBands) {
    write("bands/leaf_450nm.tif", bandOver(truth, 100, 1), {},
          {{"TIFFTAG_XRESOLUTION", "254"}, {"TIFFTAG_YRESOLUTION", "254"}, {"TIFFTAG_RESOLUTIONUNIT", "2"}});
    const std::string page = "bands --labels strokes.png ";
    EXPECT_LT(cv::countNonZero(exported(page + "--what isolated --of 2") != (truth != 2)), 5);
    EXPECT_NEAR(describeImageFile(path("out.png"))[0]->pixelsPerInch.value(), 254, 0.01);

    const cv::Mat overlay = exported(page + "--what overlay");
    ASSERT_EQ(overlay.size(), truth.size());
    EXPECT_GT(overlay.at<cv::Vec3b>(10, 10)[2], overlay.at<cv::Vec3b>(10, 10)[0] + 80);
    cv::Mat black;
    cv::inRange(overlay.row(truth.rows - 8), 0, 0, black);
    EXPECT_EQ(cv::countNonZero(black), 50) << "the scale bar is 5 mm long, at ten pixels a millimetre";
    EXPECT_GT(cv::norm(exported(page + "--what overlay --legend"), overlay), 0);

    EXPECT_TRUE(
        samePixels(exported("bands --what band --band leaf_650nm", "out.tif"), bandOver(truth, 250, 3)));
    EXPECT_TRUE(samePixels(exported(page + "--what band --region 50,30,200,100"),
                           bandOver(truth, 900, 2)({50, 30, 200, 100})));
    EXPECT_EQ(exported(page + "--what band --derive cva --band cva:1", "cva.tif").depth(), CV_32F);
    const auto derived = jsonOf("npc score --json --derive cva " + page)["bands"];
    const auto cva = std::ranges::find(derived, "cva:1", [](const auto& band) { return band["name"]; });
    EXPECT_EQ(jsonOf("npc score cva.tif --labels strokes.png --json")["bands"][0]["npc"], cva->at("npc"));
    EXPECT_EQ(cva->at("derived")["weights"].size(), 3U);
}

TEST_F(Exports, TheCleanedPageLosesOnlyItsBleedThrough) {
    cv::Mat ids(400, 600, CV_8U, 3);
    cv::line(ids, {20, 250}, {580, 262}, 2, 11);
    cv::line(ids, {250, 20}, {262, 380}, 1, 9);
    cv::Mat page(ids.size(), CV_8UC3, cv::Scalar(230, 210, 170));
    page.setTo(cv::Scalar(150, 130, 110), ids == 2).setTo(cv::Scalar(40, 30, 20), ids == 1);
    write("colour.png", page);
    write("ids.png", ids);
    cv::Mat cleaned = exported("colour.png --labels ids.png --what cleaned");
    cv::cvtColor(cleaned, cleaned, cv::COLOR_BGR2RGB);
    // A crisp line that meets a letter may be a part of it, so there it only fades.
    cv::Mat besideInk;
    cv::Mat insideInk;
    cv::dilate(ids == 1, besideInk, cv::Mat::ones(13, 13, CV_8U));
    cv::erode(ids == 1, insideInk, cv::Mat());
    page.setTo(cv::Scalar(230, 210, 170), (ids == 2) & ~besideInk);
    EXPECT_EQ(cv::norm(cleaned, page, cv::NORM_INF, ~besideInk | insideInk), 0);
    EXPECT_LT(cv::norm(cleaned, page, cv::NORM_INF, ids == 1), 15);
    EXPECT_THAT(readText(path("out.png")), HasSubstr("Digitally altered"));
    EXPECT_THAT(refusalOf("npc export colour.png --labels ids.png --what cleaned -o colour.png"),
                HasSubstr("never overwritten"));
}

TEST_F(Exports, ReportsKeepUsersTextAsTextAndCanBeRepeated) {
    for (const std::string format : {"html", "pdf", "xlsx", "csv", "json"}) {
        outputOf("npc report bands --labels strokes.png --bins 40 --shelfmark 'MS <i>1' -o report." + format +
                 awkwardNames);
    }
    const std::string html = readText(path("report.html"));
    EXPECT_THAT(html, AllOf(HasSubstr("&lt;b&gt;=1+1&lt;/b&gt; ../é"), HasSubstr("=SUM(A1)"),
                            HasSubstr("MS &lt;i&gt;1"), Not(HasSubstr("<b>")), Not(HasSubstr("src=\"http"))));
    EXPECT_THAT(html, AllOf(HasSubstr(outputOf("sha256sum strokes.png").substr(0, 64)), HasSubstr("40 equal"),
                            HasSubstr("Peaslee")));
    EXPECT_THAT(
        outputOf("pdftotext report.pdf -"),
        AllOf(HasSubstr("<b>=1+1</b> ../é"), HasSubstr("=SUM(A1)"), HasSubstr("leaf_550nm (550 nm)")));
    EXPECT_THAT(outputOf("unzip -p report.xlsx 'xl/*.xml'"),
                AllOf(HasSubstr("<t>=SUM(A1)</t>"), HasSubstr("&lt;b&gt;=1+1&lt;/b&gt; ../é"),
                      Not(HasSubstr("<f>"))));
    EXPECT_THAT(readText(path("report.csv")),
                AllOf(testing::StartsWith("\xef\xbb\xbf"), HasSubstr(",'=SUM(A1),"),
                      HasSubstr(",<b>=1+1</b> ../é,"), HasSubstr("confusion_3_2")));
    const auto report = nlohmann::json::parse(readText(path("report.json")));
    const auto again = jsonOf(report["command"].get<std::string>() + " --json");
    EXPECT_EQ(again["bands"], report["bands"]);
    EXPECT_EQ(again["classes"][0]["name"], "<b>=1+1</b> ../é");
}

TEST_F(Exports, ABatchScoresOnlyLabelledPagesAndGoesOnAfterABadOne) {
    makeCodex();
    writeText("codex/f3/scan_550nm.tif", "broken");
    const Outcome first = run("npc batch codex/* --like page.npc -o out");
    EXPECT_EQ(first.status, 1);
    EXPECT_EQ(first.out, "6 done, 0 skipped, 1 failed\n");
    const auto pages = nlohmann::json::parse(readText(path("out/summary.json")))["pages"];
    EXPECT_TRUE(pages[0]["npc"].is_null());
    EXPECT_EQ(pages[0]["band"], "scan_550nm");
    EXPECT_GT(pages[1]["npc"].get<double>(), 0.99);
    EXPECT_THAT(pages[2]["error"].get<std::string>(), HasSubstr("scan_550nm.tif"));
    EXPECT_THAT(pages[3]["warnings"].dump(), HasSubstr("differ much"));
    EXPECT_GT(jsonOf("npc evaluate out/f1/segmentation.png --truth truth.png --json")["classes"][1]["f"]
                  .get<double>(),
              0.999);
    EXPECT_THAT(readText(path("out/contact-sheet.html")),
                AllOf(HasSubstr("&lt;b&gt;"), Not(HasSubstr("<b>"))));
    EXPECT_THAT(readText(path("out/summary.csv")), HasSubstr(",'=SUM(A1),"));

    write("codex/f3/scan_550nm.tif", bandOver(truth, 900, 3));
    write("codex/f5/scan_550nm.tif", bandOver(truth, 900, 4));
    EXPECT_EQ(outputOf("npc batch codex/* --like page.npc -o out"), "2 done, 5 skipped, 0 failed\n");
    EXPECT_THAT(run("npc batch codex/* --like page.npc -o out --all-bands").err,
                HasSubstr("f1: failed: it has no band of the wavelength or name of leaf_650nm"));
    for (int leaf = 1; leaf <= 7; ++leaf) {
        write("codex/f" + std::to_string(leaf) + "/scan_650nm.tif", bandOver(truth, 250, 20 + leaf));
    }
    EXPECT_EQ(outputOf("npc batch codex/* --like page.npc -o out --all-bands"),
              "7 done, 0 skipped, 0 failed\n");
    EXPECT_GT(jsonOf("npc evaluate out/f1/segmentation.png --truth truth.png --json")["classes"][1]["f"]
                  .get<double>(),
              0.97);
}

TEST_F(Exports, ABatchSummaryNamesEachPagesOwnClassesAndTheBandThatWasScored) {
    outputOf("npc init bands --labels strokes.png --class 1=Ink -o page.npc");
    write("more.png", strokes + (strokes == 3) / 255);
    outputOf("npc init bands --labels more.png --class 1=Parchment --class 4=Stamp -o other.npc");
    EXPECT_THAT(run("npc batch other.npc --like page.npc --all-bands -o out").err,
                HasSubstr("its classes differ"));
    EXPECT_THAT(readText(path("out/summary.csv")),
                AllOf(HasSubstr(",class_4,share_4,scored_band"), HasSubstr(",Parchment,0.3"),
                      HasSubstr(",Stamp,0.3"), Not(HasSubstr("Ink"))));
    EXPECT_THAT(readText(path("out/contact-sheet.html")), HasSubstr("leaf_550nm alone has NPC"));
}

TEST_F(Exports, WarningsOfThePageAreNotLost) {
    EXPECT_THAT(run("npc export bands/leaf_550nm.tif --labels strokes.png --what band --band leaf_550nm "
                    "--derive ratio -o out.tif")
                    .err,
                HasSubstr("no ratio band can be made"));
    EXPECT_THAT(refusalOf("npc score bands --labels strokes.png --range=-1e308:1e308", 2),
                HasSubstr("--range"));
}

TEST_F(Exports, ABatchKilledHalfwayOrRunInShardsEqualsAnUnbrokenOne) {
    makeCodex();
    const std::string batch = "npc batch codex/* --like page.npc -o ";
    outputOf(batch + "whole");
    // The batch reads a folder's earlier result first, so a pipe in that place holds it at the fourth page.
    outputOf("mkdir -p killed/f4 && mkfifo killed/f4/result.json\n" + batch +
             "killed & until [[ -e killed/f3/result.json ]] || ! kill -0 $!; do sleep 0.01; done\n"
             "kill -9 $!; wait; rm killed/f4/result.json; [[ ! -e killed/summary.csv ]]");
    writeText("killed/f4/.npc-1.part", "half an image");
    EXPECT_EQ(outputOf(batch + "killed"), "4 done, 3 skipped, 0 failed\n");
    outputOf("diff -r whole killed");

    const std::string job =
        shellQuoted(toUtf8(sourceFolder() / "scripts/batch-job")) + " codex/* --like page.npc -o shards";
    outputOf("SHARD=1/3 " + job +
             " && SLURM_ARRAY_TASK_ID=1 SLURM_ARRAY_TASK_MIN=0 SLURM_ARRAY_TASK_COUNT=3 " + job);
    EXPECT_THAT(run(job + " --merge").err, HasSubstr("f3: no current result"));
    outputOf("SHARD=3/3 " + job + " && " + job + " --merge && diff -r -x .shards whole shards");
}

TEST_F(Exports, ARerunOfSomeArrayTasksDoesTheirOwnShards) {
    writeText("stub/npc", "#!/bin/bash\necho \"${*: -1}\"\n");
    outputOf("chmod +x stub/npc");
    const auto task = [&](int id, int lowest, int highest, int count, const std::string& before = "") {
        return run(fmt::format("{} PATH=$PWD/stub:$PATH SLURM_ARRAY_TASK_ID={} SLURM_ARRAY_TASK_MIN={} "
                               "SLURM_ARRAY_TASK_MAX={} SLURM_ARRAY_TASK_COUNT={} {} a b -o out",
                               before, id, lowest, highest, count,
                               shellQuoted(toUtf8(sourceFolder() / "scripts/batch-job"))));
    };
    EXPECT_THAT(task(7, 7, 7, 1).err, HasSubstr("set SHARDS"));
    EXPECT_EQ(task(7, 7, 7, 1, "SHARDS=9").out, "7/9\n");
    EXPECT_EQ(task(2, 1, 8, 8).out, "2/8\n");
    EXPECT_EQ(task(7, 3, 7, 2).out, "7/8\n");
    EXPECT_EQ(task(7, 1, 7, 4).out, "7/8\n");
    EXPECT_EQ(task(7, 7, 7, 1).out, "7/8\n");
    EXPECT_EQ(task(2, 1, 2, 2).out, "2/8\n");
    EXPECT_EQ(task(0, 0, 11, 12).out, "1/12\n");
}

TEST_F(Exports, AProjectWorksUnderAPathOfOverAThousandBytes) {
    std::string deep;
    while (deep.size() < 1100) {
        deep += "Ἀρχεῖον τῶν παλιμψήστων χειρογράφων/";
    }
    outputOf("mkdir -p '" + deep + "' && cp -r bands strokes.png '" + deep + "' && ln -s '" + deep +
             "' link");
    outputOf("cd '" + deep + "' && npc init bands --labels strokes.png -o page.npc");
    const std::string expected = outputOf("npc score bands --labels strokes.png --csv");
    EXPECT_EQ(outputOf("npc score '" + deep + "page.npc' --csv"), expected);
    EXPECT_EQ(outputOf("npc score link/page.npc --csv"), expected);
    outputOf("npc report link/page.npc -o link/report.html && npc segment link/page.npc -o link/a.tif");
}

TEST_F(Exports, TheInstalledLibraryServesAnOutsideProgram) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
    GTEST_SKIP() << "a program without the sanitizer cannot load a library that has it";
#endif
    outputOf("cmake --install " + shellQuoted(toUtf8(programFolder().parent_path())) +
             " --prefix \"$PWD/prefix\" && cmake -G Ninja -B outside -S " +
             shellQuoted(toUtf8(sourceFolder() / "tests/package")) +
             " -DCMAKE_PREFIX_PATH=\"$PWD/prefix\" && cmake --build outside");
    EXPECT_EQ(outputOf("outside/outside"), "0.5 127.5 0.5 0.5 1 2 0\n");
    outputOf("prefix/bin/npc report bands --labels strokes.png -o report.html");
    EXPECT_THAT(readText(path("prefix/share/man/man1/npc.1")), HasSubstr(".SS npc batch"));
    EXPECT_EQ(outputOf("source prefix/share/bash-completion/completions/npc; COMP_WORDS=(npc export --what "
                       "cl); _npc npc cl --what; echo \"${COMPREPLY[@]}\""),
              "cleaned\n");
}

} // namespace
} // namespace npc::test
