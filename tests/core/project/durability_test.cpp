#include "tests/core/project/project_fixture.hpp"

#include <sqlite3.h>
#include <sys/wait.h>

#include <thread>

namespace npc::test {
namespace {

namespace fs = std::filesystem;

/// While it lives, SQLite's writes, syncs, truncations, creations and deletions fail from a chosen one on.
class FaultyDisk {
public:
    FaultyDisk(int failingStep, int failures) {
        stepsLeft = failingStep;
        failuresLeft = failures;
        real = sqlite3_vfs_find(nullptr);
        vfs_ = *real;
        vfs_.zName = "faulty";
        vfs_.xOpen = open;
        vfs_.xDelete = [](sqlite3_vfs*, const char* name, int sync) {
            return fails() ? SQLITE_IOERR_DELETE : real->xDelete(real, name, sync);
        };
        sqlite3_vfs_register(&vfs_, 1);
    }
    FaultyDisk(const FaultyDisk&) = delete;
    FaultyDisk& operator=(const FaultyDisk&) = delete;

    ~FaultyDisk() {
        sqlite3_vfs_unregister(&vfs_);
        sqlite3_vfs_register(real, 1);
    }

    static bool struck() { return stepsLeft < 0; }

private:
    struct Methods : sqlite3_io_methods {
        const sqlite3_io_methods* original;
    };

    static bool fails() { return --stepsLeft < 0 && --failuresLeft >= 0; }
    static const sqlite3_io_methods& originalOf(const sqlite3_file* file) {
        return *static_cast<const Methods*>(file->pMethods)->original;
    }

    static int open(sqlite3_vfs* /*vfs*/, const char* name, sqlite3_file* file, int flags, int* outFlags) {
        if ((flags & SQLITE_OPEN_CREATE) != 0 && fails()) {
            file->pMethods = nullptr;
            return SQLITE_CANTOPEN;
        }
        const int status = real->xOpen(real, name, file, flags, outFlags);
        if (file->pMethods != nullptr) {
            static std::map<const sqlite3_io_methods*, Methods> wrapped;
            Methods& methods = wrapped[file->pMethods] = {*file->pMethods, file->pMethods};
            methods.xWrite = [](sqlite3_file* to, const void* data, int count, sqlite3_int64 offset) {
                // A disk that fills up takes a part of the write.
                const bool full = fails();
                const int result = originalOf(to).xWrite(to, data, full ? (count + 1) / 2 : count, offset);
                return full ? SQLITE_FULL : result;
            };
            methods.xSync = [](sqlite3_file* to, int how) {
                return fails() ? SQLITE_IOERR_FSYNC : originalOf(to).xSync(to, how);
            };
            methods.xTruncate = [](sqlite3_file* to, sqlite3_int64 size) {
                return fails() ? SQLITE_IOERR_TRUNCATE : originalOf(to).xTruncate(to, size);
            };
            file->pMethods = &methods;
        }
        return status;
    }

    static inline sqlite3_vfs* real = nullptr;
    static inline int stepsLeft = 0;
    static inline int failuresLeft = 0;
    sqlite3_vfs vfs_{};
};

using Durability = Projects;

TEST_F(Durability, TwoHundredKillsLoseNoAcknowledgedEditAndLeaveNoHalfOne) {
    cv::RNG random(2025);
    int step = 6;
    int killedInMidSave = 0;
    // Where a kill lands is up to the scheduler, so a fast disk may need more rounds to be caught writing.
    for (int round = 0; round < 200 || (killedInMidSave <= 10 && round < 5000); ++round) {
        std::array<int, 2> pipeEnds{};
        ASSERT_EQ(pipe(pipeEnds.data()), 0);
        const pid_t child = fork();
        if (child == 0) {
            // A failure ends the child at once, which the parent sees by its status.
            errorOf([&] {
                const auto lock = ProjectLock::take(file);
                ProjectWriter writer(file, lock, readProject(file));
                while (lock && ::write(pipeEnds[1], &step, sizeof(step)) > 0) {
                    edit(project, ++step);
                    writer.save(project);
                }
            });
            _exit(1);
        }
        close(pipeEnds[1]);
        int acknowledged = 0;
        ASSERT_GT(read(pipeEnds[0], &acknowledged, sizeof(acknowledged)), 0)
            << "a dead process's lock is in the way";
        std::this_thread::sleep_for(std::chrono::microseconds(random.uniform(0, 15000)));
        kill(child, SIGKILL);
        int status = 0;
        waitpid(child, &status, 0);
        ASSERT_TRUE(WIFSIGNALED(status));
        while (read(pipeEnds[0], &acknowledged, sizeof(acknowledged)) > 0) {
        }
        close(pipeEnds[0]);

        killedInMidSave += fs::exists(path("page/leaf.npc-journal")) ? 1 : 0;
        const std::string bytes = readText(file);
        const LoadedProject loaded = readProject(file);
        ASSERT_EQ(readText(file), bytes);
        ASSERT_EQ(loaded.damage, "");
        const int saved = parseInteger(loaded.project.title).value();
        ASSERT_THAT(saved, testing::AnyOf(acknowledged, acknowledged + 1));
        while (step < saved) {
            edit(project, ++step);
        }
        ASSERT_TRUE(comparable(loaded.project) == project) << round;
    }
    EXPECT_GT(killedInMidSave, 10);
}

TEST_F(Durability, AFailureAtAnyStepOfASaveLeavesAWholeProjectAndTheNextSaveMendsIt) {
    const std::string sound = readText(file);
    Project edited = project;
    edit(edited, 21);
    edited.snapshots.clear();
    Project last = project;
    edit(last, 22);
    for (const bool replacing : {false, true}) {
        for (const int failures : {1, 1000}) {
            int step = 0;
            for (bool struck = true; struck; ++step) {
                writeText("page/leaf.npc", sound);
                ProjectWriter writer = replacing
                                           ? ProjectWriter(file)
                                           : ProjectWriter(file, ProjectLock::take(file), readProject(file));
                std::string error;
                {
                    const FaultyDisk disk(step, failures);
                    error = errorOf([&] { writer.save(edited); });
                    struck = FaultyDisk::struck();
                }
                const LoadedProject loaded = readProject(file);
                ASSERT_EQ(loaded.damage, "") << step;
                ASSERT_TRUE(comparable(loaded.project) == edited ||
                            (!error.empty() && comparable(loaded.project) == project))
                    << step;
                ASSERT_THAT(error, testing::AnyOf("", HasSubstr("leaf.npc")));
                writer.save(last);
                ASSERT_TRUE(comparable(readProject(file).project) == last) << step;
            }
            EXPECT_GT(step, 5);
        }
    }
    EXPECT_THAT(listing(path("page")), ElementsAre("bands", "leaf.npc"));
}

class Damage : public Projects {
protected:
    /// Whatever is given back must be true, and any loss must be told. Returns the share of labels left.
    double recoveredFrom(const std::string& bytes) {
        const Path damaged = writeText("damaged.npc", bytes);
        LoadedProject loaded;
        if (const std::string error = errorOf([&] { loaded = readProject(damaged); }); !error.empty()) {
            EXPECT_THAT(error,
                        AllOf(HasSubstr("damaged.npc: "), testing::ContainsRegex("is damaged|newer|empty")));
            return 0;
        }
        EXPECT_EQ(readText(damaged), bytes);
        EXPECT_TRUE(loaded.anythingLost || comparable(loaded.project) == project);
        EXPECT_TRUE(!loaded.anythingLost || loaded.damage.find("is damaged") != std::string::npos);
        const LabelMap& left = loaded.project.labelling.labels;
        const LabelMap& whole = project.labelling.labels;
        for (const auto& [index, tile] : left.tiles()) {
            EXPECT_TRUE(sameLabels(tile, whole.tile(whole.grid().indexAt(left.grid().rect(index).tl()))));
        }
        return static_cast<double>(left.labelledPixels()) / static_cast<double>(whole.labelledPixels());
    }

    std::string sound = readText(file);
};

TEST_F(Damage, ATruncatedProjectGivesAMessageAndWhatIsLeft) {
    double most = 0;
    for (std::size_t length = 0; length < sound.size(); length += 211) {
        most = std::max(most, recoveredFrom(sound.substr(0, length)));
    }
    EXPECT_GT(most, 0.9);
}

TEST_F(Damage, AFlippedBitCostsLittleAndNeverGoesUnnoticed) {
    cv::RNG random(7);
    double left = 0;
    constexpr int trials = 1000;
    for (int trial = 0; trial < trials; ++trial) {
        std::string bytes = sound;
        char& byte = bytes[trial < 110 ? trial : random.uniform(0, static_cast<int>(bytes.size()))];
        byte = static_cast<char>(byte ^ (1 << random.uniform(0, 8)));
        left += recoveredFrom(bytes) / trials;
    }
    EXPECT_GT(left, 0.95);
}

TEST_F(Damage, ALostFirstPageCostsNothingEvenWithLargeTiles) {
    project.labelling.labels.setRegion({0, 0, 256, 256}, noise({256, 256}, CV_8U, 0, 4));
    ProjectWriter(file).save(project);
    EXPECT_EQ(recoveredFrom(readText(file).replace(0, 4096, 4096, '\0')), 1);
}

} // namespace
} // namespace npc::test
