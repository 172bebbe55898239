#include "core/survey/file_bands.hpp"

#include "core/formats/file_format.hpp"
#include "core/formats/image_file.hpp"
#include "core/formats/plane_reader.hpp"
#include "core/raster/tile_grid.hpp"
#include "core/support/translation.hpp"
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

/// Transparency is mostly clear or opaque, or else the same everywhere. Judged by the first rows.
bool looksLikeTransparency(const ImagePlane& plane, int index, const Job& job) {
    const double opaque = plane.stored.kind == SampleFormat::Kind::Float ? 1 : plane.stored.span({});
    std::int64_t pixels = 0;
    std::int64_t between = 0;
    bool varies = false;
    int strips = 4;
    readPlane(
        plane, {index},
        [&](cv::Rect area, const std::vector<cv::Mat>& values) {
            ValueRange range;
            cv::minMaxLoc(values[0], &range.low, &range.high);
            varies = varies || range.width() > 0;
            between += cv::countNonZero((values[0] != 0) & (values[0] != opaque));
            pixels += area.area();
            return --strips > 0;
        },
        job);
    return !varies || 2 * between <= pixels;
}

/// The plane with its alpha channel as a plain one if it is to be a band, or with a warning if it might be.
ImagePlanePtr withAlphaSettled(const ImagePlanePtr& plane, ReadingChoices::Alpha choice, const Job& job) {
    using enum ReadingChoices::Alpha;
    if (!plane->alphaIndex || plane->model == ColourModel::Palette ||
        (choice != Always && looksLikeTransparency(*plane, channel::alpha, job))) {
        return plane;
    }
    ImagePlane changed = *plane;
    // Only TIFF's writers call a fourth band alpha by default.
    const bool taken = choice == Always || (choice == WhereItIsData &&
                                            plane->fileFormat->colours == FileFormat::Colours::AsListed);
    if (taken) {
        changed.model = changed.model == ColourModel::Rgb ? ColourModel::Channels : changed.model;
        changed.channels.push_back({*plane->alphaIndex, "", plane->alphaWavelengthNm});
    }
    if (choice != Always) {
        changed.warnings.push_back(formatted(
            "{}: its last channel is tagged as transparency, but looks like a band. {}", toUtf8(plane->file),
            taken ? translated("It is taken as one")
                  : translated("It is left out; --alpha-as-band takes it")));
    }
    return std::make_shared<const ImagePlane>(std::move(changed));
}

/// A cube that was saved as RGB gives itself away: its "red" is not of the longest wavelength.
ImagePlanePtr withoutFalseColour(const ImagePlanePtr& plane) {
    if (plane->model != ColourModel::Rgb || !plane->channels[0].wavelengthNm ||
        plane->channels[0].wavelengthNm >= plane->channels[2].wavelengthNm) {
        return plane;
    }
    ImagePlane plain = *plane;
    plain.model = ColourModel::Channels;
    return std::make_shared<const ImagePlane>(std::move(plain));
}

/// Image editors save a layer's transparency as an extra sample that says nothing of itself.
bool hasUntaggedTransparency(const ImagePlane& plane, const Job& job) {
    const ChannelInfo& last = plane.channels.back();
    return plane.fileFormat->colours == FileFormat::Colours::AsListed && plane.channels.size() == 2 &&
           !plane.alphaIndex && plane.header.empty() && plane.stored.isTabular() && last.name.empty() &&
           !last.wavelengthNm && looksLikeTransparency(plane, last.index, job);
}

void addBandsOfPlane(const ImagePlanePtr& plane, const std::string& base, std::vector<BandSource>& bands,
                     const Job& job) {
    std::span channels(plane->channels);
    if (plane->hasColour()) {
        const auto wavelength = channels[0].wavelengthNm;
        if (plane->model == ColourModel::Palette && plane->paletteIsForDisplay) {
            bands.push_back({plane, channel::paletteIndex, base, wavelength});
        } else if (isGreyInDisguise(*plane, job)) {
            bands.push_back({plane, 0, base, wavelength});
        } else {
            for (const auto& [index, letter] : {std::pair(0, ":R"), {1, ":G"}, {2, ":B"}}) {
                bands.push_back({plane, index, base + letter, channels[index].wavelengthNm, true});
            }
            bands.push_back({plane, channel::luma, base + ":L",
                             wavelength == channels[1].wavelengthNm ? wavelength : std::nullopt, true});
        }
        channels = channels.subspan(3);
    }
    const bool seeThrough = hasUntaggedTransparency(*plane, job);
    for (const ChannelInfo& info : channels) {
        const bool alone = plane->channels.size() == 1 || (seeThrough && info.index == 0);
        const bool named = !alone && isRealName(info.name);
        const std::string name = alone   ? base
                                 : named ? info.name
                                         : fmt::format("{}:{}", base, info.index + 1);
        bands.push_back({plane, info.index, name,
                         info.wavelengthNm || !named ? info.wavelengthNm : wavelengthInName(name)});
        bands.back().reasonToLeaveOut = info.bad ? formatted("its header marks {} as a bad band", name)
                                        : seeThrough && !alone ? formatted("{} looks like transparency", name)
                                                               : "";
    }
}

/// Why each plane is no band of the file; empty if it is one. Not every writer marks its thumbnails.
std::vector<std::string> reasonsToLeaveOut(const std::vector<ImagePlanePtr>& planes) {
    const auto isPicture = [](const ImagePlane& one) {
        return one.hasColour() && (one.model != ColourModel::Palette || !one.paletteIsForDisplay);
    };
    const cv::Size largest = std::ranges::max(planes, {}, [](const ImagePlanePtr& one) {
                                 return pixelCount(one->size());
                             })->size();
    const auto greys = std::ranges::count_if(
        planes, [&](const ImagePlanePtr& one) { return one->size() == largest && !isPicture(*one); });
    std::vector<std::string> reasons;
    std::ranges::transform(planes, std::back_inserter(reasons), [&](const ImagePlanePtr& plane) {
        return plane->size() != largest ? formatted("its page {} has another size", plane->number + 1)
               : isPicture(*plane) && greys > 2
                   ? formatted("its page {} is a colour preview of the others", plane->number + 1)
                   : "";
    });
    return reasons;
}

} // namespace

std::vector<BandSource> bandsOfFile(const Path& file, const Job& job, const ReadingChoices& choices) {
    std::vector<ImagePlanePtr> planes = describeImageFile(file, choices);
    std::erase_if(planes, [&](const ImagePlanePtr& plane) {
        return choices.onlyThatPlane && plane->number != choices.plane;
    });
    if (planes.empty()) {
        throw FileError(file, formatted("it no longer has a page {}", choices.plane.value_or(0) + 1));
    }
    const Path& header = planes.front()->header;
    // A header may be called cube.hdr or cube.img.hdr, and its data file may have no extension.
    const bool bare =
        !header.empty() && header.stem() == planes.front()->file.filename() && !header.stem().has_extension();
    const std::string stem = toUtf8(bare ? header.stem() : planes.front()->file.stem());

    const std::vector<std::string> reasons = reasonsToLeaveOut(planes);
    std::set<std::string> planeNames;
    for (std::size_t place = 0; place < planes.size(); ++place) {
        if (reasons[place].empty()) {
            planeNames.insert(planes[place]->name);
        }
    }
    const auto kept = std::ranges::count(reasons, "");
    const bool allNamed = kept > 1 && std::ssize(planeNames) == kept && !planeNames.contains("");

    std::vector<BandSource> bands;
    for (std::size_t place = 0; place < planes.size(); ++place) {
        const ImagePlanePtr& plane = planes[place];
        const std::string& reason = reasons[place];
        const std::size_t first = bands.size();
        const bool named = allNamed && reason.empty();
        std::string base = kept == 1 && reason.empty() ? stem : fmt::format("{}:{}", stem, plane->number + 1);
        if (named) {
            // ImageJ labels each slice with the name of the file that it came from.
            const Path label = pathFromUtf8(plane->name);
            base = hasImageExtension(label) ? toUtf8(label.stem()) : plane->name;
        }
        addBandsOfPlane(withAlphaSettled(withoutFalseColour(plane), choices.alphaAsBand, job), base, bands,
                        job);
        for (BandSource& band : std::span(bands).subspan(first)) {
            band.wavelengthNm = band.wavelengthNm || !named ? band.wavelengthNm : wavelengthInName(base);
            band.reasonToLeaveOut = reason.empty() ? band.reasonToLeaveOut : reason;
        }
    }
    return bands;
}

} // namespace npc
