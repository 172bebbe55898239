#pragma once

#include "core/support/text.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <opencv2/core.hpp>

#include <map>
#include <optional>

namespace npc::test {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

/// A test with a fresh folder, which also stands in for the user's cache, settings and data folders.
class InFolder : public testing::Test {
protected:
    InFolder();
    ~InFolder() override;

    Path path(const std::string& name) const { return folder / pathFromUtf8(name); }
    /// Writes an image with GDAL, by its extension, creating its folder. Channels are in RGB order.
    Path write(const std::string& name, const cv::Mat& pixels, const std::vector<std::string>& options = {},
               const std::map<std::string, std::string>& metadata = {}) const;
    Path writeText(const std::string& name, const std::string& content) const;

    Path root;
    Path folder;
};

/// The real pages, where NPC_TEST_DATA names their folder.
std::optional<Path> testData();
#define SKIP_WITHOUT_TEST_DATA()                                                                             \
    if (!::npc::test::testData())                                                                            \
    GTEST_SKIP() << "NPC_TEST_DATA is not set"

Path programFolder();
Path sourceFolder();

/// The names in a folder, sorted.
std::vector<std::string> listing(const Path& place);
std::string readText(const Path& file);
cv::Mat noise(cv::Size size, int type, double low, double high, int seed = 1);
testing::AssertionResult samePixels(const cv::Mat& actual, const cv::Mat& expected, double tolerance = 0);

/// The message of the exception that `work` throws; empty if it throws none.
std::string errorOf(const std::function<void()>& work);

/// Three upright stripes of equal width: classes 1, 2 and 3.
cv::Mat stripes(cv::Size size);
/// A 16-bit band over `truth` whose class k has the mean 1000 + k * `contrast`, and noise of deviation 100.
cv::Mat bandOver(const cv::Mat& truth, double contrast, int seed);

} // namespace npc::test
