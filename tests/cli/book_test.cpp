#include "core/book/book.hpp"
#include "core/formats/image_file.hpp"
#include "core/formats/plane_reader.hpp"
#include "core/pagelist/page_guess.hpp"
#include "tests/cli/cli_fixture.hpp"
#include "tests/support/hand.hpp"

namespace npc::test {
namespace {

/// Pages by their names: one writing seen four ways, and a blank page.
std::map<std::string, cv::Mat> bookPages() {
    const cv::Mat1b written = writtenPage().values;
    cv::Mat mirrored;
    cv::flip(written, mirrored, 1);
    const cv::Mat blank = noise(written.size(), CV_8U, 196, 206);
    return {
        {"1r", written}, {"1v", mirrored}, {"2r", written * 0.6}, {"2v", blank}, {"10r", written * 0.7 + 70}};
}

class Books : public Cli {
protected:
    Books() {
        for (const auto& [name, values] : bookPages()) {
            write("book/" + name + "/ink.tif", values);
            write("book/" + name + "/noise.tif", noise(values.size(), CV_8U, 0, 255));
        }
        write("hand.png", strokesByHand(page.truth));
        write("page-truth.png", page.truth);
    }

    void paint(const std::string& name, const std::string& options = "") const {
        outputOf("npc init book/" + name + " --labels hand.png --force -o book/" + name + ".npc " + options);
    }
    double inkOn(const std::string& results) const {
        return jsonOf("npc evaluate " + results +
                      "/segmentation.png --truth page-truth.png --json")["classes"][0]["f"];
    }
    nlohmann::json summary() const {
        return nlohmann::json::parse(readText(path("out/summary.json")))["pages"];
    }

    WrittenPage page = writtenPage();
};

TEST_F(Books, OneRuleBearsAnotherExposureAndFindsNothingOnABlankPage) {
    paint("1r");
    EXPECT_EQ(outputOf("npc batch book -o out"), "5 done, 0 skipped, 0 failed\n");
    const double painted = inkOn("out/1r");
    EXPECT_GT(painted, 0.85);
    EXPECT_NEAR(inkOn("out/2r"), painted, 0.02);
    EXPECT_NEAR(inkOn("out/10r"), painted, 0.02);
    EXPECT_EQ(summary()[3]["page"], "2v");
    EXPECT_EQ(summary()[3]["shares"]["1"], 0);
    EXPECT_THAT(readText(path("out/report.html")), HasSubstr("The band ink has the highest NPC"));

    outputOf("npc batch book -o by-band --band ink");
    EXPECT_NEAR(inkOn("by-band/2r"), inkOn("by-band/1r"), 0.05);
}

TEST_F(Books, SeveralLikesInAnyOrderGiveTheBooksPixels) {
    paint("1r", "--all-bands");
    paint("10r", "--all-bands");
    outputOf("npc batch book -o out --page 1v");
    outputOf("npc batch book/1v --like book/10r.npc --like book/1r.npc -o likes");
    outputOf("npc batch book/1v --like book/1r.npc -o alone");
    EXPECT_EQ(readText(path("out/1v/segmentation.png")), readText(path("likes/1v/segmentation.png")));
    EXPECT_NE(readText(path("out/1v/segmentation.png")), readText(path("alone/1v/segmentation.png")));
    EXPECT_EQ(summary().size(), 1U);
    EXPECT_THAT(refusalOf("npc batch book -o out --page 7r"), HasSubstr("no page called \"7r\""));
    EXPECT_THAT(refusalOf("npc batch bands -o out", 2), HasSubstr("--like"));
}

TEST_F(Books, ARunRedoesOnlyWhatIsStale) {
    paint("1r");
    outputOf("npc batch book -o out");
    paint("1r");
    EXPECT_EQ(outputOf("npc batch book -o out"), "0 done, 5 skipped, 0 failed\n");
    write("retouch.png", cv::Mat(page.truth == 1) / 255);
    outputOf("npc init book/2v --retouch retouch.png -o book/2v.npc");
    EXPECT_EQ(outputOf("npc batch book -o out"), "1 done, 4 skipped, 0 failed\n");
    EXPECT_EQ(inkOn("out/2v"), 1);
    paint("2r");
    EXPECT_EQ(outputOf("npc batch book -o out"), "5 done, 0 skipped, 0 failed\n");
}

TEST_F(Books, AProjectBesideItsFolderIsUsedByAPlainBatch) {
    paint("1r");
    paint("2r");
    outputOf("npc init bands --labels strokes.png -o book/1v.npc");
    outputOf("npc batch book/2r book/1v --like book/1r.npc -o out");
    EXPECT_EQ(summary()[0]["labelled"], true);
    EXPECT_EQ(summary()[1]["labelled"], false) << "that project is of other images";
}

TEST_F(Books, BandsAreRankedOnPagesThatTheRuleHasNotSeen) {
    // On each page it parts the classes perfectly, but the other way round.
    write("book/1r/fickle.tif", strokesByHand(page.truth) * 100);
    write("book/2r/fickle.tif", 255 - strokesByHand(page.truth) * 100);
    paint("1r");
    paint("2r");
    const auto found = jsonOf("npc book book --json --review");
    EXPECT_EQ(found["bands"][0]["name"], "ink");
    EXPECT_GT(found["bands"][0]["held_out"], 0.5);
    const auto fickle =
        *std::ranges::find(found["bands"], "fickle", [](const auto& band) { return band["name"]; });
    EXPECT_EQ(fickle["npc"], 1);
    EXPECT_LT(fickle["held_out"], 0.1);
    EXPECT_EQ(found["pages"][0]["state"], "painted");
    EXPECT_THAT(found["pages"][1]["error"].get<std::string>(), HasSubstr("fickle"));
}

TEST_F(Books, ThePageToPaintNextIsTheOneUnlikeThePaintedOne) {
    write("book/10r/ink.tif", page.values * 0.5 + noise(page.values.size(), CV_8U, 0, 110));
    paint("1r");
    EXPECT_EQ(jsonOf("npc book book --json --review")["paint_next"], "10r");
}

TEST_F(Books, ABlankLeafIsNeverThePageToPaintNext) {
    cv::Mat1b speckled = noise(page.values.size(), CV_8U, 196, 206);
    speckled.setTo(140, noise(page.values.size(), CV_8U, 0, 255, 7) < 1);
    write("book/2v/ink.tif", speckled);
    for (const std::string name : {"1r", "1v", "2r", "10r"}) {
        paint(name);
    }
    const auto found = jsonOf("npc book book --json --review");
    EXPECT_TRUE(found["pages"][3]["doubt"].is_number());
    EXPECT_TRUE(found["paint_next"].is_null());
}

TEST_F(Books, PagesJoinByTheNamesOfTheirClasses) {
    paint("1r", "--class 1=Ink --class 2=Paper");
    const cv::Mat1b hand = strokesByHand(page.truth);
    write("hand.png", (3 - hand) & (hand > 0));
    paint("2r", "--class 2=ink --class 1=Stain");
    const Book book = Book::open(path("book"), {});
    const Labelling joined = book.joined(book.folder()->read(2, {})).project.labelling;
    EXPECT_EQ(joined.classes.get(3).name, "Stain");
    EXPECT_EQ(joined.labels.pixels(1), cv::countNonZero(hand == 1));
    EXPECT_EQ(joined.labels.pixels(3), cv::countNonZero(hand == 2));
}

TEST_F(Books, PhotographsAreABookAndGreyFilesAreBands) {
    for (const std::string name : {"f10r", "f2v", "f2r", "f2r-labels"}) {
        write("folios/" + name + ".png", truth);
    }
    for (const std::string name : {"IMG_1", "IMG_2"}) {
        write("photos/" + name + ".png", noise({20, 20}, CV_8UC3, 0, 255));
        write("grey/" + name + ".png", truth);
    }
    EXPECT_TRUE(looksLikeBook(path("folios")) && looksLikeBook(path("photos")));
    EXPECT_FALSE(looksLikeBook(path("grey")) || looksLikeBook(path("bands")) || looksLikeBook(folder));
    const std::vector<BookPage> pages = BookFolder(path("folios")).pages();
    ASSERT_EQ(pages.size(), 3U);
    EXPECT_EQ(pages[0].name + pages[1].name + pages[2].name, "f2rf2vf10r");
    EXPECT_EQ(pages[0].labels.filename(), "f2r-labels.png");
    EXPECT_EQ(BookFolder(path("grey")).pages().size(), 2U);
}

TEST_F(Books, ADiaryIsSegmentedFromItsFirstPages) {
    SKIP_WITHOUT_TEST_DATA();
    const auto source = [](int number) {
        return *testData() / "codices/bickley" / ("page-" + std::to_string(number));
    };
    const auto idsIn = [](const Path& file) {
        const ImagePlanePtr plane = describeImageFile(file).front();
        return readWholeChannel(*plane, plane->hasColour() ? channel::paletteIndex : 0);
    };
    for (const auto& [painted, light, least] : {std::tuple(1, 1.0, 83), {1, 0.8, 83}, {3, 1.0, 85}}) {
        for (int number = 1; number <= 7; ++number) {
            const std::string place = "diary/" + std::to_string(number);
            write(place + "/page.tif",
                  idsIn(source(number) / "bands/page.png") * (number <= painted ? 1 : light));
            if (number <= painted) {
                write(place + "/strokes.png", strokesByHand(idsIn(source(number) / "truth.png")));
            }
        }
        outputOf("npc batch diary -o out");
        double mean = 0;
        for (int number = painted + 1; number <= 7; ++number) {
            mean += fOf(idsIn(path("out/" + std::to_string(number) + "/segmentation.png")),
                        idsIn(source(number) / "truth.png")) /
                    (7 - painted);
        }
        std::cout << painted << " painted, light " << light << ": mean F " << mean << '\n';
        EXPECT_GE(mean, least);
    }
}

/// Cubes of 8 x 9 x 10 values, any axis of which could be the bands.
class BooksOfCubes : public Cli {
protected:
    BooksOfCubes() {
        const std::string header = "{'descr': '|u1', 'fortran_order': False, 'shape': (8, 9, 10)}\n";
        std::string values;
        for (int at = 0; at < 720; ++at) {
            values += static_cast<char>(at % 10 < 5 ? 20 + at % 3 : 100 + at % 7);
        }
        const std::string cube =
            std::string("\x93NUMPY\1\0", 8) + static_cast<char>(header.size()) + '\0' + header + values;
        writeText("cubes/1r/cube.npy", cube);
        writeText("cubes/1v/cube.npy", cube);
        cv::Mat1b halves(9, 10, 2);
        halves.colRange(0, 5) = 1;
        write("halves.png", halves);
    }
};

TEST_F(BooksOfCubes, AreReadAsTheCallSays) {
    outputOf("cp halves.png cubes/1r/labels.png");
    EXPECT_THAT(run("npc book cubes").err, HasSubstr("--axes"));
    EXPECT_EQ(jsonOf("npc book cubes --axes byx --json")["bands"].size(), 8);
    EXPECT_EQ(outputOf("npc batch cubes --axes byx --band cube:1 -o out"), "2 done, 0 skipped, 0 failed\n");
}

TEST_F(BooksOfCubes, FollowThePaintedPageWhereTheyAreInDoubt) {
    outputOf("npc init cubes/1r --axes byx --labels halves.png -o cubes/1r.npc");
    EXPECT_EQ(outputOf("npc batch cubes --band cube:1 -o out"), "2 done, 0 skipped, 0 failed\n");
    EXPECT_EQ(outputOf("npc batch cubes/1v --like cubes/1r.npc -o like"), "1 done, 0 skipped, 0 failed\n");
    EXPECT_EQ(jsonOf("npc evaluate like/1v/segmentation.png --truth halves.png --json")["classes"][0]["f"],
              1);
}

} // namespace
} // namespace npc::test
