#include "core/formats/array_files.hpp"
#include "core/formats/cube_choice.hpp"
#include "core/formats/file_format.hpp"
#include "core/support/translation.hpp"

#include <hdf5.h>

#include <bit>
#include <map>
#include <mutex>
#include <numeric>

namespace npc {
namespace {

/// The library may be built for one thread, and prints its errors unless told not to.
std::unique_lock<std::mutex> enterHdf5() {
    static std::mutex mutex;
    std::unique_lock lock(mutex);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    H5PLset_loading_state(0);
    return lock;
}

class Hdf5Handle {
public:
    Hdf5Handle(hid_t id) : id_(id) {} // NOLINT(*-explicit-*): it stands in for the library's own type
    Hdf5Handle(const Hdf5Handle&) = delete;
    Hdf5Handle& operator=(const Hdf5Handle&) = delete;
    ~Hdf5Handle() { H5Idec_ref(id_); }
    operator hid_t() const { return id_; } // NOLINT(*-explicit-*)

private:
    hid_t id_;
};

hid_t openHdf5(const Path& file) {
    const Hdf5Handle access = H5Pcreate(H5P_FILE_ACCESS);
    // Locking fails on many shares, and nothing is written.
    H5Pset_file_locking(access, false, true);
    const hid_t opened = H5Fopen(toUtf8(file).c_str(), H5F_ACC_RDONLY, access);
    if (opened < 0) {
        refuseUndecodable(file, "");
    }
    return opened;
}

/// Empty unless it holds plain numbers.
std::vector<std::uint64_t> shapeOf(hid_t space, hid_t type) {
    const bool numeric = H5Tget_class(type) == H5T_INTEGER || H5Tget_class(type) == H5T_FLOAT;
    std::vector<hsize_t> sides(numeric ? std::max(0, H5Sget_simple_extent_ndims(space)) : 0);
    if (!sides.empty()) {
        H5Sget_simple_extent_dims(space, sides.data(), nullptr);
    }
    return {sides.begin(), sides.end()};
}

bool liesInOtherFiles(hid_t dataset) {
    const Hdf5Handle creation = H5Dget_create_plist(dataset);
    return H5Pget_external_count(creation) != 0 || H5Pget_layout(creation) == H5D_VIRTUAL;
}

herr_t noteAttribute(hid_t object, const char* name, const H5A_info_t* /*info*/, void* found) {
    const Hdf5Handle attribute = H5Aopen(object, name, H5P_DEFAULT);
    StoredArray list{name, shapeOf(Hdf5Handle(H5Aget_space(attribute)), Hdf5Handle(H5Aget_type(attribute)))};
    list.values.resize(list.listLength());
    if (!list.values.empty() && H5Aread(attribute, H5T_NATIVE_DOUBLE, list.values.data()) >= 0) {
        static_cast<std::vector<StoredArray>*>(found)->push_back(list);
    }
    return 0;
}

herr_t noteLink(hid_t root, const char* name, const H5L_info_t* link, void* found) {
    auto& arrays = *static_cast<std::vector<StoredArray>*>(found);
    // MATLAB keeps the contents of cells under "#refs#".
    if (link->type != H5L_TYPE_HARD || *name == '#') {
        return 0;
    }
    const Hdf5Handle object = H5Oopen(root, name, H5P_DEFAULT);
    H5Aiterate2(object, H5_INDEX_NAME, H5_ITER_INC, nullptr, noteAttribute, found);
    if (H5Iget_type(object) == H5I_DATASET && !liesInOtherFiles(object)) {
        StoredArray array{name, shapeOf(Hdf5Handle(H5Dget_space(object)), Hdf5Handle(H5Dget_type(object)))};
        array.values.resize(array.listLength());
        if (array.values.empty() ||
            H5Dread(object, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, array.values.data()) >= 0) {
            arrays.push_back(array);
        }
    }
    constexpr std::size_t mostArrays = 10000;
    return arrays.size() > mostArrays ? 1 : 0;
}

class Hdf5Rows final : public RowSource {
public:
    Hdf5Rows(const ImagePlane& plane, StoredArray array, ChosenCube cube, bool reversed)
        : plane_(plane), array_(std::move(array)), cube_(std::move(cube)), reversed_(reversed) {}

    void read(cv::Range rows, const std::vector<int>& channels, cv::Mat& stacked) override {
        // Neighbouring channels come in one piece, since they may share their chunks.
        for (std::size_t first = 0, end = 1; first < channels.size(); first = end++) {
            while (end < channels.size() && channels[end] == channels[end - 1] + 1) {
                ++end;
            }
            cv::Mat part =
                stacked.rowRange(static_cast<int>(first) * rows.size(), static_cast<int>(end) * rows.size());
            readSlab(rows, {channels[first], channels[end - 1] + 1}, part);
        }
    }

private:
    void readSlab(cv::Range rows, cv::Range channels, cv::Mat& stacked) const {
        std::vector<hsize_t> start(3);
        std::vector<hsize_t> count(3);
        for (const auto& [index, range] :
             {std::pair(cube_.y, rows), {cube_.x, {0, stacked.cols}}, {cube_.band, channels}}) {
            start[index] = range.start;
            count[index] = range.size();
        }
        ArrayLayout layout = {SampleFormat::ofDepth(stacked.depth()).kind,
                              static_cast<int>(stacked.elemSize()), std::endian::native == std::endian::big};
        cube_.layOut(layout, {count.begin(), count.end()}, reversed_);
        for (std::vector<hsize_t>* sides : {&start, &count}) {
            sides->resize(array_.shape.size());
            if (reversed_) {
                std::ranges::reverse(*sides);
            }
        }
        std::vector<std::uint8_t> slab(stacked.total() * stacked.elemSize());
        {
            const auto lock = enterHdf5();
            const Hdf5Handle file = openHdf5(plane_.file);
            const Hdf5Handle dataset = H5Dopen2(file, array_.name.c_str(), H5P_DEFAULT);
            const Hdf5Handle space = H5Dget_space(dataset);
            const std::map<int, hid_t> types{{CV_8U, H5T_NATIVE_UINT8},
                                             {CV_16U, H5T_NATIVE_UINT16},
                                             {CV_16S, H5T_NATIVE_INT16},
                                             {CV_32F, H5T_NATIVE_FLOAT},
                                             {CV_64F, H5T_NATIVE_DOUBLE}};
            if (H5Sget_simple_extent_ndims(space) != std::ssize(count) ||
                H5Sselect_hyperslab(space, H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr) <
                    0 ||
                H5Dread(dataset, types.at(stacked.depth()),
                        Hdf5Handle(H5Screate_simple(static_cast<int>(count.size()), count.data(), nullptr)),
                        space, H5P_DEFAULT, slab.data()) < 0) {
                refuseUndecodable(plane_.file, "");
            }
        }
        std::vector<int> all(channels.size());
        std::iota(all.begin(), all.end(), 0);
        readArray(layout, bytesIn(slab), {0, rows.size()}, all, stacked);
    }

    const ImagePlane& plane_;
    StoredArray array_;
    ChosenCube cube_;
    bool reversed_;
};

std::vector<ImagePlane> planesOfHdf5(const Path& file, const ReadingChoices& choices, bool reversed) {
    const auto lock = enterHdf5();
    const Hdf5Handle opened = openHdf5(file);
    std::vector<StoredArray> arrays;
    H5Aiterate2(Hdf5Handle(H5Oopen(opened, "/", H5P_DEFAULT)), H5_INDEX_NAME, H5_ITER_INC, nullptr,
                noteAttribute, &arrays);
    if (H5Lvisit(opened, H5_INDEX_NAME, H5_ITER_INC, noteLink, &arrays) < 0) {
        refuseUndecodable(file, "");
    }
    for (StoredArray& array : arrays) {
        if (reversed) {
            std::ranges::reverse(array.shape);
        }
    }
    const ChosenCube cube = chooseCube(file, arrays, choices);
    const Hdf5Handle dataset = H5Dopen2(opened, arrays[cube.array].name.c_str(), H5P_DEFAULT);
    const Hdf5Handle creation = H5Dget_create_plist(dataset);
    if (H5Pall_filters_avail(creation) <= 0) {
        throw FileError(file, translated("its compression needs an HDF5 plug-in, and those are never loaded; "
                                         "rewrite it with h5repack -f GZIP=4"));
    }
    ImagePlane plane = cube.plane;
    const std::uint64_t stored =
        std::min<std::uint64_t>(H5Dget_storage_size(dataset), std::filesystem::file_size(file));
    stored == 0 ? refuseTruncated(file) : requirePlausibleSize(file, plane, stored);
    const Hdf5Handle type = H5Dget_type(dataset);
    plane.stored = {H5Tget_class(type) == H5T_FLOAT  ? SampleFormat::Kind::Float
                    : H5Tget_sign(type) == H5T_SGN_2 ? SampleFormat::Kind::Signed
                                                     : SampleFormat::Kind::Unsigned,
                    8 * static_cast<int>(std::clamp<std::size_t>(H5Tget_size(type), 1, 8)),
                    {}};
    const Hdf5Handle fill = H5Aopen(dataset, "_FillValue", H5P_DEFAULT);
    if (double value = 0; H5Sget_simple_extent_npoints(Hdf5Handle(H5Aget_space(fill))) == 1 &&
                          H5Aread(fill, H5T_NATIVE_DOUBLE, &value) >= 0 && std::isfinite(value)) {
        plane.stored.noData = value;
    }
    plane.decoder = decodedBy<Hdf5Rows>(arrays[cube.array], cube, reversed);
    return {plane};
}

} // namespace

std::vector<ImagePlane> listHdf5Planes(const Path& file, const ReadingChoices& choices) {
    return planesOfHdf5(file, choices, false);
}

std::vector<ImagePlane> listMatlab73Planes(const Path& file, const ReadingChoices& choices) {
    return planesOfHdf5(file, choices, true);
}

} // namespace npc
