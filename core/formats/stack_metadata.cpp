#include "core/formats/stack_metadata.hpp"

#include "core/support/bytes.hpp"
#include "core/support/limits.hpp"

#include <cpl_minixml.h>
#include <cpl_string.h>
#include <nlohmann/json.hpp>

#include <map>
#include <set>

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

std::vector<const CPLXMLNode*> childrenCalled(const CPLXMLNode* parent, std::string_view name) {
    std::vector<const CPLXMLNode*> found;
    for (const CPLXMLNode* node = parent == nullptr ? nullptr : parent->psChild; node != nullptr;
         node = node->psNext) {
        if (node->eType == CXT_Element && node->pszValue == name) {
            found.push_back(node);
        }
    }
    return found;
}

int omeNumber(const CPLXMLNode* node, const std::string& key, int fallback) {
    return std::clamp(parseInteger(CPLGetXMLValue(node, key.c_str(), "")).value_or(fallback), 0,
                      limits::bands + 1);
}

/// One image's planes, in the order of its axes.
struct OmeImage {
    std::vector<ChannelInfo> planes;
    std::map<char, int> strides;

    explicit OmeImage(const CPLXMLNode* pixels) {
        const std::vector<ChannelInfo> channels = omeChannels(pixels);
        std::size_t count = 1;
        // The order names the axes from the fastest to the slowest.
        for (const char axis : std::string(CPLGetXMLValue(pixels, "DimensionOrder", "XYCZT"))) {
            if (count <= limits::bands && (axis == 'C' || axis == 'Z' || axis == 'T')) {
                strides[axis] = static_cast<int>(count);
                count *= axis == 'C' ? channels.size()
                                     : std::max(1, omeNumber(pixels, std::string("Size") + axis, 1));
            }
        }
        for (std::size_t plane = 0; count <= limits::bands && strides.contains('C') && plane < count;
             ++plane) {
            planes.push_back(channels[plane / strides['C'] % channels.size()]);
            if (count > channels.size() && !planes.back().name.empty()) {
                planes.back().name += ":" + std::to_string(plane + 1);
            }
        }
    }
};

} // namespace

std::map<int, ChannelInfo> omePlanes(const std::string& description, const std::string& fileName) {
    if (description.find("<OME") == std::string::npos && description.find(":OME") == std::string::npos) {
        return {};
    }
    const CPLXMLTreeCloser tree(CPLParseXMLString(description.c_str()));
    CPLStripXMLNamespace(tree.get(), nullptr, TRUE);
    const CPLXMLNode* root = tree ? CPLGetXMLNode(tree.get(), "=OME") : nullptr;
    std::map<int, ChannelInfo> planes;
    std::set<std::string> names;
    int number = 0;
    for (const CPLXMLNode* node : childrenCalled(root, "Image")) {
        const CPLXMLNode* pixels = CPLGetXMLNode(node, "Pixels");
        if (pixels == nullptr || ++number > limits::bands) {
            continue;
        }
        OmeImage image(pixels);
        const int count = static_cast<int>(image.planes.size());
        const auto place = [&](int directory, int first, int length) {
            for (int i = 0; i < length && first + i < count; ++i) {
                ChannelInfo info = image.planes[first + i];
                info.name += info.name.empty() || names.insert(info.name).second
                                 ? ""
                                 : " (" + std::to_string(number) + ")";
                planes.emplace(directory + i, info);
            }
        };
        const std::vector<const CPLXMLNode*> entries = childrenCalled(pixels, "TiffData");
        if (entries.empty()) {
            place(planes.empty() ? 0 : planes.rbegin()->first + 1, 0, count);
        }
        for (const CPLXMLNode* entry : entries) {
            // A set may be spread over files, which may have been renamed since.
            const std::string uuid = CPLGetXMLValue(entry, "UUID", "");
            const std::string file = CPLGetXMLValue(entry, "UUID.FileName", "");
            if (file.empty() || file == fileName || uuid == CPLGetXMLValue(root, "UUID", "-")) {
                int first = 0;
                for (const auto& [axis, stride] : image.strides) {
                    first += stride * omeNumber(entry, std::string("First") + axis, 0);
                }
                place(omeNumber(entry, "IFD", 0), first,
                      omeNumber(entry, "PlaneCount", CPLGetXMLNode(entry, "IFD") != nullptr ? 1 : count));
            }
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
                const std::string label = fromUtf16(
                    {reinterpret_cast<const char*>(data.data()) + offset, byteCounts[block]}, bigEndian);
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

std::string fromUtf16(std::string_view bytes, bool bigEndian) {
    std::wstring wide;
    for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
        const int unit = static_cast<int>(integerAt(bytes, i, 2, bigEndian));
        const bool surrogate = unit >= 0xd800 && unit < 0xe000;
        wide.push_back(surrogate ? L'?' : static_cast<wchar_t>(unit));
    }
    const std::unique_ptr<char, decltype(&VSIFree)> text(
        CPLRecodeFromWChar(wide.c_str(), CPL_ENC_UCS2, CPL_ENC_UTF8), &VSIFree);
    return text ? text.get() : "";
}

std::vector<std::int64_t> shapeIn(const std::string& description) {
    constexpr std::size_t longest = 1 << 16;
    const auto record = description.starts_with('{') && description.size() < longest
                            ? nlohmann::json::parse(description, nullptr, false)
                            : nlohmann::json();
    std::vector<std::int64_t> shape;
    if (record.contains("shape") && record["shape"].is_array()) {
        for (const nlohmann::json& side : record["shape"]) {
            if (!side.is_number_unsigned() || side > INT_MAX) {
                return {};
            }
            shape.push_back(side);
        }
    }
    return shape;
}

std::string titleIn(const std::string& description) {
    for (const std::string& line : split(description, '\n')) {
        if (line.starts_with("Title=")) {
            return std::string(trimmed(std::string_view(line).substr(6)));
        }
    }
    return "";
}

} // namespace npc
