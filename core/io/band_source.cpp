#include "core/io/band_source.hpp"

#include "core/io/band_names.hpp"
#include "core/io/file_format.hpp"
#include "core/io/image_file.hpp"
#include "core/io/plane_reader.hpp"

#include <fmt/format.h>
#include <opencv2/core.hpp>

#include <algorithm>
#include <cstring>
#include <set>

namespace npc {
namespace {

bool sameBytes(const cv::Mat& a, const cv::Mat& b) {
    for (int y = 0; y < a.rows; ++y) {
        if (std::memcmp(a.ptr(y), b.ptr(y), a.cols * a.elemSize()) != 0) {
            return false;
        }
    }
    return true;
}

/// Reads only as far as the first coloured pixel.
bool isGreyInDisguise(const ImagePlane& plane) {
    const auto isGrey = [](const cv::Vec4b& entry) { return entry[0] == entry[1] && entry[1] == entry[2]; };
    if (plane.model == ColourModel::Palette && std::ranges::all_of(plane.palette, isGrey)) {
        return true;
    }
    bool grey = true;
    readPlane(plane, {0, 1, 2}, [&](cv::Rect, const std::vector<cv::Mat>& rgb) {
        return grey = sameBytes(rgb[0], rgb[1]) && sameBytes(rgb[1], rgb[2]);
    });
    return grey;
}

/// "Band 3" is what programs write when nobody named the band.
bool isRealName(const std::string& name) {
    return !name.empty() && !(name.starts_with("Band ") && parseInteger(name.substr(5)));
}

void addBandsOfPlane(const ImagePlanePtr& plane, const std::string& base, std::vector<BandSource>& bands) {
    std::span channels(plane->channels);
    if (plane->hasColour()) {
        const auto wavelength = channels[0].wavelengthNm;
        if (isGreyInDisguise(*plane)) {
            bands.push_back({plane, 0, base, wavelength});
        } else {
            for (const auto& [index, letter] :
                 {std::pair(0, ":R"), {1, ":G"}, {2, ":B"}, {channel::luma, ":L"}}) {
                bands.push_back({plane, index, base + letter, wavelength, true});
            }
        }
        channels = channels.subspan(3);
    }
    for (const ChannelInfo& info : channels) {
        const bool alone = plane->channels.size() == 1;
        const bool named = !alone && isRealName(info.name);
        const std::string name = alone   ? base
                                 : named ? info.name
                                         : fmt::format("{}:{}", base, info.index + 1);
        bands.push_back({plane, info.index, name,
                         info.wavelengthNm || !named ? info.wavelengthNm : wavelengthInName(name)});
    }
}

/// The captured bands' names without the words that all of them begin with: "f1r_UV" is "UV".
std::vector<std::string> ownNames(std::span<const BandSource> bands) {
    std::vector<std::vector<std::string>> words;
    for (const BandSource& band : bands) {
        if (!band.derivation) {
            words.push_back(wordsOf(band.name));
        }
    }
    std::size_t shared = 0;
    while (std::ranges::all_of(words,
                               [&](const auto& name) {
                                   return name.size() > shared + 1 && name[shared] == words[0][shared];
                               }) &&
           !words.empty()) {
        ++shared;
    }
    std::vector<std::string> names;
    std::ranges::transform(words, std::back_inserter(names), [&](const auto& name) {
        return asciiLower(fmt::format("{}", fmt::join(std::span(name).subspan(shared), " ")));
    });
    return names;
}

} // namespace

BandSource BandSource::derived(std::string name, Derivation derivation) {
    BandSource band{derivation.inputs.at(0).plane, derivation.inputs[0].channel, std::move(name), {}};
    band.derivation = std::make_shared<const Derivation>(std::move(derivation));
    return band;
}

std::vector<BandSource> BandSource::storedParts() const {
    std::vector<BandSource> parts{*this};
    for (const auto& frame : correction ? std::vector{correction->flat, correction->dark}
                                        : std::vector<std::optional<BandSource>>()) {
        if (frame) {
            parts.push_back(*frame);
        }
    }
    return parts;
}

bool BandSource::sameStoredPixelsAs(const BandSource& other) const {
    return !derivation && !other.derivation && channel == other.channel &&
           plane->number == other.plane->number &&
           (plane == other.plane || (file() == other.file() && plane->problem == other.plane->problem));
}

bool BandSource::samePixelsAs(const BandSource& other) const {
    if (derivation && other.derivation) {
        return derivation->recipe == other.derivation->recipe &&
               std::ranges::equal(derivation->inputs, other.derivation->inputs, &BandSource::samePixelsAs);
    }
    return sameStoredPixelsAs(other) && correction == other.correction;
}

std::optional<int> indexOfStored(const BandSource& wanted, std::span<const BandSource> bands) {
    const auto found =
        std::ranges::find_if(bands, [&](const BandSource& one) { return one.sameStoredPixelsAs(wanted); });
    return found == bands.end() ? std::nullopt : std::optional(static_cast<int>(found - bands.begin()));
}

std::optional<int> counterpartOf(std::span<const BandSource> bands, int index,
                                 std::span<const BandSource> others) {
    if (const auto wavelength = bands[index].wavelengthNm) {
        // One wavelength may occur several times: the second here stands for the second there.
        auto earlier = std::ranges::count(bands.first(index), wavelength, &BandSource::wavelengthNm);
        for (int other = 0; other < std::ssize(others); ++other) {
            if (others[other].wavelengthNm == wavelength && earlier-- == 0) {
                return other;
            }
        }
    }
    const std::vector<std::string> ours = ownNames(bands);
    const std::vector<std::string> theirs = ownNames(others);
    if (const auto found = std::ranges::find(theirs, ours[index]); found != theirs.end()) {
        return static_cast<int>(found - theirs.begin());
    }
    const bool nothingTells = std::ranges::find_first_of(ours, theirs) == ours.end() &&
                              ours.size() == theirs.size() &&
                              !(bands[index].wavelengthNm && others[index].wavelengthNm);
    return nothingTells ? std::optional(index) : std::nullopt;
}

std::vector<BandSource> bandsOfFile(const Path& file) {
    const std::vector<ImagePlanePtr> planes = describeImageFile(file);
    const Path& header = planes.front()->header;
    // A header may be called cube.hdr or cube.img.hdr, and its data file may have no extension.
    const bool bare =
        !header.empty() && header.stem() == planes.front()->file.filename() && !header.stem().has_extension();
    const std::string stem = toUtf8(bare ? header.stem() : planes.front()->file.stem());
    std::set<std::string> planeNames;
    for (const ImagePlanePtr& plane : planes) {
        planeNames.insert(plane->name);
    }
    const bool named = planes.size() > 1 && planeNames.size() == planes.size() && !planeNames.contains("");

    std::vector<BandSource> bands;
    for (const ImagePlanePtr& plane : planes) {
        const std::size_t first = bands.size();
        std::string base = planes.size() == 1 ? stem : fmt::format("{}:{}", stem, plane->number + 1);
        if (named) {
            // ImageJ labels each slice with the name of the file that it came from.
            const Path label = pathFromUtf8(plane->name);
            base = hasImageExtension(label) ? toUtf8(label.stem()) : plane->name;
        }
        addBandsOfPlane(plane, base, bands);
        for (std::size_t i = first; named && i < bands.size(); ++i) {
            bands[i].wavelengthNm = bands[i].wavelengthNm ? bands[i].wavelengthNm : wavelengthInName(base);
        }
    }
    return bands;
}

bool standsBefore(const BandSource& a, const BandSource& b) {
    if (a.derivation || b.derivation) {
        return !a.derivation;
    }
    if (a.wavelengthNm != b.wavelengthNm) {
        return a.wavelengthNm.value_or(HUGE_VAL) < b.wavelengthNm.value_or(HUGE_VAL);
    }
    const std::string first = toUtf8(a.file().stem());
    const std::string second = toUtf8(b.file().stem());
    return first != second ? naturalLess(first, second) : naturalLess(toUtf8(a.file()), toUtf8(b.file()));
}

void makeNamesUnique(std::span<BandSource> bands) {
    std::set<std::string> taken;
    for (BandSource& band : bands) {
        const std::string wanted = band.name;
        for (int number = 2; !taken.insert(band.name).second; ++number) {
            band.name = fmt::format("{} ({})", wanted, number);
        }
    }
}

} // namespace npc
