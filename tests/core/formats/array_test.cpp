#include "core/formats/image_file.hpp"
#include "core/formats/plane_reader.hpp"
#include "core/project/open_project.hpp"
#include "core/survey/survey.hpp"
#include "tests/core/property.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/programs.hpp"

#include <fmt/ranges.h>
#include <hdf5.h>
#include <matio.h>

namespace npc::test {
namespace {

int pick(int least, int most) {
    return *rc::gen::resize(100, rc::gen::inRange(least, most + 1));
}

std::string pickOf(const std::vector<std::string>& texts) {
    return *rc::gen::elementOf(texts);
}

int valueAt(int y, int x, int band) {
    return (7 * y + 3 * x + 31 * band) % 120;
}

/// `type` as NumPy names it.
std::string sampleBytes(int value, const std::string& type, bool bigEndian) {
    const std::uint64_t bits = type == "f4"   ? std::bit_cast<std::uint32_t>(static_cast<float>(-value))
                               : type == "f8" ? std::bit_cast<std::uint64_t>(static_cast<double>(-value))
                                              : static_cast<std::uint64_t>(type[0] == 'i' ? -value : value);
    std::string bytes;
    for (int place = 0; place < type[1] - '0'; ++place) {
        bytes.insert(bigEndian ? bytes.begin() : bytes.end(), static_cast<char>(bits >> (8 * place)));
    }
    return bytes;
}

class ArrayFiles : public InFolder {
protected:
    /// `axes` name the indices from the slowest to the fastest. `before` and `after` pad each line and each
    /// plane.
    std::string cubeBytes(const std::string& axes, const std::string& type, bool bigEndian,
                          std::array<int, 2> before = {}, std::array<int, 2> after = {}) const {
        std::string bytes;
        std::map<char, int> at;
        for (at[axes[0]] = 0; at[axes[0]] < sides.at(axes[0]); ++at[axes[0]]) {
            bytes.append(before[1], '\x55');
            for (at[axes[1]] = 0; at[axes[1]] < sides.at(axes[1]); ++at[axes[1]]) {
                bytes.append(before[0], '\x55');
                for (at[axes[2]] = 0; at[axes[2]] < sides.at(axes[2]); ++at[axes[2]]) {
                    bytes += sampleBytes(valueAt(at['y'], at['x'], at['b']), type, bigEndian);
                }
                bytes.append(after[0], '\x55');
            }
            bytes.append(after[1], '\x55');
        }
        return bytes;
    }

    bool holdsTheCube(const Path& file, const ReadingChoices& choices = {}, int sign = 1) const {
        const ImagePlanePtr plane = describeImageFile(file, choices).front();
        bool right = std::ssize(plane->channels) == sides.at('b');
        for (int band = 0; right && band < sides.at('b'); ++band) {
            cv::Mat1d expected(sides.at('y'), sides.at('x'));
            for (int at = 0; at < expected.size().area(); ++at) {
                expected(at / expected.cols, at % expected.cols) =
                    sign * valueAt(at / expected.cols, at % expected.cols, band);
            }
            right = samePixels(readWholeChannel(*plane, band), expected);
        }
        return right;
    }

    Path writeNumpy(const std::string& header, const std::string& data = "", int version = 1) const {
        return writeText("a.npy",
                         fmt::format("\x93NUMPY{:c}{:c}", version, 0) +
                             sampleBytes(static_cast<int>(header.size()), version == 1 ? "u2" : "u4", false) +
                             header + data);
    }

    void addDataset(hid_t file, const char* name, const std::string& axes,
                    hid_t creation = H5P_DEFAULT) const {
        const std::array<hsize_t, 3> shape{static_cast<hsize_t>(sides.at(axes[0])),
                                           static_cast<hsize_t>(sides.at(axes[1])),
                                           static_cast<hsize_t>(sides.at(axes[2]))};
        const hid_t space = H5Screate_simple(3, shape.data(), nullptr);
        const hid_t dataset =
            H5Dcreate2(file, name, H5T_STD_U16BE, space, H5P_DEFAULT, creation, H5P_DEFAULT);
        H5Dwrite(dataset, H5T_STD_U16LE, H5S_ALL, H5S_ALL, H5P_DEFAULT, cubeBytes(axes, "u2", false).data());
        H5Dclose(dataset);
        H5Sclose(space);
    }

    Path writeHdf5(const std::string& name, const std::function<void(hid_t)>& fill) const {
        const hid_t file = H5Fcreate(path(name).c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT);
        fill(file);
        H5Fclose(file);
        return path(name);
    }

    std::map<char, int> sides{{'y', 300}, {'x', 20}, {'b', 3}};
};

TEST_F(ArrayFiles, EnviInAnyLegalSpellingReadsBack) {
    EXPECT_TRUE(holds([this] {
        sides = {{'y', pick(1, 6)}, {'x', pick(1, 6)}, {'b', pick(1, 4)}};
        const auto [code, type] = *rc::gen::elementOf(std::map<int, std::string>{{1, "u1"},
                                                                                 {2, "i2"},
                                                                                 {3, "i4"},
                                                                                 {4, "f4"},
                                                                                 {5, "f8"},
                                                                                 {12, "u2"},
                                                                                 {13, "u4"},
                                                                                 {14, "i8"},
                                                                                 {15, "u8"}});
        const auto [interleave, axes] = *rc::gen::elementOf(
            std::map<std::string, std::string>{{"bsq", "byx"}, {"BIL", "ybx"}, {"bip", "yxb"}});
        const int order = pick(0, 1);
        const int offset = pick(0, 9);
        const std::array before{pick(0, 3), pick(0, 3)};
        const std::array after{pick(0, 3), pick(0, 3)};
        const std::string end = pickOf({"\n", "\r\n", "\r"});
        const std::string gap = pickOf({", ", ",", " ," + end + "\t", "," + end + "; a remark" + end});
        std::vector<std::pair<std::string, std::string>> fields{
            {"samples", std::to_string(sides['x'])},
            {"Lines", std::to_string(sides['y'])},
            {"BANDS", std::to_string(sides['b'])},
            {"data type", std::to_string(code)},
            {"interleave", interleave},
            {"byte  order", std::to_string(order)},
            {"header offset", std::to_string(offset)},
            {"minor frame offsets", fmt::format("{{{}{}{}}}", before[0], gap, after[0])},
            {"major frame offsets", fmt::format("{{{}{}{}}}", before[1], gap, after[1])},
            {"description", "{" + end + "bands = 99 {a} b" + std::string(pick(0, 1) * 12000, 'x') + "}"},
            {"wavelength",
             pickOf({"{", "{" + end, end + "{ "}) +
                 fmt::format("{}}}", fmt::join(std::vector<std::string>(sides['b'], "450.5"), gap))}};
        std::ranges::rotate(fields, fields.begin() + pick(0, 10));
        std::string header = "ENVI" + end;
        for (const auto& [key, value] : fields) {
            header += fmt::format("{}{}{}{}{}{}", pickOf({"", " ", "\t", "; lines = 77" + end, end}), key,
                                  pickOf({"=", " = ", "\t=  "}), value, pickOf({"", "  ", " ; so"}), end);
        }
        const int encoding = pick(0, 3);
        std::string bytes = std::vector<std::string>{"", "\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"}[encoding];
        for (const char c : header) {
            bytes += sampleBytes(c, encoding < 2 ? "u1" : "u2", encoding == 3);
        }
        const Path data =
            writeText("cube" + pickOf({"", ".img", ".RAW", ".float"}),
                      std::string(offset, '\x55') + cubeBytes(axes, type, order == 1, before, after));
        const Path file = writeText("cube.hdr", bytes);
        const bool right = holdsTheCube(pick(0, 1) == 0 ? file : data, {}, type[0] == 'u' ? 1 : -1);
        const ImagePlanePtr plane = describeImageFile(file).front();
        std::filesystem::remove(data);
        RC_ASSERT(right);
        RC_ASSERT(plane->warnings.empty() && plane->channels.back().wavelengthNm == 450.5);
    }));
}

TEST_F(ArrayFiles, NumpyInAnyLegalSpellingReadsBack) {
    EXPECT_TRUE(holds([this] {
        sides = {{'y', pick(2, 6)}, {'x', pick(2, 6)}, {'b', pick(1, 4)}};
        const std::string type = pickOf({"u1", "i1", "u2", "i2", "u4", "i4", "u8", "i8", "f4", "f8"});
        const std::string axes = pickOf({"yxb", "byx", "ybx", "xyb", "bxy", "xby"});
        const bool bigEndian = pick(0, 1) == 1;
        const bool fortran = pick(0, 1) == 1;
        const std::string quote = pickOf({"'", "\""});
        const std::string colon = pickOf({": ", ":", " : "});
        std::vector fields{
            fmt::format("{0}descr{0}{1}{0}{2}{3}{0}", quote, colon, bigEndian ? '>' : '<', type),
            fmt::format("{0}fortran_order{0}{1}{2}", quote, colon, fortran ? "True" : "False"),
            fmt::format("{0}shape{0}{1}({2}, {3},{4}{5})", quote, colon, sides[axes[0]], sides[axes[1]],
                        sides[axes[2]], pickOf({"", ",", "L"}))};
        std::ranges::rotate(fields, fields.begin() + pick(0, 2));
        const Path file = writeNumpy(
            fmt::format("{{{}{}}}  \n", fmt::join(fields, ", "), pickOf({"", ", "})),
            cubeBytes(fortran ? std::string(axes.rbegin(), axes.rend()) : axes, type, bigEndian), pick(1, 3));
        RC_ASSERT(holdsTheCube(file, {.axes = axes}, type[0] == 'u' ? 1 : -1));
    }));
}

TEST_F(ArrayFiles, InMatlabFilesOfEveryVersionGiveTheSameCube) {
    for (const auto& [version, packing] : {std::pair(MAT_FT_MAT5, MAT_COMPRESSION_NONE),
                                           {MAT_FT_MAT5, MAT_COMPRESSION_ZLIB},
                                           {MAT_FT_MAT73, MAT_COMPRESSION_ZLIB}}) {
        mat_t* file = Mat_CreateVer(path("a.mat").c_str(), nullptr, version);
        std::string cube = cubeBytes("bxy", "u2", false);
        std::array wavelengths{0.4, 0.5, 0.6};
        std::array<std::size_t, 3> shape{300, 20, 3};
        std::array<std::size_t, 2> row{1, 3};
        for (matvar_t* variable :
             {Mat_VarCreate("wavelength", MAT_C_DOUBLE, MAT_T_DOUBLE, 2, row.data(), wavelengths.data(), 0),
              Mat_VarCreate("hsi", MAT_C_UINT16, MAT_T_UINT16, 3, shape.data(), cube.data(), 0)}) {
            Mat_VarWrite(file, variable, packing);
            Mat_VarFree(variable);
        }
        Mat_Close(file);
        EXPECT_TRUE(holdsTheCube(path("a.mat"))) << version << packing;
        EXPECT_EQ(describeImageFile(path("a.mat")).front()->channels[2].wavelengthNm, 600);
        const std::string bytes = readText(path("a.mat"));
        EXPECT_THAT(errorOf([&] { holdsTheCube(writeText("cut.mat", bytes.substr(0, bytes.size() - 100))); }),
                    HasSubstr("truncated"));
    }
}

TEST_F(ArrayFiles, InDoubtNameTheFlagThatDecidesAndAProjectKeepsTheChoice) {
    sides = {{'y', 12}, {'x', 10}, {'b', 9}};
    const Path file = writeHdf5("a.h5", [this](hid_t opened) {
        addDataset(opened, "first", "yxb");
        addDataset(opened, "second", "byx");
    });
    EXPECT_THAT(runShell(folder, "npc info a.h5").err,
                HasSubstr("first (12 x 10 x 9), second (9 x 12 x 10); name the cube with --array"));
    EXPECT_THAT(runShell(folder, "npc info a.h5 --array second").err, HasSubstr("--axes"));
    EXPECT_EQ(surveyInputs({file}).ways.size(), 2U);
    ASSERT_EQ(runShell(folder, "npc init a.h5 --array second --axes byx -o a.npc").status, 0);
    const BandSearch located = OpenProject(path("a.npc")).located;
    EXPECT_THAT(located.unusable, IsEmpty());
    EXPECT_TRUE(holdsTheCube(file, {.plane = located.page.bands[0].plane->number}));
}

TEST_F(ArrayFiles, ReachNoOtherFileAndRunNoCode) {
    writeHdf5("other.h5", [this](hid_t opened) { addDataset(opened, "cube", "yxb"); });
    EXPECT_TRUE(holdsTheCube(path("other.h5")));
    const Path linked = writeHdf5("linked.h5", [this](hid_t opened) {
        H5Lcreate_external(path("other.h5").c_str(), "cube", opened, "link", H5P_DEFAULT, H5P_DEFAULT);
        const hid_t creation = H5Pcreate(H5P_DATASET_CREATE);
        H5Pset_external(creation, path("elsewhere.bin").c_str(), 0, H5F_UNLIMITED);
        addDataset(opened, "external", "yxb", creation);
        H5Pclose(creation);
    });
    EXPECT_THAT(errorOf([&] { describeImageFile(linked); }), HasSubstr("no array"));
    EXPECT_THAT(errorOf([&] {
                    describeImageFile(writeNumpy("{'descr': '|O', 'fortran_order': False, 'shape': (4, 4)}"));
                }),
                HasSubstr("pickled"));
}

TEST_F(ArrayFiles, ThatClaimTooMuchAreRefusedAtOnce) {
    const auto refusal = [&](const Path& file) { return errorOf([&] { describeImageFile(file); }); };
    EXPECT_THAT(refusal(writeNumpy("{'descr': '<u2', 'shape': (99999999999, 99999999999, 3)}")),
                HasSubstr("limit"));
    EXPECT_THAT(refusal(writeNumpy("{'descr': '<u2', 'shape': (30000, 30000, 2000)}")),
                HasSubstr("truncated"));
    EXPECT_THAT(refusal(writeHdf5("hollow.h5",
                                  [](hid_t opened) {
                                      const std::array<hsize_t, 3> shape{30000, 30000, 2000};
                                      const hid_t space = H5Screate_simple(3, shape.data(), nullptr);
                                      H5Dclose(H5Dcreate2(opened, "cube", H5T_STD_U8LE, space, H5P_DEFAULT,
                                                          H5P_DEFAULT, H5P_DEFAULT));
                                      H5Sclose(space);
                                  })),
                HasSubstr("truncated"));
}

TEST_F(ArrayFiles, EnviGainsAreAppliedOnRequestAndAProjectKeepsThat) {
    writeText("gained.img", std::string("\x0a\x14\xff\x28", 4));
    const Path header = writeText(
        "gained.hdr", "ENVI\nsamples = 2\nlines = 1\nbands = 2\ndata type = 1\ninterleave = bsq\n"
                      "data gain values = {0.5, 2}\ndata offset values = {1, -3}\ndata ignore value = 255\n");
    const ImagePlanePtr stored = describeImageFile(header).front();
    EXPECT_EQ(readWholeChannel(*stored, 0).at<std::uint8_t>(1), 20);
    EXPECT_THAT(stored->warnings, testing::Contains(HasSubstr("--gains")));

    const ImagePlanePtr gained = describeImageFile(header, {.gains = true}).front();
    EXPECT_THAT(gained->warnings, testing::IsEmpty());
    for (const ImagePlanePtr& plane :
         {gained, describeImageFile(header, {.plane = gained->number}).front()}) {
        EXPECT_TRUE(samePixels(readWholeChannel(*plane, 0), cv::Mat1f({1, 2}, {6, 11})));
        const cv::Mat1f second = readWholeChannel(*plane, 1);
        EXPECT_TRUE(std::isnan(second(0)));
        EXPECT_EQ(second(1), 77);
    }
    EXPECT_FALSE(describeImageFile(header, {.gains = true, .plane = stored->number}).front()->gained);
}

} // namespace
} // namespace npc::test
