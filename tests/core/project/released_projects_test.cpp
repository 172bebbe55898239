#include "core/bands/page_bands.hpp"
#include "core/project/open_project.hpp"
#include "tests/support/fixtures.hpp"

// What users have stored must open whole in every later release. Neither a fixture nor its values here
// may ever change.
namespace npc::test {
namespace {

/// Ink across the corner of four tiles; with `later`, also what was painted after the snapshot.
LabelMap version1Labels(bool later) {
    cv::Mat ids = cv::Mat::zeros(270, 300, CV_8U);
    ids(cv::Rect(240, 250, 40, 12)) = 1;
    ids(cv::Rect(10, 20, 30, 5)) = 3;
    ids(cv::Rect(299, 0, 1, 270)) = later ? 7 : 0;
    return LabelMap::fromImage(ids);
}

Project version1Project() {
    Project project;
    project.title = "Φύλλο 12r";
    project.pixelsPerInch = 600;
    project.synthetic = true;
    project.bands = {{"דף_450nm", 450, {0, 0, 0}, false, StoredBand{2, 0, 0}, StoredBand{3, 0, 0}},
                     {"rouge", 625.5, {1, 0, 0}, false, {}, {}, {0.5, -1.25}}};
    project.derived = {{"cva:1", {DerivedKind::Cva, 0, {0.6, -0.8}}, {0, 1}},
                       {"flatten:rouge", {DerivedKind::Flatten, 0, {}, 2, 24}, {1}}};
    ClassList classes;
    classes.set({1, "Ink", 0xe69f00});
    classes.set({3, "Background", 0x009e73});
    project.snapshots = {{4, "Première passe", "2026-01-02T03:04:05Z", {classes, version1Labels(false)}}};
    classes.set({7, "דיו, μελάνι, encre effacée", 0x123456});
    project.labelling = {classes, version1Labels(true)};
    project.details = {"Βιβλιοθήκη", "כתב יד 12", "12r", "simulated", "line one\nline \"two\""};

    Method& method = project.method;
    method.bins = {64, ValueRange{0.5, 200}};
    method.pair = {1, 3};
    method.unseen = Unseen::First;
    method.smooth = method.rankByHeldOut = method.allBands = true;
    method.largestSpeck = 6;
    method.region = {2, 3, 298, 260};

    ViewState& view = project.view;
    view.band = "rouge";
    method.band = "rouge";
    view.overlay.mode = OverlayMode::Solid;
    view.overlay.opacity = 0.25;
    view.overlay.isolated = 3;
    view.overlay.hidden = {7};
    view.levels["דף_450nm"] = {ValueRange{3, 99}, 1.7, true};
    view.falseColour = {"rouge", "cva:1", "דף_450nm"};
    view.compared = "cva:1";
    view.quarterTurns = 3;
    view.mirrored = true;
    project.camera = {{100.25, 50}, 3};
    return project;
}

/// What version 3 adds to `project`, whose second file also serves as the later capture.
Project withVersion3(Project project) {
    const Warp tilted{project.size(), project.size(), {1, 0.01, 2, -0.01, 1, 3}, {}, 1, 0.25, {1e-5, -2e-5}};
    const std::vector<Misalignment> parts{{{10, 20, 30, 40}, cv::Point2d(3, -4)}, {{100, 20, 30, 40}}};
    project.warps = {tilted};
    project.bands[1].shift = {};
    project.bands[1].warp = 0;
    project.bands[1].misaligned = parts;
    project.bands[0].white = WhiteTarget{{5, 6, 20, 21}, 0.95};
    project.derived.push_back({"angle:Ink", {DerivedKind::Angle, 0, {0.25, 0.5}}, {0, 1}});
    project.method.classKinds = {{1, ClassKind::Writing}, {3, ClassKind::Area}};
    project.method.cleaning = CleaningStrength::Careful;
    project.method.scale = Scale{254, Scale::Ruler{{10, 10}, {110, 10}, 10}};
    project.dismissed = {{FindingKind::MissedMarks, cv::Rect(1, 2, 3, 4)}, {FindingKind::Flood, {}}};
    project.pins = {{7, 8}, {299, 269}};
    project.later = {"Après", {project.files[1]}, {{"after", 450, {0, 0, 0}}}, {}, tilted, parts};
    project.changeNotes = {{{50, 60, 7, 8}, false, "écaille"}, {{70, 60, 7, 8}, true}};
    return project;
}

using ReleasedProjects = InFolder;

TEST_F(ReleasedProjects, Version1OpensWhole) {
    std::filesystem::copy(sourceFolder() / "tests/fixtures/version-1", folder);
    const OpenProject opened(path("page.npc"));
    EXPECT_EQ(opened.loaded.damage, "");
    EXPECT_THAT(opened.located.missing, IsEmpty());
    EXPECT_EQ(opened.located.changedMessage(), "");
    EXPECT_EQ(loadPageBands(opened.located.page.bands, {}, {}).size(), 4U);

    Project read = opened.loaded.project;
    ASSERT_EQ(read.files.size(), 4U);
    EXPECT_EQ(toUtf8(read.files[1].relative), "red.png");
    read.files.clear();
    EXPECT_TRUE(read == version1Project());
}

TEST_F(ReleasedProjects, Version2OpensWhole) {
    std::filesystem::copy(sourceFolder() / "tests/fixtures/version-2", folder);
    const OpenProject opened(path("page.npc"));
    EXPECT_EQ(opened.loaded.version, 2);
    EXPECT_EQ(opened.loaded.damage, "");
    EXPECT_THAT(opened.located.missing, IsEmpty());
    EXPECT_EQ(loadPageBands(opened.located.page.bands, {}, {}).size(), 4U);

    Project expected = version1Project();
    expected.method.penWidth = 7.5;
    expected.method.specksByPen = true;
    expected.method.largestSpeck = 0;
    expected.files = opened.loaded.project.files;
    expected.bands[0].flat->file = 1;
    expected.bands[0].dark->file = 2;
    expected.bands[1].stored.file = 3;
    expected.pixelsPerInch.reset();
    expected.synthetic = false;
    EXPECT_TRUE(opened.loaded.project == expected);
}

TEST_F(ReleasedProjects, Version3OpensWhole) {
    std::filesystem::copy(sourceFolder() / "tests/fixtures/version-3", folder);
    const OpenProject opened(path("page.npc"));
    EXPECT_EQ(opened.loaded.version, 3);
    EXPECT_EQ(opened.loaded.damage, "");
    EXPECT_THAT(opened.located.missing, IsEmpty());
    EXPECT_EQ(loadPageBands(opened.located.page.bands, {}, {}).size(), 5U);

    const Project& stored = opened.loaded.project;
    Project expected = version1Project();
    expected.files = stored.files;
    expected = withVersion3(expected);
    ASSERT_EQ(stored.later.value().files.at(0).absolute, path("red.png"));
    expected.later->files = stored.later->files;
    EXPECT_TRUE(stored == expected);
}

TEST_F(ReleasedProjects, Version1IsBroughtUpToDateByItsFirstSave) {
    std::filesystem::copy(sourceFolder() / "tests/fixtures/version-1", folder);
    const OpenProject opened(path("page.npc"));
    EXPECT_EQ(opened.loaded.version, 1);
    opened.writer->save(opened.loaded.project);
    const LoadedProject again = readProject(path("page.npc"));
    EXPECT_EQ(again.version, schema::formatVersion);
    EXPECT_EQ(again.damage, "");
    EXPECT_TRUE(again.project == opened.loaded.project);
}

} // namespace
} // namespace npc::test
