#include "tests/support/fixtures.hpp"

#include "core/formats/gdal_access.hpp"
#include "core/support/atomic_file.hpp"

#include <cpl_string.h>
#include <gdal_frmts.h>

#include <fstream>

namespace npc::test {

namespace fs = std::filesystem;

InFolder::InFolder()
    : root(fs::temp_directory_path() / ("npc-test-" + randomToken())), folder(root / "work") {
    fs::create_directories(folder);
    setenv("XDG_CACHE_HOME", (root / "cache").c_str(), 1);
    setenv("XDG_CONFIG_HOME", (root / "config").c_str(), 1);
    setenv("XDG_DATA_HOME", (root / "data").c_str(), 1);
    unsetenv("NPC_CACHE_DIR");
}

InFolder::~InFolder() {
    std::error_code ignored;
    fs::remove_all(root, ignored);
}

Path InFolder::write(const std::string& name, const cv::Mat& pixels, const std::vector<std::string>& options,
                     const std::map<std::string, std::string>& metadata) const {
    prepareGdal();
    GDALRegister_MEM();
    GDALRegister_ENVI();
    const std::map<std::string, const char*> drivers{{".tif", "GTiff"}, {".png", "PNG"},
                                                     {".jpg", "JPEG"},  {".bmp", "BMP"},
                                                     {".img", "ENVI"},  {".jp2", "JP2OpenJPEG"}};
    Path file = path(name);
    fs::create_directories(file.parent_path());
    const GDALDataType type = pixels.depth() == CV_32S ? GDT_Int32 : gdalTypeOf(pixels.depth());
    const Dataset memory(GDALCreate(GDALGetDriverByName("MEM"), "", pixels.cols, pixels.rows,
                                    pixels.channels(), type, nullptr));
    EXPECT_EQ(GDALDatasetRasterIO(memory.get(), GF_Write, 0, 0, pixels.cols, pixels.rows, pixels.data,
                                  pixels.cols, pixels.rows, type, pixels.channels(), nullptr,
                                  static_cast<int>(pixels.elemSize()), static_cast<int>(pixels.step),
                                  static_cast<int>(pixels.elemSize1())),
              CE_None);
    for (const auto& [key, value] : metadata) {
        if (key == "nodata") {
            GDALSetRasterNoDataValue(GDALGetRasterBand(memory.get(), 1), std::stod(value));
        } else {
            GDALSetMetadataItem(memory.get(), key.c_str(), value.c_str(), nullptr);
        }
    }
    CPLStringList list;
    for (const std::string& option : options) {
        list.AddString(option.c_str());
    }
    const Dataset copy(GDALCreateCopy(GDALGetDriverByName(drivers.at(extensionOf(file))), file.c_str(),
                                      memory.get(), FALSE, list.List(), nullptr, nullptr));
    EXPECT_TRUE(fs::exists(file)) << file << ": " << CPLGetLastErrorMsg();
    return file;
}

Path InFolder::writeText(const std::string& name, const std::string& content) const {
    fs::create_directories(path(name).parent_path());
    std::ofstream(path(name), std::ios::binary) << content;
    return path(name);
}

std::vector<std::string> listing(const Path& place) {
    std::vector<std::string> names;
    for (const auto& entry : fs::directory_iterator(place)) {
        names.push_back(toUtf8(entry.path().filename()));
    }
    std::ranges::sort(names);
    return names;
}

std::optional<Path> testData() {
    const char* folder = std::getenv("NPC_TEST_DATA");
    return folder != nullptr && *folder != '\0' ? std::optional(fs::absolute(folder)) : std::nullopt;
}

Path programFolder() {
    return NPC_PROGRAM_FOLDER;
}

Path sourceFolder() {
    return NPC_SOURCE_FOLDER;
}

std::string readText(const Path& file) {
    std::ostringstream content;
    content << std::ifstream(file, std::ios::binary).rdbuf();
    return content.str();
}

cv::Mat noise(cv::Size size, int type, double low, double high, int seed) {
    cv::Mat values(size, type);
    cv::RNG(seed).fill(values, cv::RNG::UNIFORM, low, high);
    return values;
}

testing::AssertionResult samePixels(const cv::Mat& actual, const cv::Mat& expected, double tolerance) {
    if (actual.size() != expected.size() || actual.channels() != expected.channels()) {
        return testing::AssertionFailure() << "the size is " << actual.size() << " x " << actual.channels()
                                           << ", not " << expected.size() << " x " << expected.channels();
    }
    cv::Mat a;
    cv::Mat b;
    actual.convertTo(a, CV_64F);
    expected.convertTo(b, CV_64F);
    const auto* first = a.ptr<double>();
    const auto* second = b.ptr<double>();
    const std::size_t count = a.total() * a.channels();
    for (std::size_t i = 0; i < count; ++i) {
        if (first[i] != second[i] && !(std::abs(first[i] - second[i]) <= tolerance) &&
            !(std::isnan(first[i]) && std::isnan(second[i]))) {
            return testing::AssertionFailure()
                   << "x " << i / a.channels() % a.cols << ", y " << i / a.channels() / a.cols << " is "
                   << first[i] << ", not " << second[i];
        }
    }
    return testing::AssertionSuccess();
}

std::string errorOf(const std::function<void()>& work) {
    try {
        work();
    } catch (const std::exception& error) {
        return error.what();
    }
    return "";
}

cv::Mat stripes(cv::Size size) {
    cv::Mat ids(size, CV_8U, 3);
    ids.colRange(0, size.width * 2 / 3) = 2;
    ids.colRange(0, size.width / 3) = 1;
    return ids;
}

cv::Mat bandOver(const cv::Mat& truth, double contrast, int seed) {
    cv::Mat values(truth.size(), CV_32F);
    cv::RNG(seed).fill(values, cv::RNG::NORMAL, 1000, 100);
    cv::Mat band;
    cv::addWeighted(values, 1, truth, contrast, 0, band, CV_16U);
    return band;
}

} // namespace npc::test
