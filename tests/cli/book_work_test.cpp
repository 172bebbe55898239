#include "core/book/book_writer.hpp"
#include "core/support/atomic_file.hpp"
#include "tests/cli/cli_fixture.hpp"

#include <fmt/format.h>

namespace npc::test {
namespace {

/// A book's work stays with the photographs that it was done on, and its results are never stale.
class BookWork : public Cli {
protected:
    BookWork() {
        for (const std::string name : {"1r", "1v", "2r"}) {
            photograph(name);
        }
        outputOf("npc init book/1r.tif --labels strokes.png --class 1=Ink -o book/1r.npc");
    }

    void photograph(const std::string& name) { write("book/" + name + ".tif", bandOver(truth, 900, ++seed)); }
    std::string states(const std::string& book = "book") const {
        std::string text;
        for (const auto found = jsonOf("npc book --json " + book); const auto& page : found["pages"]) {
            text += fmt::format("{}={} ", page["name"].get<std::string>(), page["state"].get<std::string>());
        }
        return text;
    }
    nlohmann::json summary(const std::string& output = "out") const {
        return nlohmann::json::parse(readText(path(output + "/summary.json")))["pages"];
    }
    void copyFixture(const std::string& name) const {
        std::filesystem::copy(sourceFolder() / "tests/fixtures" / name, path("old"),
                              std::filesystem::copy_options::recursive);
    }
    /// Both fixtures hold the same work.
    void expectFixtureWhole() const {
        EXPECT_EQ(states("old"), "scan001=painted scan002=checked scan003=painted scan004=waiting ");
        const Book book = Book::open(path("old"), {});
        ASSERT_EQ(book.settings().labelling.classes.size(), 3);
        EXPECT_EQ(book.settings().labelling.classes.get(1).name, "Main text");
        for (int page = 0; page < 3; ++page) {
            const Labelling stored =
                readProject(path(fmt::format("old/scan00{}.npc", page + 1))).project.labelling;
            const PageWork work = book.joined(book.folder()->read(page, {}));
            EXPECT_FALSE(stored.isBlank());
            EXPECT_TRUE(work.project.labelling.labels == stored.labels &&
                        work.project.labelling.retouches == stored.retouches);
            EXPECT_EQ(work.page.bands.size(), 2U);
        }
        Pipeline checked = book.pipelineOf(book.folder()->read(1, {}), 1, {});
        const LabelMap kept = readProject(path("old/npc-book/checked/scan002.npc")).project.labelling.labels;
        const cv::Rect whole({}, kept.size());
        EXPECT_TRUE(samePixels(checked.unretouched()(whole), kept.region(whole)));
    }

    int seed = 10;
};

TEST_F(BookWork, ABookOfVersion1OpensWholeThoughItsHalvesWouldNowBePages) {
    copyFixture("book-version-1");
    expectFixtureWhole();
    EXPECT_EQ(outputOf("npc batch old -o out"), "4 done, 0 skipped, 0 failed\n");
    EXPECT_EQ(summary()[1]["classes"]["1"], "Main text");
    outputOf("diff -r old " + shellQuoted(toUtf8(sourceFolder() / "tests/fixtures/book-version-1")));
    outputOf("npc book old --store-list");
    expectFixtureWhole();
    EXPECT_EQ(outputOf("npc batch old -o out"), "0 done, 4 skipped, 0 failed\n");
}

TEST_F(BookWork, ABookOfVersion2OpensWhole) {
    copyFixture("book-version-2");
    expectFixtureWhole();
}

TEST_F(BookWork, ADamagedRecordDoesNotSplitARenamedClass) {
    for (const auto& [version, file] :
         {std::pair("1", "book.json"), {"1", "book.npc"}, {"2", "book.json"}, {"2", "book.npc"}}) {
        SCOPED_TRACE(fmt::format("{} of version {}", file, version));
        std::filesystem::remove_all(path("old"));
        copyFixture(fmt::format("book-version-{}", version));
        writeText(fmt::format("old/npc-book/{}", file), file == std::string("book.npc") ? "" : "{\"fol");
        EXPECT_THAT(run("npc book old").err, HasSubstr(fmt::format("{} is damaged", file)));
        const bool regrouped = version == std::string("1") && file == std::string("book.json");
        for (const char* command : {"true", "npc book old --store-list"}) {
            outputOf(command);
            const Book book = Book::open(path("old"), {});
            EXPECT_EQ(book.settings().labelling.classes.size(), 3);
            EXPECT_EQ(book.settings().labelling.classes.get(1).name, "Main text");
            EXPECT_THAT(states("old"),
                        testing::StartsWith("scan001=painted scan002=checked scan003=painted "));
            EXPECT_EQ(book.folder()->pages().size(), regrouped ? 5U : 4U)
                << "only the record knew of scan004";
        }
        EXPECT_THAT(run("npc book old").err, Not(HasSubstr("damaged")));
        EXPECT_THAT(listing(path("old/npc-book/set-aside")), ElementsAre(file));
    }
}

TEST_F(BookWork, ARecordOfANewerVersionIsRefusedAndOneThatLeavesTheBookIsDamaged) {
    outputOf(
        "npc book book --store-list && sed -i 's#\"1v.tif\"#\"../strokes.png\"#' book/npc-book/book.json");
    EXPECT_THAT(run("npc book book").err, HasSubstr("Its backup is used"));
    writeText("book/npc-book/book.json", R"({"version": 3})");
    EXPECT_THAT(refusalOf("npc book book --store-list"), HasSubstr("newer NPC Studio"));
}

TEST_F(BookWork, AReplacedPageStopsTeachingAlsoInACopyOfTheBook) {
    outputOf("npc init book/1v.tif --labels strokes.png -o book/1v.npc && cp -a book original");
    outputOf("npc book original --store-list && cp -a original copy && mv book/2r.tif copy/1v.tif");
    EXPECT_EQ(states("copy"), "1r=painted 1v=waiting 2r=waiting ");
    EXPECT_THAT(run("npc book copy").err, HasSubstr("photographs of 1v have been replaced"));
    EXPECT_THAT(run("npc batch copy -o out").err, HasSubstr("warning: 1v: the photographs"));
    outputOf("cp original/1v.tif copy/1v.tif");
    EXPECT_EQ(states("copy"), "1r=painted 1v=painted 2r=waiting ");
}

TEST_F(BookWork, StrokesFollowTheirPhotographWhenPagesAreRenumbered) {
    outputOf(
        "npc book book --store-list && cd book && mv 2r.tif 2v.tif && mv 1v.tif 2r.tif && mv 1r.tif 1v.tif");
    photograph("1r");
    for (const char* command : {"true", "npc book book --store-list"}) {
        outputOf(command);
        EXPECT_EQ(states(), "1r=waiting 1v=painted 2r=waiting 2v=waiting ");
    }
}

TEST_F(BookWork, AnExportThatWasDeletedOrEmptiedIsWrittenAgain) {
    const std::string batch = "npc batch book --what cleaned --what overlay -o out";
    outputOf(batch + " && cp -r out whole && rm out/1v/cleaned.png && : > out/2r/segmentation.png");
    EXPECT_EQ(outputOf(batch), "2 done, 1 skipped, 0 failed\n");
    outputOf("diff -r whole out");

    photograph("1v");
    EXPECT_EQ(outputOf("npc batch book -o out"), "3 done, 0 skipped, 0 failed\n");
    EXPECT_THAT(listing(path("out/1v")), Not(Contains("cleaned.png"))) << "it was of the old photograph";
    EXPECT_THAT(listing(path("out/2r")), Contains("cleaned.png"));
}

TEST_F(BookWork, RunsAndShardsCanShareAnOutput) {
    const std::string batch = "npc batch book --what cleaned -o ";
    outputOf(batch + "whole");
    outputOf(fmt::format(
        "{0} & a=$!; {0} --shard 1/2 & b=$!; {0} --shard 2/2 & c=$!; {0} && wait $a && wait $b && wait $c",
        batch + "out"));
    outputOf("diff -r whole out");
}

TEST_F(BookWork, ATemporaryFileThatWasDeletedDoesNotBecomeAnEmptyResult) {
    AtomicFile file(path("result.png"));
    std::filesystem::remove(file.temporary());
    EXPECT_THAT(errorOf([&] { file.commit(); }), HasSubstr("cannot be written"));
    EXPECT_FALSE(std::filesystem::exists(path("result.png")));
}

TEST_F(BookWork, OneLikeIsABookOfOnePageAndByOneBandKeepsThePapersRule) {
    write("book/2r.tif", bandOver(truth, 900, 3) * 0.6);
    const auto segmentation = [&](const std::string& options) {
        outputOf("npc batch book/2r.tif --like book/1r.npc -o out " + options);
        return readText(path("out/2r/segmentation.png"));
    };
    const auto lastClassF = [&] {
        return jsonOf("npc evaluate out/2r/segmentation.png --truth truth.png --json")["classes"][2]["f"]
            .get<double>();
    };
    const std::string byShape = segmentation("--all-bands");
    outputOf("npc batch book -o as-book");
    EXPECT_TRUE(byShape == readText(path("as-book/2r/segmentation.png")));

    segmentation("");
    EXPECT_LT(lastClassF(), 0.5);
    EXPECT_THAT(summary()[0]["warnings"].dump(), HasSubstr("--match-exposure"));
    segmentation("--match-exposure");
    EXPECT_GT(lastClassF(), 0.98);
}

TEST_F(BookWork, TheReportLinksToTheResultsAndStaysSmall) {
    photograph("3r #1");
    write("ink.png", strokes & (strokes == 1));
    outputOf("npc init book/1v.tif --labels ink.png -o book/1v.npc && npc batch book --what cleaned -o out");
    const std::string report = readText(path("out/report.html"));
    EXPECT_LT(report.size(), 8000U);
    EXPECT_THAT(report, AllOf(HasSubstr("href=\"3r%20%231/cleaned.png\""),
                              HasSubstr("src=\"2r/cleaned-thumbnail.png\""),
                              HasSubstr("<strong>1v</strong><br>all bands, learnt from its strokes")));
    EXPECT_THAT(listing(path("out/2r")), Contains("cleaned-thumbnail.png"));
}

} // namespace
} // namespace npc::test
