#include "core/formats/envi_files.hpp"

#include "core/formats/envi.hpp"
#include "core/formats/file_format.hpp"
#include "core/support/translation.hpp"

#include <algorithm>

namespace npc {
namespace {

constexpr std::array dataExtensions{"",     ".img",  ".dat", ".raw",  ".bsq",   ".bil",
                                    ".bip", ".cube", ".bin", ".envi", ".hyspex"};

std::optional<Path> headerCalled(const Path& base) {
    for (const char* extension : {".hdr", ".HDR", ".Hdr"}) {
        std::error_code ignored;
        if (Path file = Path(base) += extension; std::filesystem::is_regular_file(file, ignored)) {
            return file;
        }
    }
    return std::nullopt;
}

/// Files of the header's name with any other extension, unless they have a header of their own.
std::vector<Path> namesakesOf(const Path& header) {
    const Path base = Path(header).replace_extension();
    std::vector<Path> files;
    std::error_code ignored;
    for (const auto& entry :
         std::filesystem::directory_iterator(base.has_parent_path() ? base.parent_path() : ".", ignored)) {
        const Path file = base.parent_path() / entry.path().filename();
        if (file != header && (file == base || (file.stem() == base.filename() && !headerCalled(file))) &&
            entry.is_regular_file(ignored)) {
            files.push_back(file);
        }
    }
    std::ranges::sort(files);
    return files;
}

std::optional<EnviFiles> dataOf(const Path& headerFile) {
    const std::vector<Path> files = namesakesOf(headerFile);
    if (files.empty()) {
        return std::nullopt;
    }
    const EnviHeader header = EnviHeader::read(headerFile);
    const std::uint64_t needed = bytesDescribedBy(header, headerFile);
    const std::string type = asciiLower(header.text("file type"));
    const bool saysImage = !type.empty() && !type.starts_with("envi");
    constexpr int unfit = 1000;
    // The lower the likelier.
    const auto rankOf = [&](const Path& file) {
        std::error_code ignored;
        const std::uint64_t size = std::filesystem::file_size(file, ignored);
        const auto usual = std::ranges::find(dataExtensions, extensionOf(file)) - dataExtensions.begin();
        if (file == Path(headerFile).replace_extension()) {
            return 0;
        }
        if (hasImageExtension(file)) {
            return extensionOf(file).starts_with(".tif") ? (saysImage ? 1 : 400)
                   : saysImage && type != "tiff"         ? 500
                                                         : unfit;
        }
        if (usual < std::ssize(dataExtensions)) {
            return static_cast<int>(usual) + (size == needed ? 100 : 300);
        }
        return size == needed ? 200 : size > needed && size % needed == 0 ? 600 : unfit;
    };
    const auto best = std::ranges::min_element(files, {}, rankOf);
    if (rankOf(*best) == unfit) {
        return std::nullopt;
    }
    return EnviFiles{headerFile, *best, hasImageExtension(*best)};
}

} // namespace

std::optional<EnviFiles> findEnviFiles(const Path& file) {
    const Path base = Path(file).replace_extension();
    if (extensionOf(file) == ".hdr") {
        if (auto found = dataOf(file)) {
            return found;
        }
        throw FileError(file, formatted("this ENVI header has no data file beside it: {} is missing, with "
                                        ".img, .dat, .raw or no extension",
                                        toUtf8(base.filename())));
    }
    const auto own = headerCalled(file);
    const auto header = own ? own : headerCalled(base);
    if (header && !hasImageExtension(file) &&
        (own || std::ranges::count(dataExtensions, extensionOf(file)) > 0)) {
        return EnviFiles{*header, file};
    }
    try {
        const auto found = header ? dataOf(*header) : std::nullopt;
        return found && found->data.filename() == file.filename() ? found : std::nullopt;
    } catch (const FileError&) {
        // The header's own turn will tell what is wrong with it.
        return std::nullopt;
    }
}

} // namespace npc
