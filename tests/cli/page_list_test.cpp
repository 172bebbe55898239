#include "core/book/book_writer.hpp"
#include "core/formats/image_file.hpp"
#include "core/formats/plane_reader.hpp"
#include "core/pagelist/page_guess.hpp"
#include "tests/cli/cli_fixture.hpp"
#include "tests/support/hand.hpp"

namespace npc::test {
namespace {

using Names = std::vector<std::string>;

/// Which files of a book form which page.
class PageLists : public Cli {
protected:
    /// Each picture is unlike all others. A name that is no image gets a line of text.
    void put(const Names& names, int type = CV_8UC3) {
        for (const std::string& name : names) {
            const std::string extension = extensionOf(pathFromUtf8(name));
            if (extension == ".png" || extension == ".jpg" || extension == ".tif") {
                write("picture" + extension, noise({64, 48}, type, 0, 255, ++pictures));
                std::filesystem::create_directories(path("book/" + name).parent_path());
                std::filesystem::rename(path("picture" + extension), path("book/" + name));
            } else {
                writeText("book/" + name, "text");
            }
        }
    }
    static Names fieldOf(const nlohmann::json& list, const char* field) {
        Names values;
        std::ranges::transform(list, std::back_inserter(values), [&](const auto& one) { return one[field]; });
        return values;
    }
    Names pages() const { return fieldOf(jsonOf("npc book book --json")["pages"], "name"); }
    Names leftOut() const { return fieldOf(jsonOf("npc book book --json")["left_out"], "file"); }
    void change(const std::function<void(PageList&)>& edit) const {
        PageList list = BookFolder(path("book")).list();
        edit(list);
        openBookForWork(path("book"), {}, list, {});
    }

    int pictures = 0;
};

TEST_F(PageLists, HalvesOfASpreadAreTwoPages) {
    for (const int type : {CV_8UC3, CV_8UC1}) {
        put({"scan001_1L.png", "scan001_2R.png", "scan002_1L.png", "scan002_2R.png"}, type);
        EXPECT_THAT(pages(), ElementsAre("scan001_1L", "scan001_2R", "scan002_1L", "scan002_2R"));
    }
}

TEST_F(PageLists, TheBindingAndTheFlyleavesStandAroundTheFolios) {
    const Names expected{"ms_front_cover",
                         "ms_front_pastedown",
                         "ms_Ir",
                         "ms_Iv",
                         "ms_IVr",
                         "ms_IXr",
                         "ms_2r",
                         "ms_12r",
                         "ms_12r_bis",
                         "ms_12v",
                         "ms_back_pastedown",
                         "ms_back_cover"};
    std::ranges::for_each(expected, [&](const std::string& name) { put({name + ".jpg"}); });
    EXPECT_EQ(pages(), expected);
    EXPECT_TRUE(looksLikeBook(path("book")));
}

TEST_F(PageLists, BandsJoinTheirOwnLeaf) {
    for (const std::string leaf : {"Ir", "Iv", "12r", "12r_bis", "12v"}) {
        put({leaf + "_450nm.tif", leaf + "_550nm.tif"}, CV_8U);
    }
    EXPECT_THAT(pages(), ElementsAre("Ir", "Iv", "12r", "12r_bis", "12v"));
    EXPECT_EQ(jsonOf("npc book book --json")["pages"][3]["inputs"],
              nlohmann::json({"12r_bis_450nm.tif", "12r_bis_550nm.tif"}));
}

TEST_F(PageLists, NumberedGreyFilesAreBandsOnlyIfTheyShowTheSameThing) {
    for (const std::string leaf : {"p1", "p2"}) {
        const cv::Mat values = noise({64, 48}, CV_8U, 0, 255, ++pictures);
        write("bands-book/" + leaf + "_01.png", values);
        write("bands-book/" + leaf + "_02.png", values * 0.5);
        put({leaf + "_01.png", leaf + "_02.png"}, CV_8U);
    }
    EXPECT_EQ(pages().size(), 4U);
    EXPECT_THAT(fieldOf(jsonOf("npc book bands-book --json")["pages"], "name"), ElementsAre("p1", "p2"));
}

TEST_F(PageLists, ABlankFirstLeafDoesNotDecideForTheOthers) {
    put({"p1_01.png", "p1_02.png"}, CV_8U);
    for (const std::string leaf : {"p2", "p3"}) {
        const cv::Mat values = noise({64, 48}, CV_8U, 0, 255, ++pictures);
        write("book/" + leaf + "_01.png", values);
        write("book/" + leaf + "_02.png", values * 0.5);
    }
    EXPECT_THAT(pages(), ElementsAre("p1", "p2", "p3"));
}

TEST_F(PageLists, FoldersOfGreyScansOrOfSeveralFoliosHoldPages) {
    put({"vol1/0001.tif", "vol1/0002.tif", "ff_1r-1v/1r.tif", "ff_1r-1v/1v.tif", "12/01.tif", "12/02.tif"},
        CV_8U);
    EXPECT_THAT(pages(), ElementsAre("12", "ff_1r-1v_1r", "ff_1r-1v_1v", "vol1_0001", "vol1_0002"));
    write("small.png", stripes({64, 48}));
    outputOf("npc init book/vol1/0002.tif --labels small.png -o book/vol1/0002.npc && cp book/vol1/0002.npc "
             "book/vol1/old.npc");
    EXPECT_EQ(jsonOf("npc book book --json")["pages"][4]["state"], "painted");
    EXPECT_THAT(leftOut(), ElementsAre("vol1/old.npc"));
}

TEST_F(PageLists, NumberedPagesMayHaveAnyWordInTheirNames) {
    put({"0001.jpg", "0002_label.jpg", "0003_dark_stain.jpg", "0004_white.jpg", "0005-labels.png",
         "flat_01.jpg"});
    EXPECT_THAT(pages(), ElementsAre("0001", "0002_label", "0003_dark_stain", "0004_white"));
}

TEST_F(PageLists, ACubeIsUsedInPlaceOfItsPreview) {
    for (const std::string cube : {"1r", "1v", "DARKREF_1", "002/002"}) {
        writeText(
            "book/" + cube + ".hdr",
            "ENVI\nsamples = 2\nlines = 1\nbands = 2\ndata type = 1\ninterleave = bsq\nbyte order = 0\n");
        writeText("book/" + cube + ".raw", "abcd");
    }
    put({"1r.tif", "1v.tif", "002/002_rgb.png"});
    EXPECT_THAT(pages(), ElementsAre("1r", "1v", "002"));
    EXPECT_THAT(leftOut(), ElementsAre("1r.tif", "1v.tif", "DARKREF_1.hdr", "DARKREF_1.raw"));
    EXPECT_FALSE(looksLikeBook(path("book/002")));

    write("two.png", cv::Mat1b({1, 2}, {1, 2}));
    const std::string batch = "npc batch book/1v.hdr --like page.npc -o out";
    outputOf("npc init book/1r.hdr --labels two.png -o page.npc && " + batch);
    writeText("book/1v.raw", "badc");
    EXPECT_EQ(outputOf(batch), "1 done, 0 skipped, 0 failed\n") << "its data file has changed";
}

TEST_F(PageLists, APagesFolderMayGainPages) {
    put({"q1/1r.jpg", "q1/1v.jpg", "q2/2v.jpg"});
    write("small.png", stripes({64, 48}));
    outputOf("npc init book/q2 --labels small.png -o book/q2.npc && npc book book --store-list");
    put({"q2/2r.jpg", "q2/3r.jpg"});
    EXPECT_THAT(pages(), ElementsAre("q1_1r", "q1_1v", "q2_2r", "q2_2v", "q2_3r"));
    EXPECT_EQ(jsonOf("npc book book --json")["pages"][3]["state"], "painted");
}

TEST_F(PageLists, TheBestCopyOfEachPhotographIsUsed) {
    put({"0001.tif", "0001.jpg", "0002.tif", "0002.jpg", "0003.jpg"});
    const auto found = jsonOf("npc book book --json");
    EXPECT_EQ(found["pages"][0]["inputs"], nlohmann::json({"0001.tif"}));
    EXPECT_EQ(found["pages"].size(), 3U);
    EXPECT_THAT(leftOut(), ElementsAre("0001.jpg", "0002.jpg"));
}

TEST_F(PageLists, ALibrarysPackageGivesItsMasters) {
    put({"master/a_0.tif", "master/a_1.tif", "web/a_0_web.jpg", "web/a_1_web.jpg", "thumb/a_0_thumb.jpg",
         "tei.xml"});
    EXPECT_THAT(pages(), ElementsAre("a_0", "a_1"));
    EXPECT_THAT(leftOut(),
                ElementsAre("tei.xml", "thumb/a_0_thumb.jpg", "web/a_0_web.jpg", "web/a_1_web.jpg"));
    EXPECT_TRUE(looksLikeBook(path("book")));
}

TEST_F(PageLists, EveryFileIsInAPageOrIsLeftOutWithAReason) {
    put({"1r.jpg", "1v.webp", "2r.gif", "2v.jpg", "2v_dark.jpg", "3r_label.jpg", "dark_4r.jpg", "flat.jpg",
         "foldouts/f1.jpg"});
    EXPECT_THAT(pages(), ElementsAre("1r", "2v", "3r_label", "dark_4r", "foldouts_f1"));
    EXPECT_THAT(leftOut(), ElementsAre("1v.webp", "2r.gif", "2v_dark.jpg", "flat.jpg"));
    EXPECT_THAT(run("npc book book").err, HasSubstr("left out: 2r.gif: the GIF format is not read"));
}

TEST_F(PageLists, SideFoldersAndResultsAreNoPagesButCoversAre) {
    outputOf("mkdir book && cp -r bands book/1r && cp -r bands book/1v && cp -r bands book/Flats && cp "
             "strokes.png book/1r/labels.png");
    put({"__MACOSX/1r/._450nm.xml", "alto/1r.xml"});
    for (const char* outcome : {"2 done, 0 skipped, 0 failed\n", "0 done, 2 skipped, 0 failed\n"}) {
        const Outcome batch = run("npc batch book -o book/out");
        EXPECT_EQ(batch.out, outcome);
        EXPECT_THAT(batch.err, AllOf(HasSubstr("left out: Flats/leaf_450nm.tif"), HasSubstr("alto/1r.xml")));
    }
    outputOf("npc batch book -o book/half --shard 1/2");
    put({"front_cover.jpg", "back_cover.jpg", "spine.jpg"});
    EXPECT_THAT(pages(), ElementsAre("front_cover", "1r", "1v", "back_cover", "spine"));
    EXPECT_THAT(leftOut(), AllOf(Contains("out"), Contains("half/1r")));
}

TEST_F(PageLists, NamesInLatin1AndInEitherUnicodeFormAreRead) {
    put({"f\xe9_1r_450nm.png", "f\xe9_1r_550nm.png", "f\xc3\xa9_1v_450nm.png", "fe\xcc\x81_1v_550nm.png"},
        CV_8U);
    EXPECT_THAT(pages(), ElementsAre("fé_1r", "fé_1v"));
    outputOf("npc book book --store-list");
    std::filesystem::rename(path("book/fe\xcc\x81_1v_550nm.png"), path("book/f\xc3\xa9_1v_550nm.png"));
    const auto found = jsonOf("npc book book --json --review");
    EXPECT_THAT(fieldOf(found["pages"], "state"), ElementsAre("waiting", "waiting"));
    EXPECT_EQ(found["pages"][1]["inputs"].size(), 2U);
    EXPECT_THAT(found["warnings"], IsEmpty());
}

TEST_F(PageLists, ATiffOfPagesIsABookAndAPdfOrAnArchiveIsRefusedByName) {
    // Three directories of one pixel each, with the subfile type "page".
    std::string tiff("II*\0\x08\0\0\0", 8);
    const auto append = [&](std::uint32_t value, int bytes) {
        for (int byte = 0; byte < bytes; ++byte) {
            tiff += static_cast<char>(value >> (8 * byte));
        }
    };
    for (std::uint32_t page = 0; page < 3; ++page) {
        const auto pixel = static_cast<std::uint32_t>(tiff.size()) + 2 + 7 * 12 + 4;
        append(7, 2);
        for (const auto& [tag, value] :
             {std::pair(254U, 2U), {256, 1}, {257, 1}, {258, 8}, {262, 1}, {273, pixel}, {279, 1}}) {
            append(tag, 2);
            append(4, 2);
            append(1, 4);
            append(value, 4);
        }
        append(page == 2 ? 0 : pixel + 2, 4);
        append(10 + page, 2);
    }
    writeText("book/volume.tif", tiff);
    EXPECT_THAT(pages(), ElementsAre("volume_1", "volume_2", "volume_3"));
    change([](PageList& list) { list.pages.pop_back(); });
    EXPECT_EQ(pages().size(), 3U) << "a page that the stored list lacks is added";
    const PageSource second = BookFolder(path("book")).read(1, {}).page;
    ASSERT_EQ(second.bands.size(), 1U);
    EXPECT_EQ(readWholeChannel(*second.bands[0].plane, 0).at<std::uint8_t>(0, 0), 11);

    put({"volume.pdf", "volume_jp2.zip"});
    EXPECT_THAT(refusalOf("npc book book/volume.pdf"), AllOf(HasSubstr("PDF"), HasSubstr("pdfimages")));
    EXPECT_THAT(refusalOf("npc batch book/volume_jp2.zip -o out"),
                AllOf(HasSubstr("ZIP"), HasSubstr("unzip")));
}

TEST_F(PageLists, GreyAndBitonalPagesAmongColourOnesAreSegmentedByTheirGrey) {
    const WrittenPage page = writtenPage();
    cv::Mat colour;
    cv::merge(std::vector<cv::Mat>{page.values, page.values * 0.9, page.values * 0.7}, colour);
    write("book/1r.png", colour);
    write("book/1r-labels.png", strokesByHand(page.truth));
    write("book/1v.png", page.values);
    write("book/2r.tif", cv::Mat(page.truth != 1) / 255, {"NBITS=1"});
    EXPECT_THAT(run("npc batch book -o out").err, HasSubstr("1v: it has no colour"));
    for (const std::string name : {"1v", "2r"}) {
        const cv::Mat found = readWholeChannel(
            *describeImageFile(path("out/" + name + "/segmentation.png")).front(), channel::paletteIndex);
        EXPECT_GT(fOf(found, page.truth), 80) << name;
    }
}

TEST_F(PageLists, TheUsersListStandsWhenFilesComeAndGo) {
    put({"1r.png", "1r_dark.png", "1v.png", "2r.png", "2v.png", "3r_450nm.png", "3r_550nm.png"});
    change([&](PageList& list) {
        list.split(4, path("book"));
        list.merge({1, 2});
        list.rename(0, "First <leaf>");
        list.move(0, 1);
        list.pages[2].status = BookPage::Status::Excluded;
        list.addLeftOut(0);
        EXPECT_THAT(errorOf([&] { list.rename(0, "3R_450nm"); }), HasSubstr("already"));
    });
    EXPECT_THAT(pages(), ElementsAre("1v", "First <leaf>", "3r_450nm", "3r_550nm", "1r_dark"));
    EXPECT_THAT(leftOut(), ElementsAre("2v.png"));
    put({"4r.png"});
    outputOf("mv book/1r.png . && npc book book --store-list && mv 1r.png book");
    EXPECT_THAT(pages(), ElementsAre("1v", "First <leaf>", "3r_450nm", "3r_550nm", "4r", "1r_dark"));
    EXPECT_EQ(jsonOf("npc book book --json")["pages"][0]["inputs"], nlohmann::json({"1v.png", "2r.png"}));
}

TEST_F(PageLists, StrokesFollowASplitAndAMergeOfUnequalSizesIsRefused) {
    outputOf("mkdir book && cp -r bands book/1r && cp -r bands book/1v && npc init book/1r --labels "
             "strokes.png -o book/1r.npc");
    change([&](PageList& list) { list.split(0, path("book")); });
    EXPECT_THAT(fieldOf(jsonOf("npc book book --json")["pages"], "state"),
                ElementsAre("painted", "waiting", "waiting", "waiting"));
    EXPECT_THAT(listing(path("book/npc-book/set-aside")), ElementsAre("1r.npc"));

    put({"2r.png"});
    PageList list = BookFolder(path("book")).list();
    list.merge({0, 4});
    EXPECT_THAT(openBookForWork(path("book"), {}, list, {}).news, ElementsAre(HasSubstr("was not changed")));
    EXPECT_EQ(pages().size(), 5U);
}

TEST_F(PageLists, ReportedFoldersGiveTheirPages) {
    SKIP_WITHOUT_TEST_DATA();
    for (const auto& [book, count, left] :
         std::vector<std::tuple<std::string, std::size_t, std::size_t>>{{"split-spreads/book", 4, 0},
                                                                        {"split-spreads/uneven", 4, 0},
                                                                        {"binding-views/book", 6, 0},
                                                                        {"master-and-jpeg/book", 3, 3},
                                                                        {"dropped-pages/book", 4, 2},
                                                                        {"grey-among-colour/book", 5, 0},
                                                                        {"library-package/data", 3, 7},
                                                                        {"side-folders/book", 3, 4},
                                                                        {"book-in-one-file/book", 4, 0}}) {
        const auto found =
            jsonOf("npc book --review --json " + shellQuoted(toUtf8(*testData() / "faults" / book)));
        EXPECT_EQ(found["pages"].size(), count) << book;
        EXPECT_EQ(found["left_out"].size(), left) << book;
        EXPECT_THAT(fieldOf(found["pages"], "state"), Not(Contains("failed"))) << book;
    }
}

} // namespace
} // namespace npc::test
