#include "core/survey/file_bands.hpp"

#include "core/formats/file_format.hpp"
#include "core/formats/image_file.hpp"
#include "core/formats/plane_reader.hpp"
#include "core/survey/band_names.hpp"

#include <fmt/core.h>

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
bool isGreyInDisguise(const ImagePlane& plane, const Job& job) {
    const auto isGrey = [](const cv::Vec4b& entry) { return entry[0] == entry[1] && entry[1] == entry[2]; };
    if (plane.model == ColourModel::Palette && std::ranges::all_of(plane.palette, isGrey)) {
        return true;
    }
    bool grey = true;
    readPlane(
        plane, {0, 1, 2},
        [&](cv::Rect, const std::vector<cv::Mat>& rgb) {
            return grey = sameBytes(rgb[0], rgb[1]) && sameBytes(rgb[1], rgb[2]);
        },
        job);
    return grey;
}

/// "Band 3" is what programs write when nobody named the band.
bool isRealName(const std::string& name) {
    return !name.empty() && !(name.starts_with("Band ") && parseInteger(name.substr(5)));
}

void addBandsOfPlane(const ImagePlanePtr& plane, const std::string& base, std::vector<BandSource>& bands,
                     const Job& job) {
    std::span channels(plane->channels);
    if (plane->hasColour()) {
        const auto wavelength = channels[0].wavelengthNm;
        if (isGreyInDisguise(*plane, job)) {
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

} // namespace

std::vector<BandSource> bandsOfFile(const Path& file, const Job& job) {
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
        addBandsOfPlane(plane, base, bands, job);
        for (std::size_t i = first; named && i < bands.size(); ++i) {
            bands[i].wavelengthNm = bands[i].wavelengthNm ? bands[i].wavelengthNm : wavelengthInName(base);
        }
    }
    return bands;
}

} // namespace npc
