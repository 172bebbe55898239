#include "core/formats/array_files.hpp"
#include "core/formats/cube_choice.hpp"
#include "core/formats/file_format.hpp"
#include "core/raster/tile_grid.hpp"
#include "core/support/bytes.hpp"
#include "core/support/system.hpp"
#include "core/support/translation.hpp"

#include <matio.h>

#include <bit>
#include <map>

namespace npc {
namespace {

using MatFile = std::unique_ptr<mat_t, decltype(&Mat_Close)>;
using MatVariable = std::unique_ptr<matvar_t, decltype(&Mat_VarFree)>;

/// What matio has last complained of on this thread. Its calls do not always fail when it does.
std::string& matioComplaint() {
    thread_local std::string complaint;
    return complaint;
}

MatFile openMatlab(const Path& file) {
    static const int logging = Mat_LogInitFunc("", [](int /*level*/, char* message) {
        matioComplaint() = message;
    }); // NOLINT(*-non-const-parameter)
    matioComplaint().clear();
    MatFile opened(logging == 0 ? Mat_Open(toUtf8(file).c_str(), MAT_ACC_RDONLY) : nullptr, &Mat_Close);
    if (!opened) {
        refuseUndecodable(file, matioComplaint());
    }
    return opened;
}

/// matio would leave the end of a cut variable unset.
void requireWholeVariables(const Path& file, const File& input, bool bigEndian) {
    std::string tag(8, '\0');
    for (std::uint64_t offset = 128; offset + tag.size() <= input.size();) {
        input.read(offset, tag.data(), tag.size());
        offset += tag.size() + integerAt(tag, 4, 4, bigEndian);
        if (offset > input.size()) {
            refuseTruncated(file);
        }
    }
}

std::optional<ArrayLayout> matlabType(const matvar_t& variable) {
    using enum SampleFormat::Kind;
    static const std::map<int, std::pair<SampleFormat::Kind, int>> types{
        {MAT_C_DOUBLE, {Float, 8}},   {MAT_C_SINGLE, {Float, 4}},    {MAT_C_INT8, {Signed, 1}},
        {MAT_C_UINT8, {Unsigned, 1}}, {MAT_C_INT16, {Signed, 2}},    {MAT_C_UINT16, {Unsigned, 2}},
        {MAT_C_INT32, {Signed, 4}},   {MAT_C_UINT32, {Unsigned, 4}}, {MAT_C_INT64, {Signed, 8}},
        {MAT_C_UINT64, {Unsigned, 8}}};
    const auto found = types.find(variable.class_type);
    if (found == types.end() || variable.isComplex != 0 || variable.name == nullptr ||
        variable.dims == nullptr) {
        return std::nullopt;
    }
    return ArrayLayout{found->second.first, found->second.second, std::endian::native == std::endian::big};
}

std::vector<double> listIn(mat_t* file, matvar_t* variable, ArrayLayout layout, int length) {
    std::vector<std::uint8_t> slab(static_cast<std::size_t>(length) * layout.sampleBytes);
    if (length == 0 || Mat_VarReadDataLinear(file, variable, slab.data(), 0, 1, length) != 0) {
        return {};
    }
    layout.across = layout.sampleBytes;
    cv::Mat values(1, length, layout.format().depth());
    readArray(layout, bytesIn(slab), {0, 1}, {0}, values);
    return cv::Mat1d(values);
}

class MatlabRows final : public RowSource {
public:
    MatlabRows(const ImagePlane& plane, StoredArray array, ChosenCube cube, ArrayLayout layout)
        : plane_(plane), array_(std::move(array)), cube_(std::move(cube)), layout_(layout) {}

    /// Columns are stored whole, and compressed ones can be read only from the start.
    int blockHeight() const override { return plane_.storedSize.height; }

    void read(cv::Range rows, const std::vector<int>& channels, cv::Mat& stacked) override {
        const MatFile file = openMatlab(plane_.file);
        const MatVariable variable(Mat_VarReadInfo(file.get(), array_.name.c_str()), &Mat_VarFree);
        std::array<int, 3> start{};
        std::array<int, 3> count{};
        std::array<int, 3> step{1, 1, 1};
        for (const auto& [index, range] : {std::pair(cube_.y, rows),
                                           {cube_.x, {0, stacked.cols}},
                                           {cube_.band, {channels.front(), channels.back() + 1}}}) {
            start.at(index) = range.start;
            count.at(index) = range.size();
        }
        cube_.layOut(layout_, {count.begin(), count.end()}, true);
        std::vector<std::uint8_t> slab(std::size_t{1} * count[0] * count[1] * count[2] * layout_.sampleBytes);
        const auto type = variable ? matlabType(*variable) : std::nullopt;
        if (!type || type->sampleBytes != layout_.sampleBytes || variable->rank != std::ssize(array_.shape) ||
            Mat_VarReadData(file.get(), variable.get(), slab.data(), start.data(), step.data(),
                            count.data()) != 0 ||
            !matioComplaint().empty()) {
            refuseUndecodable(plane_.file, matioComplaint());
        }
        std::vector<int> inSlab = channels;
        std::ranges::for_each(inSlab, [&](int& channel) { channel -= channels.front(); });
        readArray(layout_, bytesIn(slab), {0, rows.size()}, inSlab, stacked);
    }

private:
    const ImagePlane& plane_;
    StoredArray array_;
    ChosenCube cube_;
    ArrayLayout layout_;
};

} // namespace

std::vector<ImagePlane> listMatlabPlanes(const Path& file, const ReadingChoices& choices) {
    const File input(file, File::Mode::Read);
    std::string header(128, '\0');
    if (input.size() < header.size()) {
        refuseTruncated(file);
    }
    input.read(0, header.data(), header.size());
    const bool bigEndian = header.ends_with("MI");
    const std::uint64_t version = integerAt(header, 124, 2, bigEndian);
    if (version == MAT_FT_MAT73) {
        return listMatlab73Planes(file, choices);
    }
    if (version != MAT_FT_MAT5 || (!bigEndian && !header.ends_with("IM"))) {
        refuseUndecodable(file, "");
    }
    requireWholeVariables(file, input, bigEndian);

    const MatFile opened = openMatlab(file);
    std::vector<StoredArray> arrays;
    std::vector<ArrayLayout> layouts;
    bool compressed = false;
    while (const MatVariable variable{Mat_VarReadNextInfo(opened.get()), &Mat_VarFree}) {
        if (const auto layout = matlabType(*variable)) {
            StoredArray& array = arrays.emplace_back(
                StoredArray{variable->name, {variable->dims, variable->dims + variable->rank}});
            array.values =
                listIn(openMatlab(file).get(), variable.get(), *layout, static_cast<int>(array.listLength()));
            layouts.push_back(*layout);
            compressed = compressed || variable->compression != MAT_COMPRESSION_NONE;
        }
    }
    const ChosenCube cube = chooseCube(file, arrays, choices);
    ImagePlane plane = cube.plane;
    if (!compressed && pixelCount(plane.storedSize) * plane.channels.size() > input.size()) {
        refuseTruncated(file);
    }
    requirePlausibleSize(file, plane, input.size());
    plane.stored = layouts[cube.array].format();
    plane.decoder = decodedBy<MatlabRows>(arrays[cube.array], cube, layouts[cube.array]);
    return {plane};
}

} // namespace npc
