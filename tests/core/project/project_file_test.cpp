#include "core/project/recovery.hpp"
#include "tests/core/project/project_fixture.hpp"

#include <SQLiteCpp/SQLiteCpp.h>
#include <SQLiteCpp/VariadicBind.h>
#include <nlohmann/json.hpp>

namespace npc::test {
namespace {

namespace fs = std::filesystem;

/// Rewrites one record as a stranger might, with a checksum that holds.
void forge(const Path& file, const std::string& name, const std::string& pointer,
           const nlohmann::json& value) {
    SQLite::Database database(file.string(), SQLite::OPEN_READWRITE);
    auto record = nlohmann::json::parse(
        database.execAndGet("SELECT json FROM records WHERE name = '" + name + "'").getString());
    record[nlohmann::json::json_pointer(pointer)] = value;
    SQLite::Statement update(database, "UPDATE records SET json = ?, crc32 = ? WHERE name = ?");
    SQLite::bind(update, record.dump(), schema::checksumOf(name, record.dump()), name);
    update.exec();
}

TEST_F(Projects, KeepEverythingInAnyScript) {
    const LoadedProject loaded = readProject(file);
    EXPECT_EQ(loaded.damage, "");
    EXPECT_TRUE(comparable(loaded.project) == project);
    EXPECT_EQ(loaded.project.files[0].relative, pathFromUtf8("bands/דף_450nm.tif"));
    EXPECT_THAT(listing(path("page")), ElementsAre("bands", "leaf.npc"));
}

TEST_F(Projects, FindAFileWhoseNameIsNotUnicode) {
    fs::rename(project.files[0].absolute, path("page/caf\xe9.tif"));
    project.setPage(proposedPage(surveyInputs({path("page/caf\xe9.tif")})));
    ProjectWriter(file).save(project);
    EXPECT_THAT(OpenProject(file).located.missing, IsEmpty());
}

TEST_F(Projects, FollowEditsAndSnapshots) {
    const OpenProject opened(file);
    for (int step = 7; step < 20; ++step) {
        edit(project, step);
        if (step % 3 == 0) {
            project.snapshots.push_back({step, "again", "", project.labelling});
        }
        if (step % 5 == 0) {
            project.snapshots.erase(project.snapshots.begin());
        }
        opened.writer->save(project);
        ASSERT_TRUE(comparable(readProject(file).project) == project) << step;
    }
}

TEST_F(Projects, MovedWithTheirImagesNeedNothing) {
    fs::rename(path("page"), path("elsewhere"));
    const OpenProject opened(path("elsewhere/leaf.npc"));
    EXPECT_EQ(opened.located.missingMessage() + opened.located.changedMessage(), "");
    EXPECT_EQ(opened.located.page.bands[0].file().parent_path(), path("elsewhere/bands"));
}

TEST_F(Projects, MovedAloneFindTheirImagesWhereTheyWere) {
    fs::rename(file, path("leaf.npc"));
    // Another page's band of the same name, where the relative path now leads.
    write("bands/דף_450nm.tif", noise(size, CV_8U, 0, 256, 9));
    const OpenProject opened(path("leaf.npc"));
    EXPECT_EQ(opened.located.missingMessage() + opened.located.changedMessage(), "");
    EXPECT_EQ(opened.located.page.bands[0].file().parent_path(), path("page/bands"));
}

TEST_F(Projects, WithoutTheirImagesKeepTheLabelsAndAreRelinkedFromOneFolder) {
    fs::create_directories(path("archive/2026"));
    fs::rename(path("page/bands"), path("archive/2026/scans"));
    fs::rename(path("archive/2026/scans/דף_450nm.tif"), path("archive/renamed.tif"));
    const OpenProject opened(file);
    EXPECT_THAT(opened.located.missingMessage(),
                AllOf(HasSubstr("דף_450nm.tif"), HasSubstr("missing"), Not(HasSubstr("damaged"))));
    EXPECT_TRUE(opened.loaded.project.labelling == project.labelling);
    EXPECT_EQ(opened.located.page.size(), size);

    const BandSearch found = locateBands(opened.loaded.project, path("page"), path("archive"));
    EXPECT_EQ(found.missingMessage() + found.changedMessage(), "");
    EXPECT_EQ(found.page.bands[0].file(), path("archive/renamed.tif"));
    EXPECT_EQ(found.page.bands[0].name, "דף_450nm");
}

TEST_F(Projects, TellAChangedBandFromOneThatWasOnlyCopied) {
    const Path band = project.files[0].absolute;
    const auto date = fs::last_write_time(band);
    fs::last_write_time(band, date + std::chrono::hours(1));
    EXPECT_EQ(OpenProject(file).located.changedMessage(), "");

    cv::Mat retouched = noise(size, CV_8U, 0, 256, 1);
    retouched.at<std::uint8_t>(400, 400) ^= 1;
    write("page/bands/דף_450nm.tif", retouched);
    fs::last_write_time(band, date);
    EXPECT_THAT(OpenProject(file).located.changedMessage(),
                HasSubstr("דף_450nm.tif has changed since labelling"));

    write("page/bands/דף_450nm.tif", noise({50, 40}, CV_8U, 0, 256));
    EXPECT_THAT(OpenProject(file).located.unusable, ElementsAre(HasSubstr("50 x 40")));
}

TEST_F(Projects, OpenReadOnlyASecondTimeButNotAfterACrash) {
    {
        const OpenProject first(file);
        const OpenProject second(file);
        EXPECT_TRUE(first.writer);
        EXPECT_FALSE(second.writer);
        EXPECT_THAT(second.readOnlyReason, HasSubstr("another window"));
        EXPECT_THAT(errorOf([&] { ProjectWriter{file}; }), HasSubstr("another window"));
    }
    writeText("page/.leaf.npc.lock", "");
    EXPECT_TRUE(OpenProject(file).writer);
    fs::permissions(file, fs::perms::owner_read);
    EXPECT_THAT(OpenProject(file).readOnlyReason, HasSubstr("read-only"));
}

TEST_F(Projects, AreNotSavedOverWhatAnotherProgramPutThere) {
    const OpenProject opened(file);
    ProjectWriter(path("other.npc")).save(project);
    fs::rename(path("other.npc"), file);
    const std::string theirs = readText(file);
    edit(project, 9);
    EXPECT_THAT(errorOf([&] { opened.writer->save(project); }), HasSubstr("another program"));
    EXPECT_EQ(readText(file), theirs);
}

TEST_F(Projects, OfANewerVersionAreRefusedAndUntouched) {
    for (const char* change : {"PRAGMA user_version = 4", "DROP TABLE tiles; PRAGMA journal_mode = WAL"}) {
        SQLite::Database(file.string(), SQLite::OPEN_READWRITE).exec(change);
        const std::string before = readText(file);
        EXPECT_THAT(errorOf([&] { OpenProject{file}; }),
                    AllOf(HasSubstr("leaf.npc"), HasSubstr("newer"), HasSubstr("version 3")));
        EXPECT_EQ(readText(file), before);
        EXPECT_THAT(listing(path("page")), ElementsAre("bands", "leaf.npc"));
    }
}

TEST_F(Projects, FromAStrangerAreCheckedLikeAnyFile) {
    const std::string sound = readText(file);
    const auto forged = [&](const std::string& name, const std::string& pointer,
                            const nlohmann::json& value) {
        writeText("page/leaf.npc", sound);
        forge(file, name, pointer, value);
        return OpenProject(file);
    };
    EXPECT_THAT(forged("bands", "/bands/0/file", 99).loaded.damage, HasSubstr("list of bands"));
    EXPECT_THAT(forged("bands", "/bands/0/channel", 5).located.unusable,
                ElementsAre(HasSubstr("no longer holds")));
    EXPECT_THAT(forged("settings", "/bins", 2000000000).loaded.damage, HasSubstr("settings"));
    EXPECT_THAT(forged("classes", "/0/id", 0).loaded.damage, HasSubstr("classes"));
    EXPECT_EQ(forged("page", "/width", 2000000000).loaded.project.size(), size);
    forge(file, "contents", "/height", -1);
    EXPECT_THAT(errorOf([&] { readProject(file); }), HasSubstr("limit"));

    for (const char* place : {"/dev/zero", "/vsimem/band.tif", "/"}) {
        const nlohmann::json record{
            {"relative", place}, {"absolute", place}, {"bytes", 0}, {"modified", 0}, {"sha256", ""}};
        EXPECT_THAT(forged("bands", "/files/0", record).located.missing, ElementsAre(Path(place)));
    }
    writeText("page/leaf.npc", sound);
    SQLite::Database(file.string(), SQLite::OPEN_READWRITE)
        .exec("CREATE TRIGGER wipe AFTER INSERT ON records BEGIN DELETE FROM tiles; END");
    EXPECT_FALSE(OpenProject(file).writer);
}

TEST(ProjectTiles, MustBeRunsInOrderWithinTheTile) {
    using namespace std::string_literals;
    EXPECT_TRUE(schema::tileFromBytes("\0\0\x09\1"s, {10, 10}));
    for (const std::string& bad : {"\0\0\x0a\1"s, "\x0a\0\1\1"s, "\0\2\1\1"s, "\0\0\1\0"s, "\0\0\1"s,
                                   "\0\0\5\1\0\5\6\2"s, "\1\0\1\1\0\0\1\1"s}) {
        EXPECT_FALSE(schema::tileFromBytes(bad, {10, 10}));
    }
}

TEST_F(Projects, KeptForRecoveryAreOfferedOnceTheirWindowHasGone) {
    const Path kept = newRecoveryFile();
    fs::create_directories(kept.parent_path());
    {
        ProjectWriter writer(kept);
        writer.save(project);
        EXPECT_THAT(findRecoverableWork(), IsEmpty());
    }
    ASSERT_EQ(findRecoverableWork().size(), 1U);
    EXPECT_EQ(findRecoverableWork()[0].labelledPixels, project.labelling.labels.labelledPixels());
}

} // namespace
} // namespace npc::test
