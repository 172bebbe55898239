#include "tests/core/project/project_fixture.hpp"

namespace npc::test {
namespace {

namespace fs = std::filesystem;

using FindingBands = Projects;

TEST_F(FindingBands, ThroughALinkedFolderFollowsTheLinkBeforeGoingUp) {
    fs::create_directory(path("page/projects"));
    fs::create_directory_symlink(path("page/projects"), path("link"));
    ProjectWriter(path("page/projects/direct.npc")).save(project);
    ProjectWriter(path("link/linked.npc")).save(project);
    EXPECT_EQ(OpenProject(path("link/direct.npc")).located.files, project.files);

    fs::rename(path("page"), path("archive"));
    EXPECT_THAT(OpenProject(path("archive/projects/linked.npc")).located.missing, IsEmpty());
}

TEST_F(FindingBands, WithoutAChecksumGoesByTheDate) {
    project.files[0].sha256.clear();
    ProjectWriter(file).save(project);
    EXPECT_THAT(OpenProject(file).located.changed, IsEmpty());

    const Path band = project.files[0].absolute;
    const auto date = fs::last_write_time(band);
    write("page/bands/דף_450nm.tif", noise(size, CV_8U, 0, 256, 9));
    fs::last_write_time(band, date + std::chrono::hours(1));
    ASSERT_EQ(fs::file_size(band), project.files[0].stamp.bytes);
    EXPECT_THAT(OpenProject(file).located.changed, ElementsAre(band));
}

} // namespace
} // namespace npc::test
