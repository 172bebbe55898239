#include "core/formats/file_format.hpp"

#include "core/support/error.hpp"
#include "core/support/system.hpp"
#include "core/support/translation.hpp"

#include <algorithm>
#include <set>

namespace npc {

using namespace std::string_view_literals;

bool hasImageExtension(const Path& file) {
    static const std::set<std::string> extensions{".tif", ".tiff", ".btf", ".tf8", ".png", ".jpg", ".jpeg",
                                                  ".jpe", ".jp2",  ".j2k", ".j2c", ".jpx", ".jpf", ".bmp"};
    return extensions.contains(extensionOf(file));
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

std::optional<FileFormat> sniffFormat(const Path& file) {
    requireFile(file);
    const File input(file, File::Mode::Read);
    std::string start(16, ' ');
    input.read(0, start.data(), std::min<std::uint64_t>(start.size(), input.size()));
    const auto begins = [&](auto... signatures) { return (start.starts_with(signatures) || ...); };

    const bool tiff = begins("II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv);
    // Canon and Phase One raws are TIFFs whose first picture is only a preview.
    const bool rawInTiff = tiff && (start.substr(8, 4) == "CR\2\0"sv || start.substr(8, 7) == "IIIICwa"sv);
    if (hasCameraRawExtension(file) || rawInTiff || begins("FUJIFILMCCD"sv, "IIRO"sv, "IIU\0"sv)) {
        refuseCameraRaw(file);
    }
    if (tiff) {
        return FileFormat::Tiff;
    }
    if (begins("\x89PNG\r\n\x1a\n"sv)) {
        return FileFormat::Png;
    }
    if (begins("\xff\xd8\xff"sv)) {
        return FileFormat::Jpeg;
    }
    if (begins("\0\0\0\x0cjP  "sv, "\xff\x4f\xff\x51"sv)) {
        return FileFormat::Jpeg2000;
    }
    if (begins("BM"sv) && start.substr(6, 4) == "\0\0\0\0"sv) {
        return FileFormat::Bmp;
    }
    return std::nullopt;
}

} // namespace npc
