#include "core/support/atomic_file.hpp"
#include "core/support/error.hpp"
#include "core/support/system.hpp"

#include <gtest/gtest.h>

#include <ctime>

// This folder's tests need no library but GoogleTest, and so also run under Wine.
namespace npc::test {
namespace {

namespace fs = std::filesystem;

class System : public testing::Test {
protected:
    System() { createFolder(folder); }
    ~System() override {
        std::error_code ignored;
        fs::remove_all(folder.parent_path(), ignored);
    }

    static std::string contentOf(const Path& file) {
        const File input(file, File::Mode::Read);
        std::string content(input.size(), '\0');
        input.read(0, content.data(), content.size());
        return content;
    }

    const Path folder = fs::temp_directory_path() / ("npc-" + randomToken()) / pathFromUtf8("Γαληνός 写本");
    const Path file = folder / pathFromUtf8("φύλλο.txt");
};

TEST_F(System, ReadsAndWritesAtOffsetsBeyondFourGibibytes) {
    const File large(file, File::Mode::CreateNew);
    const std::uint64_t offset = (std::uint64_t{1} << 32) + 5;
    large.write(offset, "ink", 3);
    large.write(1, "a", 1);
    std::string found(3, '\0');
    large.read(offset, found.data(), 3);
    EXPECT_EQ(found, "ink");
    EXPECT_EQ(large.size(), offset + 3);
    EXPECT_EQ(stampOf(file).bytes, offset + 3);
    EXPECT_THROW(large.read(offset + 1, found.data(), 3), FileError);
    EXPECT_THROW(File(file, File::Mode::CreateNew), FileError);
}

TEST_F(System, AnErrorNamesTheFileInUtf8AndItsCause) {
    try {
        const File missing(file, File::Mode::ReadAndWrite);
        FAIL() << "a missing file was opened";
    } catch (const FileError& error) {
        EXPECT_NE(std::string(error.what()).find("φύλλο.txt: "), std::string::npos);
        EXPECT_GT(error.cause().size(), 5U);
    }
    EXPECT_THROW(stampOf(folder), FileError);
}

TEST_F(System, AFileIsReplacedWholeOrNotAtAll) {
    writeFileAtomically(file, "first");
    const std::string identity = fileIdentity(file);
    {
        const AtomicFile abandoned(file);
    }
    EXPECT_EQ(fileIdentity(file), identity);
    writeFileAtomically(file, "second");
    EXPECT_EQ(contentOf(file), "second");
    EXPECT_NE(fileIdentity(file), identity);
    EXPECT_EQ(std::distance(fs::directory_iterator(folder), {}), 1);
    EXPECT_NEAR(static_cast<double>(stampOf(file).modified) / 1e9, static_cast<double>(std::time(nullptr)),
                600);
}

TEST_F(System, AReadOnlyFileIsKept) {
    writeFileAtomically(file, "first");
    EXPECT_TRUE(isWritable(file));
    fs::permissions(file, fs::perms::owner_read);
    EXPECT_FALSE(isWritable(file));
    EXPECT_THROW(writeFileAtomically(file, "second"), FileError);
    fs::permissions(file, fs::perms::owner_all);
}

TEST_F(System, LocksExcludeEachOtherButBarNoReading) {
    using enum File::Lock;
    using enum File::Locking;
    writeFileAtomically(file, "tiles");
    const File evictor(file, File::Mode::ReadAndWrite);
    {
        const File one(file, File::Mode::Read);
        const File other(file, File::Mode::Read);
        EXPECT_EQ(one.tryLock(Shared), Taken);
        EXPECT_EQ(other.tryLock(Shared), Taken);
        EXPECT_EQ(evictor.tryLock(Exclusive), Refused);
    }
    EXPECT_EQ(evictor.tryLock(Exclusive), Taken);
    EXPECT_EQ(File(file, File::Mode::LockOnly).tryLock(Shared), Refused);
    EXPECT_EQ(contentOf(file), "tiles");
}

TEST_F(System, AnOpenFileKnowsWhenItHasLostItsName) {
    const File open(file, File::Mode::OpenOrCreate);
    EXPECT_TRUE(open.stillHasItsName());
    replaceFile(file, folder / "moved");
    EXPECT_FALSE(open.stillHasItsName());
    writeFileAtomically(file, "another");
    EXPECT_FALSE(open.stillHasItsName());
}

TEST_F(System, LongPathsAndTheirShortNamesLeadToTheFile) {
    Path deep = folder;
    while (deep.native().size() < 600) {
        deep /= "a folder with a long name";
    }
    createFolder(deep);
    File(deep / "a", File::Mode::CreateNew).write(0, "deep", 4);
    replaceFile(deep / "a", deep / "b");
    EXPECT_EQ(contentOf(deep / ".." / deep.filename() / "b"), "deep");
    EXPECT_EQ(contentOf(shortNameOf(deep / "b")), "deep");
}

TEST(UserFolders, AreAbsoluteAndApart) {
    EXPECT_TRUE(userFolder(UserFolder::Data).is_absolute());
    EXPECT_NE(userFolder(UserFolder::Cache), userFolder(UserFolder::Data));
    EXPECT_NE(userFolder(UserFolder::Config), userFolder(UserFolder::Data));
}

#ifdef _WIN32
TEST_F(System, DriveAndSharePathsBecomeExtendedOnes) {
    EXPECT_EQ(toUtf8(shortNameOf("C:/a/../b/c.npc")), R"(\\?\C:\b\c.npc)");
    EXPECT_EQ(toUtf8(shortNameOf(R"(\\server\share\b/c.npc)")), R"(\\?\UNC\server\share\b\c.npc)");
    EXPECT_EQ(toUtf8(shortNameOf(R"(\\?\D:\c.npc)")), R"(\\?\D:\c.npc)");
}

// scripts/test-windows gives both.
TEST(CommandLine, ArgumentsAndVariablesComeInUtf8) {
    EXPECT_EQ(utf8Arguments(0, nullptr).at(0), "Γαληνός 写本");
    EXPECT_EQ(toUtf8(pathInEnvironment("NPC_CACHE_DIR")), "写本");
}
#endif

} // namespace
} // namespace npc::test
