#include "core/cache/band_loading.hpp"
#include "core/raster/band_builder.hpp"
#include "core/raster/recent_tiles.hpp"
#include "core/support/system.hpp"
#include "core/survey/file_bands.hpp"
#include "tests/support/file_size_limit.hpp"
#include "tests/support/fixtures.hpp"

#include <sys/wait.h>

#include <fstream>
#include <thread>

namespace npc::test {
namespace {

namespace fs = std::filesystem;

class Cache : public InFolder {
protected:
    BandSource source(const std::string& name, int seed) {
        return bandsOfFile(write(name, noise(size, CV_16U, 0, 5000, seed))).front();
    }

    BandPtr store(const BandCache& into, const BandSource& band, int seed) const {
        const auto entry = into.create(band);
        BandBuilder builder(size, band.format(), entry);
        builder.add({{0, 0}, size}, noise(size, CV_16U, 0, 5000, seed));
        BandPtr built = builder.finish();
        entry->publish(built->summary());
        return built;
    }

    /// The same band so many times over that the page is too large to be kept in memory.
    std::vector<BandSource> largePage() {
        const BandSource band = bandsOfFile(write("large.tif", noise({2100, 2000}, CV_64F, 0, 1))).front();
        return {band, band, band};
    }

    cv::Size size{600, 300};
    std::uint64_t entryBytes = CacheEntry::bytesFor(size, CV_16U);
    BandCache cache{{path("cache")}};
};

TEST_F(Cache, GivesBackWhatWasStoredEvenAfterTheFolderMoves) {
    const BandPtr built = store(cache, source("page/a.tif", 1), 1);
    fs::rename(path("page"), path("moved"));
    const BandPtr found = cache.find(bandsOfFile(path("moved/a.tif")).front());
    ASSERT_TRUE(found);
    EXPECT_EQ(found->summary(), built->summary());
    EXPECT_TRUE(samePixels(found->region({{0, 0}, size}), noise(size, CV_16U, 0, 5000, 1)));
    const BandPtr inMemory = Band::fromImage(noise(size, CV_16U, 0, 5000, 1));
    for (const Reduction reduction : {Reduction::Mean, Reduction::Sample}) {
        EXPECT_TRUE(samePixels(found->region({0, 0, 300, 150}, 1, reduction),
                               inMemory->region({0, 0, 300, 150}, 1, reduction)));
    }
}

TEST_F(Cache, MissesAFileThatChangedBehindItsOldDate) {
    const BandSource band = source("a.tif", 1);
    store(cache, band, 1);
    const auto date = fs::last_write_time(band.file());
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
    std::fstream(band.file(), std::ios::in | std::ios::out | std::ios::binary).seekp(5000) << "other";
    fs::last_write_time(band.file(), date);
    EXPECT_FALSE(cache.find(band));
}

TEST_F(Cache, MissesADamagedEntry) {
    const BandSource band = source("a.tif", 1);
    store(cache, band, 1);
    const Path entry = path("cache") / listing(path("cache")).at(0);
    std::fstream(entry, std::ios::in | std::ios::out | std::ios::binary).seekp(30) << "x";
    EXPECT_FALSE(cache.find(band));
    store(cache, band, 1);
    ASSERT_TRUE(cache.find(band));
    fs::resize_file(entry, entryBytes - 1);
    EXPECT_FALSE(cache.find(band));
}

TEST_F(Cache, EvictsWhatWasUsedLongestAgoButNothingInUse) {
    const BandCache small({path("cache"), 3 * entryBytes});
    const std::vector bands{source("a.tif", 1), source("b.tif", 2), source("c.tif", 3), source("d.tif", 4)};
    const BandPtr inUse = store(small, bands[0], 1);
    for (const int i : {1, 2}) {
        store(small, bands[i], i + 1);
        for (const auto& entry : fs::directory_iterator(path("cache"))) {
            fs::last_write_time(entry, entry.last_write_time() - std::chrono::hours(1));
        }
    }
    ASSERT_TRUE(small.find(bands[1]));
    store(small, bands[3], 4);
    EXPECT_FALSE(small.find(bands[2]));
    EXPECT_TRUE(small.find(bands[0]) && small.find(bands[1]) && small.find(bands[3]));

    writeText("cache/notes.txt", "not ours");
    small.shrinkTo(0);
    EXPECT_EQ(small.bytesUsed(), entryBytes);
    EXPECT_TRUE(fs::exists(path("cache/notes.txt")));
}

TEST_F(Cache, NeverOffersWhatAKilledProcessLeftAndSweepsItUp) {
    const BandSource band = source("a.tif", 1);
    const pid_t child = fork();
    if (child == 0) {
        const auto entry = cache.create(band);
        entry->write({}, noise({256, 256}, CV_16U, 0, 9));
        raise(SIGKILL);
    }
    waitpid(child, nullptr, 0);
    ASSERT_EQ(listing(path("cache")).size(), 1U);
    EXPECT_FALSE(cache.find(band));
    const auto otherProgramsEntry = cache.create(source("b.tif", 2));
    cache.shrinkTo(cache.settings().capacity);
    EXPECT_EQ(listing(path("cache")).size(), 1U);
    otherProgramsEntry->publish({});
    EXPECT_TRUE(cache.find(bandsOfFile(path("b.tif")).front()));
}

TEST_F(Cache, ServesTwoLoadersAtOnceAndThenNeedsNoDecoding) {
    const std::vector<BandSource> page = largePage();
    ASSERT_FALSE(fitsInMemory(page));
    std::array<std::vector<BandPtr>, 2> loaded;
    parallelFor(2, [&](int i) { loaded[i] = loadAllBands(page, {}, cache); }, 2);
    const cv::Rect corner(1900, 1800, 200, 200);
    const cv::Mat expected = noise({2100, 2000}, CV_64F, 0, 1)(corner);
    EXPECT_TRUE(samePixels(loaded[0][0]->region(corner), expected));
    EXPECT_TRUE(samePixels(loaded[1][2]->region(corner), expected));
    EXPECT_EQ(listing(path("cache")).size(), 1U);
    ASSERT_TRUE(cache.find(page[0]));
    EXPECT_TRUE(samePixels(cache.find(page[0])->region(corner), expected));
}

TEST_F(Cache, ThatCannotGrowFallsBackToMemoryAndLeavesNothing) {
    const std::vector<BandSource> page = largePage();
    std::optional<FileSizeLimit> limit(1 << 20);
    const std::vector<BandPtr> bands = loadAllBands(page, {}, cache);
    limit.reset();
    EXPECT_EQ(bands[1]->valueAt({2099, 1999}), noise({2100, 2000}, CV_64F, 0, 1).at<double>(1999, 2099));
    EXPECT_THAT(listing(path("cache")), IsEmpty());
}

TEST_F(Cache, KeepsNothingOfACancelledLoad) {
    const std::vector<BandSource> page = largePage();
    std::stop_source stop;
    EXPECT_THROW(loadAllBands(page, Job(stop.get_token(), [&](double) { stop.request_stop(); }), cache),
                 Cancelled);
    EXPECT_THAT(listing(path("cache")), IsEmpty());
}

TEST_F(Cache, FolderFromTheEnvironmentIsNotSavedAsTheUsersChoice) {
    CacheSettings{path("chosen")}.save();
    setenv("NPC_CACHE_DIR", path("once").c_str(), 1);
    CacheSettings settings = CacheSettings::load();
    EXPECT_EQ(settings.folder, path("once"));
    settings.capacity = 12345;
    settings.save();
    unsetenv("NPC_CACHE_DIR");
    EXPECT_EQ(CacheSettings::load().folder, path("chosen"));
    EXPECT_EQ(CacheSettings::load().capacity, 12345U);
}

TEST(RecentTiles, StayWithinTheirBudget) {
    RecentTiles recent(300);
    int loads = 0;
    const auto get = [&](int key) {
        recent.get(&loads, key, [&] { return cv::Mat(10, 10, CV_8U, ++loads); });
    };
    std::ranges::for_each(std::array{1, 2, 3, 1, 4, 1, 3}, get);
    EXPECT_EQ(loads, 4);
    EXPECT_EQ(recent.bytes(), 300U);
    recent.forget(&loads);
    EXPECT_EQ(recent.bytes(), 0U);
}

} // namespace
} // namespace npc::test
