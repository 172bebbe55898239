#include "core/formats/cube_choice.hpp"

#include "core/formats/image_file.hpp"
#include "core/formats/stack_metadata.hpp"
#include "core/raster/tile_grid.hpp"
#include "core/support/limits.hpp"
#include "core/support/translation.hpp"

#include <fmt/ranges.h>

#include <algorithm>

namespace npc {
namespace {

/// A plane's number is its array's place among those that could be pictures times six, plus the place here.
constexpr std::array<std::string_view, 6> axisOrders{"yxb", "byx", "ybx", "xyb", "bxy", "xby"};

bool nameHasAny(const StoredArray& array, std::initializer_list<const char*> words) {
    return std::ranges::any_of(words, [name = asciiLower(array.name)](const char* word) {
        return name.find(word) != std::string::npos;
    });
}

bool couldBePicture(const StoredArray& array) {
    return (array.shape.size() == 2 || array.shape.size() == 3) &&
           std::ranges::count_if(array.shape, [](std::uint64_t side) { return side > 1; }) > 1;
}

std::string describedArray(const StoredArray& array) {
    return fmt::format("{}{}({})", array.name, array.name.empty() ? "" : " ", fmt::join(array.shape, " x "));
}

const StoredArray* wavelengthsFor(std::uint64_t bands, const std::vector<StoredArray>& arrays) {
    const auto found = std::ranges::find_if(arrays, [&](const StoredArray& one) {
        return one.values.size() == bands &&
               nameHasAny(one, {"wave", "wl", "wvl", "lambda", "band", "cent"}) &&
               !nameHasAny(one, {"width", "fwhm", "number", "bad"});
    });
    return found == arrays.end() ? nullptr : &*found;
}

std::size_t chooseArray(const Path& file, const std::vector<StoredArray>& arrays,
                        const std::vector<std::size_t>& pictures, const ReadingChoices& choices) {
    std::vector<std::size_t> likely = pictures;
    const auto prefer = [&](const auto& wanted) {
        if (std::ranges::any_of(likely, wanted)) {
            std::erase_if(likely, std::not_fn(wanted));
        }
    };
    const auto isNamed = [&](std::size_t index) {
        return arrays[index].name == choices.array || "/" + arrays[index].name == choices.array;
    };
    prefer(isNamed);
    prefer([&](std::size_t index) { return arrays[index].shape.size() == 3; });
    prefer([&](std::size_t index) {
        return !nameHasAny(arrays[index],
                           {"rgb", "preview", "thumb", "truth", "label", "mask", "white", "dark"});
    });
    if (likely.size() == 1 && (choices.array.empty() || isNamed(likely.front()))) {
        return likely.front();
    }
    std::vector<std::string> names;
    std::vector<DoubtfulReading::Way> ways;
    for (const std::size_t index : pictures) {
        ways.push_back({names.emplace_back(describedArray(arrays[index])), choices});
        ways.back().choices.array = arrays[index].name;
    }
    throw DoubtfulReading(
        file, formatted("it holds the arrays {}; name the cube with --array", fmt::join(names, ", ")), ways);
}

std::string chooseAxes(const Path& file, const StoredArray& cube, const std::vector<StoredArray>& arrays,
                       const ReadingChoices& choices, std::vector<std::string>& warnings) {
    const std::vector<std::uint64_t>& shape = cube.shape;
    if (shape.size() == 2) {
        return choices.axes.find('x') < choices.axes.find('y') ? "xyb" : "yxb";
    }
    if (!choices.axes.empty()) {
        return choices.axes;
    }
    // MATLAB's hypercube is called so, and its indices are reversed when it is written to HDF5.
    const auto withBandsAt = [&](std::ptrdiff_t index) {
        return std::string(index == 0 && cube.name == "DataCube" ? "xy" : "yx").insert(index, "b");
    };
    const auto isListed = [&](std::uint64_t side) { return wavelengthsFor(side, arrays) != nullptr; };
    if (std::ranges::count_if(shape, isListed) == 1) {
        std::string axes = withBandsAt(std::ranges::find_if(shape, isListed) - shape.begin());
        if (axes.starts_with('b')) {
            warnings.push_back(formatted(
                "{}: {} is read as by --axes {}; if the page comes out transposed, swap x and y there",
                toUtf8(file), describedArray(cube), axes));
        }
        return axes;
    }
    const auto shortest = std::ranges::min_element(shape);
    if (std::ranges::count_if(shape, [&](std::uint64_t side) { return side / 2 < *shortest; }) <= 1 ||
        *shortest > limits::bands) {
        std::string axes = withBandsAt(shortest - shape.begin());
        if (*shortest > 1) {
            warnings.push_back(
                formatted("{}: the shortest axis of {} is taken for the bands, as by --axes {}", toUtf8(file),
                          describedArray(cube), axes));
        }
        return axes;
    }
    std::vector<DoubtfulReading::Way> ways;
    for (const std::string_view axes : std::span(axisOrders).first(3)) {
        ways.push_back({formatted("{} bands of {} x {} pixels", shape[axes.find('b')], shape[axes.find('x')],
                                  shape[axes.find('y')]),
                        choices});
        ways.back().choices.axes = axes;
    }
    throw DoubtfulReading(
        file,
        formatted("any axis of {} could be the bands; say which with --axes yxb, byx or ybx",
                  describedArray(cube)),
        ways);
}

} // namespace

std::uint64_t StoredArray::listLength() const {
    return !shape.empty() && shape.size() <= 2 && !couldBePicture(*this) && std::ranges::min(shape) > 0 &&
                   std::ranges::max(shape) <= limits::bands
               ? std::ranges::max(shape)
               : 0;
}

void ChosenCube::layOut(ArrayLayout& layout, std::vector<std::uint64_t> shape, bool firstIsFastest) const {
    shape.resize(3, 1);
    std::array<std::uint64_t, 3> strides{};
    std::uint64_t stride = layout.sampleBytes;
    for (const int index : firstIsFastest ? std::array{0, 1, 2} : std::array{2, 1, 0}) {
        strides.at(index) = std::exchange(stride, stride * shape[index]);
    }
    layout.across = strides.at(x);
    layout.down = strides.at(y);
    layout.betweenChannels = strides.at(band);
}

ChosenCube chooseCube(const Path& file, const std::vector<StoredArray>& arrays,
                      const ReadingChoices& choices) {
    std::vector<std::size_t> pictures;
    for (std::size_t index = 0;
         index < arrays.size() && (pictures.size() + 1) * axisOrders.size() <= limits::bands; ++index) {
        if (couldBePicture(arrays[index])) {
            pictures.push_back(index);
        }
    }
    if (pictures.size() <= choices.plane.value_or(0) / axisOrders.size()) {
        throw FileError(file, translated("it holds no array of real numbers with two or three axes; save the "
                                         "cube as a variable of its own"));
    }
    ChosenCube chosen;
    ImagePlane& plane = chosen.plane;
    chosen.array = choices.plane ? pictures[*choices.plane / axisOrders.size()]
                                 : chooseArray(file, arrays, pictures, choices);
    const StoredArray& cube = arrays[chosen.array];
    const std::string axes = choices.plane ? std::string(axisOrders.at(*choices.plane % axisOrders.size()))
                                           : chooseAxes(file, cube, arrays, choices, plane.warnings);
    plane.number =
        static_cast<int>((std::ranges::find(pictures, chosen.array) - pictures.begin()) * axisOrders.size() +
                         (std::ranges::find(axisOrders, axes) - axisOrders.begin()));
    plane.array = cube.name;
    plane.axes = axes;
    chosen.y = axes.find('y');
    chosen.x = axes.find('x');
    chosen.band = axes.find('b');
    const auto sideAt = [&](std::size_t index) {
        return index < cube.shape.size()
                   ? static_cast<std::int64_t>(std::min<std::uint64_t>(cube.shape[index], INT64_MAX))
                   : 1;
    };
    requireWithinLimits(file, sideAt(chosen.x), sideAt(chosen.y), sideAt(chosen.band));
    plane.storedSize = {static_cast<int>(sideAt(chosen.x)), static_cast<int>(sideAt(chosen.y))};
    numberChannels(plane, sideAt(chosen.band));
    const StoredArray* wavelengths = wavelengthsFor(plane.channels.size(), arrays);
    for (ChannelInfo& channel : plane.channels) {
        channel.wavelengthNm = wavelengths != nullptr
                                   ? nanometres(fmt::format("{}", wavelengths->values[channel.index]), "")
                                   : std::nullopt;
    }
    // A list that counts the bands from 0 or 1 is not one of micrometres.
    if (wavelengths != nullptr && wavelengths->values.front() <= 1 &&
        wavelengths->values.back() ==
            wavelengths->values.front() + static_cast<double>(plane.channels.size() - 1)) {
        std::ranges::for_each(plane.channels, [](ChannelInfo& channel) { channel.wavelengthNm.reset(); });
    }
    return chosen;
}

void requirePlausibleSize(const Path& file, const ImagePlane& plane, std::uint64_t storedBytes) {
    constexpr std::uint64_t bestCompression = 2000;
    if (pixelCount(plane.storedSize) * plane.channels.size() / bestCompression > storedBytes) {
        throw FileError(file, formatted("it claims {} bands of {} pixels, but holds next to no data",
                                        plane.channels.size(), sizeText(plane.storedSize)));
    }
}

} // namespace npc
