#include "core/formats/envi.hpp"

#include "core/formats/file_format.hpp"
#include "core/formats/image_file.hpp"
#include "core/formats/stack_metadata.hpp"
#include "core/raster/tile_grid.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"

#include <cpl_vsi.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <map>

namespace npc {
namespace {

namespace fs = std::filesystem;

constexpr std::array dataExtensions{"",     ".img",  ".dat", ".raw",  ".bsq",   ".bil",
                                    ".bip", ".cube", ".bin", ".envi", ".hyspex"};

/// `base` with `extension` in lower or upper case, if there is such a file.
std::optional<Path> existing(const Path& base, std::string extension) {
    std::error_code ignored;
    for (int attempt = 0; attempt < 2; ++attempt) {
        Path file = base;
        file += extension;
        if (fs::is_regular_file(file, ignored)) {
            return file;
        }
        std::ranges::transform(extension, extension.begin(),
                               [](char c) { return c == '.' ? c : static_cast<char>(c - 'a' + 'A'); });
    }
    return std::nullopt;
}

/// Like std::getline, but a carriage return ends a line too, as it does for GDAL.
bool readHeaderLine(std::istream& header, std::string& line) {
    line.clear();
    for (char next = 0; header.get(next) && next != '\n' && next != '\r';) {
        line += next;
    }
    return header.good() || !line.empty();
}

std::vector<std::string> listField(GDALDatasetH dataset, const char* key) {
    std::string text = asUtf8(GDALGetMetadataItem(dataset, key, "ENVI"));
    std::erase_if(text, [](char c) { return c == '{' || c == '}'; });
    std::vector<std::string> items = split(text, ',');
    if (trimmed(items.back()).empty()) {
        items.pop_back();
    }
    return items;
}

void requireAllData(GDALDatasetH dataset, const ImagePlane& plane) {
    const auto field = [&](const char* key) {
        return parseNumber(asUtf8(GDALGetMetadataItem(dataset, key, "ENVI"))).value_or(0);
    };
    const auto needed = static_cast<std::uint64_t>(std::clamp(field("header_offset"), 0.0, 1e15)) +
                        pixelCount(plane.storedSize) * plane.channels.size() * (plane.stored.bits / 8);
    const std::string name = (field("file_compression") != 0 ? "/vsigzip/" : "") + gdalPath(plane.file);
    const std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> data(VSIFOpenL(name.c_str(), "rb"), &VSIFCloseL);
    char last = 0;
    if (!data || VSIFSeekL(data.get(), needed - 1, SEEK_SET) != 0 ||
        VSIFReadL(&last, 1, 1, data.get()) != 1) {
        throw FileError(
            plane.file,
            formatted("the data is truncated: its header {} describes {} bytes, and the file holds fewer",
                      toUtf8(plane.header.filename()), withThousands(needed)));
    }
}

} // namespace

std::optional<EnviFiles> findEnviFiles(const Path& file) {
    const Path base = Path(file).replace_extension();
    if (extensionOf(file) == ".hdr") {
        for (const char* extension : dataExtensions) {
            if (const auto data = existing(base, extension)) {
                return EnviFiles{file, *data};
            }
        }
        throw FileError(file, formatted("this ENVI header has no data file beside it: {} is missing, with "
                                        ".img, .dat, .raw or no extension",
                                        toUtf8(base.filename())));
    }
    auto header = hasImageExtension(file) ? std::nullopt : existing(file, ".hdr");
    if (!header && std::ranges::find(dataExtensions, extensionOf(file)) != dataExtensions.end()) {
        header = existing(base, ".hdr");
    }
    return header ? std::optional(EnviFiles{*header, file}) : std::nullopt;
}

void checkEnviHeader(const EnviFiles& files) {
    std::ifstream header(files.header, std::ios::binary);
    std::string line;
    readHeaderLine(header, line);
    if (!line.starts_with("ENVI")) {
        const bool marked =
            line.starts_with("\xef\xbb\xbf") || line.starts_with("\xff\xfe") || line.starts_with("\xfe\xff");
        throw FileError(files.header,
                        marked ? translated("the header starts with a byte-order mark; save it again as "
                                            "plain text (ANSI, or UTF-8 without BOM)")
                               : translated("this is not an ENVI header: its first line must be \"ENVI\""));
    }
    std::map<std::string, std::string> fields;
    while (readHeaderLine(header, line)) {
        if (const std::size_t equals = line.find('='); equals != std::string::npos) {
            fields[asciiLower(trimmed(line.substr(0, equals)))] = trimmed(line.substr(equals + 1));
        }
    }
    // GDAL takes what it can of a bad value and guesses the rest, which would scramble the pixels.
    const auto whole = [&](const std::string& key, double least) {
        const auto value = parseNumber(fields[key]);
        if (!value || *value < least || !std::ranges::all_of(fields[key], isDigit)) {
            throw FileError(files.header, formatted(R"("{}" must be a whole number from {}, not "{}")", key,
                                                    least, fields[key]));
        }
        return static_cast<std::int64_t>(std::min(*value, 1e9 * 3));
    };
    const std::int64_t width = whole("samples", 1);
    const std::int64_t height = whole("lines", 1);
    const std::int64_t bands = whole("bands", 1);
    requireWithinLimits(files.header, width, height, bands);
    whole("data type", 1);
    for (const char* optional : {"header offset", "byte order"}) {
        if (fields.contains(optional)) {
            whole(optional, 0);
        }
    }
    const std::string interleave = asciiLower(fields["interleave"]);
    if (bands > 1 && interleave != "bsq" && interleave != "bil" && interleave != "bip") {
        throw FileError(files.header,
                        formatted(R"("interleave" must be bsq, bil or bip, not "{}")", interleave));
    }
}

void readEnviMetadata(GDALDatasetH dataset, ImagePlane& plane) {
    requireAllData(dataset, plane);
    const std::vector<std::string> names = listField(dataset, "band_names");
    const std::vector<std::string> wavelengths = listField(dataset, "wavelength");
    const std::string unit = asUtf8(GDALGetMetadataItem(dataset, "wavelength_units", "ENVI"));
    const std::size_t count = plane.channels.size();
    if (!wavelengths.empty() && wavelengths.size() != count) {
        plane.warnings.push_back(formatted(
            "{}: it lists {} wavelengths for {} bands, so none is used; decimals need a point, not a comma",
            toUtf8(plane.header), wavelengths.size(), count));
    }
    for (ChannelInfo& info : plane.channels) {
        info.name = names.size() == count ? trimmed(names[info.index]) : "";
        info.wavelengthNm =
            wavelengths.size() == count ? nanometres(wavelengths[info.index], unit) : std::nullopt;
    }
}

} // namespace npc
