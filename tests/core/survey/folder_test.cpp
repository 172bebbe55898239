#include "core/export/class_images.hpp"
#include "core/survey/band_names.hpp"
#include "core/survey/file_bands.hpp"
#include "core/survey/page_groups.hpp"
#include "core/survey/survey.hpp"
#include "tests/core/property.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/pages.hpp"
#include "tests/support/programs.hpp"

#include <fmt/core.h>

#include <numeric>
#include <set>

namespace npc::test {
namespace {

using Names = std::vector<std::string>;

int anyOf(int least, int most) {
    return *rc::gen::resize(100, rc::gen::inRange(least, most + 1));
}

std::string anyShelfmark() {
    return fmt::format(fmt::runtime(*rc::gen::elementOf(
                           Names{"MS {} f{}r", "Cod_{}_{}v", "{:04}_{:06}", "דף {} [{}]", "P{}-Fg{:03}"})),
                       anyOf(1, 999), anyOf(1, 999));
}

TEST(BandNames, OfRealImagingSystemsAreUnderstood) {
    SKIP_WITHOUT_TEST_DATA();
    int checked = 0;
    for (const std::string& line : split(readText(*testData() / "file-names.tsv"), '\n')) {
        if (const Names fields = split(line, '\t'); fields.size() > 1 && !line.starts_with('#')) {
            const std::string name = toUtf8(Path(fields[0]).stem());
            EXPECT_EQ(wavelengthInName(name), parseNumber(fields[1])) << name;
            EXPECT_EQ(!markersInName(name).empty(), fields.size() > 2) << name;
            ++checked;
        }
    }
    EXPECT_GE(checked, 30);
}

TEST(BandNames, GiveTheirWavelengthWhateverNumbersSurroundIt) {
    EXPECT_TRUE(holds([] {
        const int wavelength = anyOf(340, 1100);
        const std::string form =
            *rc::gen::elementOf(Names{"{}_{}nm", "{} {} nm", "{}-{}NM_{:03}", "{}+MB{}UV_{:03}_F",
                                      "{}_LED{}_{:02}_pack8", "{}-LR{}_{:03}"});
        RC_ASSERT(wavelengthInName(fmt::format(fmt::runtime(form), anyShelfmark(), wavelength,
                                               anyOf(0, 999))) == wavelength);
    }));
    EXPECT_EQ(wavelengthInName("leaf 532,5 nm"), 532.5);
    EXPECT_EQ(wavelengthInName("f12.365nm"), 365);
}

TEST(BandNames, NeverTakeAFolioOrASequenceForAWavelength) {
    EXPECT_TRUE(holds([] {
        const int number = anyOf(1, 1200);
        const std::string form = *rc::gen::elementOf(
            Names{"f{}r", "MS 12 {}v", "IMG_{:04}", "page-{}", "folio {}", "band{}", "{}_007_001"});
        RC_ASSERT(!wavelengthInName(fmt::format(fmt::runtime(form), number)));
        const Names sequence{fmt::format("leaf_{:04}", number), fmt::format("leaf_{:04}", number + 1)};
        RC_ASSERT(wavelengthsInNames(sequence) == std::vector<std::optional<double>>(2));
    }));
}

TEST(BandNames, OfAnyBytesAreSafeAndHaveATotalOrder) {
    EXPECT_TRUE(holds([] {
        const auto pieces = rc::gen::container<Names>(rc::gen::elementOf(
            Names{"0", "9", "365", "nm", "MB", "_", ".", " ", "r", "GT", "\xff", "a", "A", "99999999999"}));
        const auto names =
            *rc::gen::container<Names>(3, rc::gen::map(rc::gen::scale(0.1, pieces), [](const Names& parts) {
                                           return std::accumulate(parts.begin(), parts.end(), std::string());
                                       }));
        RC_ASSERT(pagesInNames(names).size() == 3U);
        RC_ASSERT(wavelengthInName(names[0]).value_or(500) >= 190);
        RC_ASSERT(naturalLess(names[0], names[1]) + naturalLess(names[1], names[0]) ==
                  (names[0] == names[1] ? 0 : 1));
        RC_ASSERT(!(naturalLess(names[0], names[1]) && naturalLess(names[1], names[2])) ||
                  naturalLess(names[0], names[2]));
    }));
}

TEST(PageNames, PartPagesButNotExposures) {
    const auto count = [](const Names& names) {
        const Names pages = pagesInNames(names);
        return std::set(pages.begin(), pages.end()).size();
    };
    EXPECT_EQ(count({"BT_0_0", "BT_0_1", "BT_0_11", "BT_1_0", "BT_1_1", "BT_1_11"}), 2U);
    EXPECT_EQ(
        count({"690_007_001", "690_007_012", "690_008_001", "690_008_012", "124_006_001", "124_006_012"}),
        3U);
    EXPECT_EQ(count({"f1r_365nm", "f1r_940nm", "f1v_365nm"}), 2U);
    EXPECT_EQ(count({"alpha_365nm", "alpha_940nm", "beta_365nm", "beta_940nm"}), 2U);
    EXPECT_EQ(count({"page_1", "page_2"}), 2U);
    EXPECT_EQ(count({"V_116v+MB365UV_007_F", "V_116v+MB365UV_029_F", "Copy of V_116v+MB365UV_037_F",
                     "V_116v+WBUVB47_017_F", "V_116v+MB450RB_001_F"}),
              1U);
    EXPECT_EQ(count({"a_LED365_01", "a_LED365_02", "a_LED450_01", "a_LED450_02"}), 1U);
    EXPECT_EQ(count({"00_0365", "01_0450", "13_CFBB", "F1s", "F2s"}), 1U);
}

using Folders = InFolder;

TEST_F(Folders, LeaveOutWhatIsNoCaptureAndSayWhy) {
    const cv::Mat grey = noise({80, 60}, CV_8U, 0, 256);
    for (const char* name : {"leaf 940 nm.TIF", "leaf [2] 365nm.tif", "leaf [10] 365nm.tif",
                             "leaf_raking.png", "z35GT.png", "mine.png"}) {
        write(name, grey);
    }
    write("overview.jpg", noise({80, 60}, CV_8UC3, 0, 256));
    write("small.jpg", noise({40, 30}, CV_8U, 0, 256));
    for (const char* name : {"Thumbs.db", "._leaf 940 nm.TIF", "leaf.xmp", "shot.CR2", "sub/x"}) {
        writeText(name, "x");
    }
    const PageSource one = proposedPage(surveyInputs({path("mine.png")}));
    writeImage(path("result.png"), labelsImage(one, {{}, LabelMap(one.size())}));

    const PageSource page = proposedPage(surveyInputs({folder}, {path("mine.png")}));
    EXPECT_THAT(bandNamesOf(page),
                ElementsAre("leaf [2] 365nm", "leaf [10] 365nm", "leaf 940 nm", "leaf_raking"));
    std::map<std::string, std::string> reasons;
    for (const SkippedFile& skipped : page.skipped) {
        reasons[toUtf8(skipped.file.filename())] = skipped.reason;
    }
    const std::map<std::string, std::string> expected{
        {"z35GT.png", "ground truth"}, {"mine.png", "label file in use"}, {"overview.jpg", "composite"},
        {"small.jpg", "preview"},      {"Thumbs.db", "system"},           {"._leaf 940 nm.TIF", "hidden"},
        {"leaf.xmp", "side file"},     {"shot.CR2", "develop"},           {"sub", "folder"},
        {"result.png", "export"}};
    EXPECT_EQ(reasons.size(), expected.size());
    for (const auto& [name, reason] : expected) {
        EXPECT_THAT(reasons[name], HasSubstr(reason)) << name;
    }
}

TEST_F(Folders, TellAMarkerFromTheSameLettersInsideAWord) {
    const cv::Mat grey = noise({8, 6}, CV_8U, 0, 256);
    for (const char* name : {"a/Washington_365nm.tif", "a/Washington_GT.png", "b/Dark Ages_365nm.tif",
                             "b/Dark Ages_850nm.tif"}) {
        write(name, grey);
    }
    EXPECT_THAT(bandNamesOf(proposedPage(surveyInputs({path("a")}))), ElementsAre("Washington_365nm"));
    EXPECT_EQ(proposedPage(surveyInputs({path("b")})).bands.size(), 2U);
}

TEST_F(Folders, ThatHoldOnlyLabelsLeadToTheirBandsFolder) {
    write("leaf/GT.png", noise({8, 6}, CV_8U, 0, 2));
    write("leaf/bands/uv.png", noise({8, 6}, CV_8U, 0, 256));
    EXPECT_THAT(bandNamesOf(proposedPage(surveyInputs({path("leaf")}))), ElementsAre("uv"));
}

TEST_F(Folders, CanBeCancelledWhileAColourImageIsSearchedForColour) {
    const std::stop_source stop;
    stop.request_stop();
    const Path grey = write("grey.png", cv::Mat(600, 8, CV_8UC3, cv::Scalar::all(9)));
    EXPECT_THROW(bandsOfFile(grey, Job(stop.get_token())), Cancelled);
}

TEST_F(Folders, DoNotDropABrokenOrMisfitBandSilently) {
    write("a_365nm.tif", noise({80, 60}, CV_8U, 0, 256));
    write("a_450nm.tif", noise({80, 60}, CV_32F, 0, 1));
    write("a_550nm.tif", noise({40, 30}, CV_8U, 0, 256));
    EXPECT_THAT(errorOf([&] { proposedPage(surveyInputs({folder})); }),
                AllOf(HasSubstr("a_550nm.tif"), HasSubstr("40 x 30")));
    writeText("a_550nm.tif", "");
    EXPECT_THAT(errorOf([&] { proposedPage(surveyInputs({folder})); }),
                AllOf(HasSubstr("a_550nm.tif"), HasSubstr("empty")));
}

TEST_F(Folders, OfSeveralPagesAreNeverMergedSilently) {
    for (const char* name : {"BT_0_0.png", "BT_0_1.png", "BT_1_0.png", "BT_1_1.png"}) {
        write(name, noise({8, 6}, CV_8U, 0, 256));
    }
    EXPECT_THAT(errorOf([&] { proposedPage(surveyInputs({folder})); }), HasSubstr("2 pages: BT_0, BT_1"));
    EXPECT_EQ(proposedPage(surveyInputs({folder}), "BT_1").bands.at(1).name, "BT_1_1");
    EXPECT_THAT(runShell(folder, "npc info *.png").err, HasSubstr("look like 2 pages"));
}

TEST_F(Folders, OpenUnderAnyLocale) {
    write("כתב יד (α)/Ü 365,5nm.TIF", noise({8, 6}, CV_32F, 0, 1));
    const Outcome plain = runShell(folder, "LC_ALL=C npc info כתב* --json");
    EXPECT_THAT(plain.out, AllOf(HasSubstr("Ü 365,5nm"), HasSubstr("365.5")));
    ASSERT_EQ(runShell(folder, "localedef -i de_DE -f UTF-8 ./de_DE.UTF-8").status, 0);
    const std::string german = "env LOCPATH=. LC_ALL=de_DE.UTF-8 ";
    ASSERT_EQ(runShell(folder, german + "locale decimal_point").out, ",\n");
    EXPECT_EQ(runShell(folder, german + "npc info כתב* --json").out, plain.out);

    // A report with pictures starts Qt, which adopts the user's locale.
    write("labels.png", stripes({8, 6}));
    const std::string report = "npc report כתב* --labels labels.png -o ";
    ASSERT_EQ(
        runShell(folder, "LC_ALL=C.UTF-8 " + report + "plain.html && " + german + report + "german.html")
            .status,
        0);
    EXPECT_THAT(readText(path("german.html")), AllOf(HasSubstr("365.5 nm"), Not(HasSubstr("365,5 nm"))));
}

} // namespace
} // namespace npc::test
