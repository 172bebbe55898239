#include "core/formats/file_format.hpp"

#include "core/formats/envi.hpp"
#include "core/formats/jpeg.hpp"
#include "core/formats/png.hpp"
#include "core/formats/tiff.hpp"
#include "core/support/error.hpp"
#include "core/support/system.hpp"
#include "core/support/translation.hpp"

#include <algorithm>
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
         nullptr,
         FileFormat::Colours::AsListed},
        {"PNG",
         "PNG",
         {".png"},
         [](std::string_view start) { return start.starts_with("\x89PNG\r\n\x1a\n"); },
         nullptr,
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
         {".jp2", ".j2k", ".j2c", ".jpx", ".jpf"},
         [](std::string_view start) {
             return start.starts_with("\0\0\0\x0cjP  "sv) || start.starts_with("\xff\x4f\xff\x51");
         }},
        {"BMP", "BMP", {".bmp"}, [](std::string_view start) {
             return start.starts_with("BM") && start.substr(6, 4) == "\0\0\0\0"sv;
         }}};
    return all;
}

const FileFormat& enviFormat() {
    static const FileFormat envi{
        "ENVI", "ENVI", {".hdr"}, nullptr, nullptr, readEnviMetadata, FileFormat::Colours::Never};
    return envi;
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
