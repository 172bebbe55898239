#include "core/formats/file_format.hpp"

#include "core/formats/array_files.hpp"
#include "core/formats/bmp.hpp"
#include "core/formats/jpeg.hpp"
#include "core/formats/jpeg2000.hpp"
#include "core/formats/png.hpp"
#include "core/formats/tiff.hpp"
#include "core/support/error.hpp"
#include "core/support/system.hpp"
#include "core/support/translation.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace npc {

using namespace std::string_view_literals;

const std::vector<FileFormat>& fileFormats() {
    static const std::vector<FileFormat> all{
        {"TIFF",
         "GTiff",
         {".tif", ".tiff", ".btf", ".tf8"},
         isTiff,
         listTiffPlanes,
         describeTiff,
         FileFormat::Colours::AsListed},
        {"PNG",
         "PNG",
         {".png"},
         [](std::string_view start) { return start.starts_with("\x89PNG\r\n\x1a\n"); },
         listPngPlanes,
         describePng},
        {"JPEG",
         "JPEG",
         {".jpg", ".jpeg", ".jpe"},
         [](std::string_view start) { return start.starts_with("\xff\xd8\xff"); },
         nullptr,
         describeJpeg,
         FileFormat::Colours::AsGdalSays,
         true},
        {"JPEG 2000",
         "JP2OpenJPEG",
         {".jp2", ".j2k", ".j2c", ".jpx", ".jpf", ".jph", ".jhc", ".jpc"},
         [](std::string_view start) {
             return start.starts_with("\0\0\0\x0cjP  "sv) || start.starts_with("\xff\x4f\xff\x51");
         },
         listJpeg2000Planes},
        {"BMP",
         "BMP",
         {".bmp", ".dib"},
         [](std::string_view start) { return start.starts_with("BM") && start.substr(6, 4) == "\0\0\0\0"sv; },
         listBmpPlanes},
        {"NumPy",
         nullptr,
         {".npy"},
         [](std::string_view start) { return start.starts_with("\x93NUMPY"); },
         listNumpyPlanes},
        {"HDF5",
         nullptr,
         {".h5", ".hdf5", ".he5"},
         [](std::string_view start) { return start.starts_with("\x89HDF\r\n\x1a\n"); },
         listHdf5Planes},
        {"MATLAB",
         nullptr,
         {".mat"},
         [](std::string_view start) { return start.starts_with("MATLAB "); },
         listMatlabPlanes}};
    return all;
}

const FileFormat& enviFormat() {
    static const FileFormat envi{"ENVI", nullptr, {".hdr"}, nullptr};
    return envi;
}

std::string adviceOnForeignFormat(const Path& file) {
    constexpr const char* byEditor = toTranslate("save it as TIFF or PNG in an image editor");
    constexpr const char* byFiji = toTranslate("open it in Fiji with Bio-Formats, and save it as TIFF");
    constexpr const char* byGdal = toTranslate("convert it to TIFF with gdal_translate");
    constexpr const char* byMaker = toTranslate("export it as TIFF or ENVI from the program that wrote it");
    static const std::map<std::string, std::pair<const char*, const char*>> known{
        {".gif", {"GIF", byEditor}},
        {".heic", {"HEIF", byEditor}},
        {".heif", {"HEIF", byEditor}},
        {".avif", {"AVIF", byEditor}},
        {".jxl", {"JPEG XL", byEditor}},
        {".psd", {"Photoshop", byEditor}},
        {".psb", {"Photoshop", byEditor}},
        {".webp", {"WebP", byEditor}},
        {".xcf", {"GIMP", byEditor}},
        {".kra", {"Krita", byEditor}},
        {".pgm", {"Netpbm", byEditor}},
        {".ppm", {"Netpbm", byEditor}},
        {".pnm", {"Netpbm", byEditor}},
        {".exr", {"OpenEXR", byEditor}},
        {".djvu", {"DjVu", byEditor}},
        {".fits", {"FITS", byFiji}},
        {".fit", {"FITS", byFiji}},
        {".czi", {"Zeiss CZI", byFiji}},
        {".nd2", {"Nikon ND2", byFiji}},
        {".lif", {"Leica LIF", byFiji}},
        {".dcm", {"DICOM", byFiji}},
        {".nii", {"NIfTI", byFiji}},
        {".im3", {"PerkinElmer IM3", byFiji}},
        {".nc", {"netCDF", byGdal}},
        {".hdf", {"HDF4", byGdal}},
        {".zarr", {"Zarr", byGdal}},
        {".spe", {"Princeton SPE", byMaker}},
        {".bcf", {"Bruker BCF", byMaker}},
        {".edf", {"ESRF EDF", byMaker}},
        {".rpl", {"Lispix", byMaker}},
        {".cu3", {"Cubert", byMaker}},
        {".cu3s", {"Cubert", byMaker}},
        {".npz", {"NumPy archive", toTranslate("unzip it, and open the .npy file of the cube")}},
        {".pkl", {"Python pickle", toTranslate("save the array with numpy.save")}}};
    const auto found = known.find(extensionOf(file));
    return found == known.end() ? ""
                                : formatted("the {} format is not read; {}", found->second.first,
                                            translated(found->second.second));
}

bool hasImageExtension(const Path& file) {
    return std::ranges::any_of(fileFormats(), [extension = extensionOf(file)](const FileFormat& format) {
        return std::ranges::count(format.extensions, extension) > 0;
    });
}

bool hasCameraRawExtension(const Path& file) {
    static const std::set<std::string> extensions{".3fr", ".arw", ".cr2", ".cr3", ".crw", ".dcr", ".dng",
                                                  ".eip", ".erf", ".fff", ".iiq", ".kdc", ".mef", ".mos",
                                                  ".mrw", ".nef", ".nrw", ".orf", ".pef", ".raf", ".rw2",
                                                  ".rwl", ".sr2", ".srf", ".srw", ".x3f"};
    return extensions.contains(extensionOf(file));
}

void refuseCameraRaw(const Path& file) {
    throw FileError(
        file,
        translated("this is a camera raw file; develop it to TIFF first (16 bits, linear, no sharpening)"));
}

void refuseTruncated(const Path& file) {
    throw FileError(
        file,
        translated("the file is truncated: part of the image is missing; copy it again from its source"));
}

void refuseUndecodable(const Path& file, const std::string& detail) {
    const std::string cause = translated("the file is truncated or corrupt, and cannot be decoded");
    throw FileError(file, detail.empty() ? cause : cause + " (" + detail + ")");
}

void requireFile(const Path& file) {
    namespace fs = std::filesystem;
    std::error_code error;
    const fs::file_status status = fs::status(file, error);
    if (status.type() == fs::file_type::not_found) {
        throw FileError(file, translated("no such file or folder"));
    }
    if (error) {
        throw FileError(file, error.message());
    }
    if (!fs::is_regular_file(status)) {
        throw FileError(file, fs::is_directory(status) ? translated("this is a folder, not a file")
                                                       : translated("not an ordinary file"));
    }
    if (fs::file_size(file, error) == 0) {
        throw FileError(file, translated("the file is empty"));
    }
}

const FileFormat* sniffFormat(const Path& file) {
    requireFile(file);
    const File input(file, File::Mode::Read);
    std::string start(16, ' ');
    input.read(0, start.data(), std::min<std::uint64_t>(start.size(), input.size()));
    const auto begins = [&](auto... signatures) { return (start.starts_with(signatures) || ...); };

    // Canon and Phase One raws are TIFFs whose first picture is only a preview.
    const bool rawInTiff =
        isTiff(start) && (start.substr(8, 4) == "CR\2\0"sv || start.substr(8, 7) == "IIIICwa"sv);
    if (hasCameraRawExtension(file) || rawInTiff || begins("FUJIFILMCCD"sv, "IIRO"sv, "IIU\0"sv)) {
        refuseCameraRaw(file);
    }
    const auto found =
        std::ranges::find_if(fileFormats(), [&](const FileFormat& format) { return format.detect(start); });
    return found == fileFormats().end() ? nullptr : &*found;
}

} // namespace npc
