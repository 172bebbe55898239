#include "core/formats/envi.hpp"

#include "core/formats/file_format.hpp"
#include "core/formats/image_file.hpp"
#include "core/formats/plain_array.hpp"
#include "core/formats/stack_metadata.hpp"
#include "core/labels/class_json.hpp"
#include "core/raster/tile_grid.hpp"
#include "core/support/limits.hpp"
#include "core/support/translation.hpp"

#include <algorithm>
#include <cfloat>

namespace npc {
namespace {

/// A project tells the two readings of a cube apart by the plane's number.
constexpr int gainedNumber = 1;

struct EnviCube {
    cv::Size size;
    std::size_t bands = 0;
    ArrayLayout layout;
    std::uint64_t bytes = 0;
};

/// The bytes before and after each frame.
std::pair<std::uint64_t, std::uint64_t> frameOffsets(const EnviHeader& header, const Path& file,
                                                     const std::string& key) {
    std::vector<std::uint64_t> offsets;
    for (const std::string& item : header.list(key)) {
        offsets.push_back(parseInteger(item).value_or(-1));
    }
    constexpr std::uint64_t most = 1 << 24;
    if (!offsets.empty() && (offsets.size() != 2 || std::ranges::max(offsets) > most)) {
        throw FileError(file,
                        formatted(R"("{}" must be two numbers of bytes, not "{}")", key, header.text(key)));
    }
    return offsets.empty() ? std::pair<std::uint64_t, std::uint64_t>() : std::pair(offsets[0], offsets[1]);
}

EnviCube cubeOf(const EnviHeader& header, const Path& file) {
    using enum SampleFormat::Kind;
    static const std::map<std::int64_t, std::pair<SampleFormat::Kind, int>> types{
        {1, {Unsigned, 1}},  {2, {Signed, 2}},    {3, {Signed, 4}},  {4, {Float, 4}},    {5, {Float, 8}},
        {12, {Unsigned, 2}}, {13, {Unsigned, 4}}, {14, {Signed, 8}}, {15, {Unsigned, 8}}};
    const std::int64_t width = header.whole("samples", 1);
    const std::int64_t height = header.whole("lines", 1);
    const std::int64_t bands = header.whole("bands", 1);
    requireWithinLimits(file, width, height, bands);
    const std::int64_t type = header.whole("data type", 1);
    if (!types.contains(type)) {
        throw FileError(file, type == 6 || type == 9
                                  ? translated("it holds complex numbers, which are not brightness")
                                  : formatted(R"("data type" {} is unknown)", type));
    }
    const std::int64_t order = header.whole("byte order", 0, 0);
    if (order > 1) {
        throw FileError(file, formatted(R"("byte order" must be 0 or 1, not {})", order));
    }
    EnviCube cube{{static_cast<int>(width), static_cast<int>(height)},
                  static_cast<std::size_t>(bands),
                  {types.at(type).first, types.at(type).second, order == 1}};
    ArrayLayout& layout = cube.layout;

    // From the axis that changes fastest to the slowest.
    using Axis = std::pair<std::uint64_t*, std::uint64_t>;
    const Axis x{&layout.across, width};
    const Axis y{&layout.down, height};
    const Axis band{&layout.betweenChannels, bands};
    const std::string interleave = asciiLower(header.text("interleave"));
    if (bands > 1 && interleave != "bsq" && interleave != "bil" && interleave != "bip") {
        throw FileError(file, formatted(R"("interleave" must be bsq, bil or bip, not "{}")", interleave));
    }
    const std::array axes = interleave == "bil"   ? std::array{x, band, y}
                            : interleave == "bip" ? std::array{band, x, y}
                                                  : std::array{x, y, band};
    const auto [beforeMinor, afterMinor] = frameOffsets(header, file, "minor frame offsets");
    const auto [beforeMajor, afterMajor] = frameOffsets(header, file, "major frame offsets");
    *axes[0].first = layout.sampleBytes;
    *axes[1].first = beforeMinor + axes[0].second * layout.sampleBytes + afterMinor;
    *axes[2].first = beforeMajor + axes[1].second * *axes[1].first + afterMajor;
    const std::uint64_t start = header.whole("header offset", 0, 0);
    layout.offset = start + beforeMajor + beforeMinor;
    cube.bytes = start + axes[2].second * *axes[2].first;
    return cube;
}

std::string surplusWarning(const EnviFiles& files, const EnviCube& cube, std::uint64_t size) {
    const std::uint64_t samples = pixelCount(cube.size) * cube.bands;
    const std::uint64_t each =
        (size - cube.layout.offset) % samples == 0 ? (size - cube.layout.offset) / samples : 0;
    const char* type = each == 2   ? "12 (uint16)"
                       : each == 4 ? "4 (float32)"
                       : each == 8 ? "5 (float64)"
                                   : nullptr;
    return formatted(
        "{}: it has {} bytes, but its header describes {}; {}", toUtf8(files.data), withThousands(size),
        withThousands(cube.bytes),
        type != nullptr
            ? formatted(R"(the "data type" is probably {}, and then these values are wrong)", type)
            : translated(R"(check "lines", "bands" and "header offset")"));
}

std::string classesIn(const EnviHeader& header) {
    const std::vector<std::string> names = header.list("class names");
    const std::vector<std::string> lookup = header.list("class lookup");
    ClassList classes;
    for (std::size_t id = 1; id < std::min<std::size_t>(names.size(), limits::classes + 1); ++id) {
        LabelClass one = defaultClass(static_cast<ClassId>(id));
        one.name = names[id].empty() ? one.name : names[id];
        for (std::size_t part = 0; part < 3 && 3 * id + 2 < lookup.size(); ++part) {
            one.colour =
                (one.colour << 8 | std::clamp(parseInteger(lookup[3 * id + part]).value_or(0), 0, 255)) &
                0xffffff;
        }
        classes.set(one);
    }
    return classes.size() == 0 ? "" : classesToText(classes);
}

/// `channels` are those of all the file's planes.
void describeChannels(const EnviHeader& header, const EnviFiles& files,
                      const std::vector<ChannelInfo*>& channels, ImagePlane& first) {
    const auto listOf = [&](const char* key) {
        std::vector<std::string> items = header.list(key);
        if (!items.empty() && items.size() != channels.size()) {
            first.warnings.push_back(formatted(
                R"({}: "{}" has {} entries for {} bands, so none is used; decimals need a point, not a comma)",
                toUtf8(files.header), key, items.size(), channels.size()));
            items.clear();
        }
        items.resize(channels.size());
        return items;
    };
    const std::vector<std::string> names = listOf("band names");
    const std::vector<std::string> wavelengths = listOf("wavelength");
    const std::vector<std::string> usable = listOf("bbl");
    const auto numbersOf = [&](const char* key, double neutral) {
        std::vector<double> numbers;
        for (const std::string& item : listOf(key)) {
            const std::optional<double> number = parseNumber(item);
            if (!item.empty() && !(number && std::isfinite(*number))) {
                first.warnings.push_back(
                    formatted(R"({}: "{}" holds "{}", which is no number, so none is used)",
                              toUtf8(files.header), key, item));
                return std::vector(channels.size(), neutral);
            }
            numbers.push_back(number.value_or(neutral));
        }
        return numbers;
    };
    const std::vector<double> gains = numbersOf("data gain values", 1);
    const std::vector<double> offsets = numbersOf("data offset values", 0);
    for (std::size_t i = 0; i < channels.size(); ++i) {
        channels[i]->gain = gains[i];
        channels[i]->offset = offsets[i];
        channels[i]->name = names[i].empty() ? channels[i]->name : names[i];
        channels[i]->wavelengthNm = wavelengths[i].empty()
                                        ? channels[i]->wavelengthNm
                                        : nanometres(wavelengths[i], header.text("wavelength units"));
        channels[i]->bad = parseNumber(usable[i]) == 0;
    }
    std::ranges::copy(header.warnings(), std::back_inserter(first.warnings));
    first.classesJson = header.has("class names") ? classesIn(header) : first.classesJson;
}

void takeNoData(const EnviHeader& header, ImagePlane& plane) {
    for (const char* key : {"nodata value", "no data value", "data ignore value"}) {
        if (const auto value = parseNumber(header.text(key))) {
            // The largest float, written to ten digits, lies a little beyond it.
            plane.stored.noData = plane.stored.depth() == CV_32F
                                      ? static_cast<float>(std::clamp<double>(*value, -FLT_MAX, FLT_MAX))
                                      : *value;
            plane.readDifferentlyBefore = plane.readDifferentlyBefore || !header.has("data ignore value");
        }
    }
}

} // namespace

std::uint64_t bytesDescribedBy(const EnviHeader& header, const Path& headerFile) {
    return cubeOf(header, headerFile).bytes;
}

ImagePlane describeEnvi(const EnviFiles& files) {
    const EnviHeader header = EnviHeader::read(files.header);
    const EnviCube cube = cubeOf(header, files.header);
    requireFile(files.data);
    ImagePlane plane;
    plane.file = files.data;
    plane.header = files.header;
    plane.fileFormat = &enviFormat();
    plane.storedSize = cube.size;
    plane.stored = cube.layout.format();
    plane.readDifferentlyBefore =
        header.isUnusual() || header.has("minor frame offsets") || header.has("major frame offsets");
    takeNoData(header, plane);

    const bool gzipped = header.whole("file compression", 0, 0) != 0;
    const std::uint64_t needed = cube.layout.endOf(cube.size, cube.bands);
    const std::uint64_t size = std::filesystem::file_size(files.data);
    if (!gzipped && size < needed) {
        throw FileError(
            files.data,
            formatted("the data is truncated: its header {} describes {} bytes, and the file holds fewer",
                      toUtf8(files.header.filename()), withThousands(needed)));
    }
    if (char last = 0; gzipped) {
        bytesOfFile(files.data, true)(needed - 1, &last, 1);
    } else if (size > cube.bytes) {
        plane.warnings.push_back(surplusWarning(files, cube, size));
    }
    readAsArray(plane, cube.layout, gzipped);

    numberChannels(plane, static_cast<std::int64_t>(cube.bands));
    std::vector<ChannelInfo*> channels;
    std::ranges::transform(plane.channels, std::back_inserter(channels),
                           [](ChannelInfo& one) { return &one; });
    describeChannels(header, files, channels, plane);
    return plane;
}

void addEnviMetadata(const EnviFiles& files, std::vector<ImagePlane>& planes) {
    const EnviHeader header = EnviHeader::read(files.header);
    std::vector<ChannelInfo*> channels;
    for (ImagePlane& plane : planes) {
        plane.header = files.header;
        takeNoData(header, plane);
        plane.readDifferentlyBefore = true;
        std::ranges::transform(plane.channels, std::back_inserter(channels),
                               [](ChannelInfo& one) { return &one; });
    }
    describeChannels(header, files, channels, planes.front());
    for (ImagePlane& plane : planes) {
        plane.name = plane.name.empty() && plane.channels.size() == 1 ? plane.channels[0].name : plane.name;
    }
}

void settleGains(std::vector<ImagePlane>& planes, const ReadingChoices& choices) {
    const auto hasGains = [](const ImagePlane& plane) {
        return std::ranges::any_of(plane.channels,
                                   [](const ChannelInfo& one) { return one.gain != 1 || one.offset != 0; });
    };
    if (std::ranges::none_of(planes, hasGains)) {
        return;
    }
    ImagePlane& plane = planes.front();
    const bool possible = planes.size() == 1 && plane.number == 0 &&
                          (plane.model == ColourModel::Channels || plane.model == ColourModel::Rgb);
    if (possible && (choices.plane ? *choices.plane == gainedNumber : choices.gains)) {
        plane.gained = true;
        plane.number = gainedNumber;
        plane.model = ColourModel::Channels;
        return;
    }
    plane.warnings.push_back(formatted("{}: its gains and offsets are not applied, which changes PC and "
                                       "ratios of bands, but not their ranking; {}",
                                       toUtf8(plane.header),
                                       possible ? translated("--gains applies them")
                                                : translated("save the cube as plain ENVI to apply them")));
}

} // namespace npc
