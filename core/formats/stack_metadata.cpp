#include "core/formats/stack_metadata.hpp"

#include "core/support/bytes.hpp"
#include "core/support/limits.hpp"

#include <cpl_minixml.h>
#include <cpl_string.h>

#include <map>

namespace npc {
namespace {

std::vector<ChannelInfo> omeChannels(const CPLXMLNode* pixels) {
    std::vector<ChannelInfo> channels;
    for (const CPLXMLNode* node = pixels->psChild; node != nullptr; node = node->psNext) {
        if (node->eType != CXT_Element || std::string_view(node->pszValue) != "Channel") {
            continue;
        }
        ChannelInfo info{0, CPLGetXMLValue(node, "Name", ""), {}};
        for (const std::string key : {"ExcitationWavelength", "EmissionWavelength"}) {
            if (const auto found = nanometres(CPLGetXMLValue(node, key.c_str(), ""),
                                              CPLGetXMLValue(node, (key + "Unit").c_str(), "nm"))) {
                info.wavelengthNm = found;
            }
        }
        channels.push_back(info);
    }
    return channels;
}

std::string fromUtf16(std::span<const std::uint8_t> bytes, bool bigEndian) {
    std::wstring wide;
    for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
        const int unit = bigEndian ? bytes[i] << 8 | bytes[i + 1] : bytes[i + 1] << 8 | bytes[i];
        const bool surrogate = unit >= 0xd800 && unit < 0xe000;
        wide.push_back(surrogate ? L'?' : static_cast<wchar_t>(unit));
    }
    const std::unique_ptr<char, decltype(&VSIFree)> text(
        CPLRecodeFromWChar(wide.c_str(), CPL_ENC_UCS2, CPL_ENC_UTF8), &VSIFree);
    return text ? text.get() : "";
}

} // namespace

std::vector<ChannelInfo> omePlanes(const std::string& description) {
    if (description.find("<OME") == std::string::npos && description.find(":OME") == std::string::npos) {
        return {};
    }
    const CPLXMLTreeCloser tree(CPLParseXMLString(description.c_str()));
    CPLStripXMLNamespace(tree.get(), nullptr, TRUE);
    const CPLXMLNode* pixels = tree ? CPLGetXMLNode(tree.get(), "=OME.Image.Pixels") : nullptr;
    const std::vector<ChannelInfo> channels =
        pixels != nullptr ? omeChannels(pixels) : std::vector<ChannelInfo>();
    if (channels.empty()) {
        return {};
    }
    // The order names the axes from the fastest to the slowest.
    std::size_t planeCount = 1;
    std::size_t channelStride = 1;
    for (const char axis : std::string(CPLGetXMLValue(pixels, "DimensionOrder", "XYCZT"))) {
        if (axis == 'C') {
            channelStride = planeCount;
            planeCount *= channels.size();
        } else if (axis == 'Z' || axis == 'T') {
            const std::string key = std::string("Size") + axis;
            planeCount *= std::max(1, parseInteger(CPLGetXMLValue(pixels, key.c_str(), "1")).value_or(1));
        }
        if (planeCount > limits::bands) {
            return {};
        }
    }
    std::vector<ChannelInfo> planes;
    for (std::size_t plane = 0; plane < planeCount; ++plane) {
        planes.push_back(channels[plane / channelStride % channels.size()]);
        if (planeCount > channels.size() && !planes.back().name.empty()) {
            planes.back().name += ":" + std::to_string(plane + 1);
        }
    }
    return planes;
}

std::vector<ChannelInfo> imageJPlanes(std::span<const std::uint32_t> byteCounts,
                                      std::span<const std::uint8_t> data) {
    // The first block lists the kinds of the others, four letters and a count each.
    if (byteCounts.empty() || byteCounts[0] < 4 || byteCounts[0] > data.size()) {
        return {};
    }
    const bool bigEndian = data[0] == 'I';
    const auto wordAt = [&](std::size_t offset) {
        return integerAt({reinterpret_cast<const char*>(data.data()), data.size()}, offset, 4, bigEndian);
    };
    constexpr std::uint32_t labelKind = 0x6c61626c; // "labl"
    std::vector<ChannelInfo> planes;
    std::size_t block = 1;
    std::size_t offset = byteCounts[0];
    for (std::size_t entry = 4; entry + 8 <= byteCounts[0]; entry += 8) {
        for (std::uint32_t i = 0; i < wordAt(entry + 4); ++i, offset += byteCounts[block++]) {
            if (block >= byteCounts.size() || offset + byteCounts[block] > data.size()) {
                return {};
            }
            if (wordAt(entry) == labelKind) {
                const std::string label = fromUtf16(data.subspan(offset, byteCounts[block]), bigEndian);
                planes.push_back({0, std::string(trimmed(split(label, '\n').front())), {}});
            }
        }
    }
    return planes;
}

int imageJSliceCount(const std::string& description) {
    if (description.starts_with("ImageJ=")) {
        for (const std::string& line : split(description, '\n')) {
            if (line.starts_with("images=")) {
                return parseInteger(line.substr(7)).value_or(1);
            }
        }
    }
    return 1;
}

std::optional<double> nanometres(std::string_view number, std::string_view unit) {
    static const std::map<std::string, double> factors{
        {"nm", 1},       {"nanometer", 1}, {"nanometre", 1},    {"um", 1e3},
        {"µm", 1e3},     {"μm", 1e3},      {"micrometer", 1e3}, {"micrometre", 1e3},
        {"micron", 1e3}, {"mm", 1e6},      {"millimeter", 1e6}, {"angstrom", 0.1}};
    const auto value = parseNumber(number);
    if (!value || *value <= 0) {
        return std::nullopt;
    }
    std::string name = asciiLower(trimmed(unit));
    if (name.ends_with('s')) {
        name.pop_back();
    }
    if (name.empty() || name == "unknown") {
        name = *value < 30 ? "um" : "nm";
    }
    const auto factor = factors.find(name);
    // Rounded, so that 0.365 micrometres is 365 and not a hair less.
    return factor == factors.end() ? std::nullopt
                                   : std::optional(std::round(*value * factor->second * 1e6) / 1e6);
}

} // namespace npc
