#include "core/view/colour_views.hpp"

#include "core/formats/colour_profile.hpp"
#include "core/spectra/colorimetry.hpp"

#include <cmath>

namespace npc {
namespace {

/// The captured band whose wavelength is nearest to `wanted`, within `allowed`.
std::optional<int> bandNear(const PageSource& page, double wanted, ValueRange allowed) {
    std::optional<int> found;
    for (int index = 0; index < std::ssize(page.bands); ++index) {
        const std::optional<double> nm = page.bands[index].wavelengthNm;
        if (nm >= allowed.low && nm <= allowed.high && !page.bands[index].fromColour &&
            page.bands[index].origin() != Origin::Back &&
            (!found || std::abs(*nm - wanted) < std::abs(*page.bands[*found].wavelengthNm - wanted))) {
            found = index;
        }
    }
    return found;
}

/// Each band's share in linear red, green and blue.
std::vector<cv::Vec3d> sharesInColour(const std::vector<double>& wavelengthsNm) {
    std::vector<cv::Vec3d> shares = tristimulusWeights(wavelengthsNm);
    std::ranges::transform(shares, shares.begin(), linearSrgbOf);
    return shares;
}

std::vector<double> wavelengthsOf(const PageSource& page, const std::vector<int>& indices) {
    std::vector<double> wavelengths;
    std::ranges::transform(indices, std::back_inserter(wavelengths),
                           [&](int band) { return *page.bands[band].wavelengthNm; });
    return wavelengths;
}

} // namespace

std::vector<int> colourBandsOf(const PageSource& page, int index) {
    const auto red = std::ranges::find_if(page.bands, [&](const BandSource& band) {
        return band.fromColour && band.channel == 0 &&
               (page.bands[index].fromColour ? band.plane == page.bands[index].plane
                                             : band.origin() != Origin::Back);
    });
    std::vector<int> colours;
    for (int channel = 0; red != page.bands.end() && channel < 3; ++channel) {
        if (const auto found = indexOfStored({red->plane, channel, "", {}}, page.bands)) {
            colours.push_back(*found);
        }
    }
    return colours.size() == 3 ? colours : std::vector<int>();
}

Layers onOneScale(const std::vector<BandPtr>& channels, const BandSource& first, bool isPhotograph) {
    const bool asCaptured =
        !first.derivation && !(first.correction && (first.correction->flat || first.correction->dark));
    const SampleFormat format = asCaptured ? first.plane->format() : first.format();
    const bool profiled = !first.plane->colourProfile.empty();
    ValueRange range{0, format.span({})};
    if (format != SampleFormat{} && (!profiled || format.kind != SampleFormat::Kind::Unsigned)) {
        range = channels[0]->summary().usefulRange();
        for (const BandPtr& channel : channels) {
            range = {std::min(range.low, channel->summary().usefulRange().low),
                     std::max(range.high, channel->summary().usefulRange().high)};
        }
        // A photograph keeps its colours. If it uses only the lowest bits, it is brightened from black up.
        if (isPhotograph && format.kind == SampleFormat::Kind::Unsigned) {
            range = {0, range.high > format.span({}) / 4 ? format.span({}) : std::max(1.0, range.high)};
        }
    }
    range = first.isReflectance() ? ValueRange{0, 1} : range;
    Layers layers;
    for (const BandPtr& channel : channels) {
        layers.emplace_back(channel, DisplayLevels{range});
    }
    return layers;
}

Layers ownColours(const std::vector<BandPtr>& channels, const BandSource& first, bool isPhotograph) {
    Layers layers = onOneScale(channels, first, isPhotograph);
    if (!first.isReflectance()) {
        return inSrgb(layers, first.plane->colourProfile);
    }
    std::ranges::for_each(layers, [](auto& layer) { layer.second.gamma = 2.2; });
    return layers;
}

Layers inSrgb(const Layers& layers, const std::string& profile) {
    if (profile.empty() || layers.size() != 3) {
        return layers;
    }
    // Sixteen bits go through the profile whole: it may be a linear one, whose shadows bytes cannot hold.
    const bool deep = layers[0].first->format() == SampleFormat::ofDepth(CV_16U);
    return computedLayers(
        layers[0].first->size(), 3,
        [layers, deep, bytesOf = bytesOfLayers(layers),
         convert = convertingToSrgb(profile, deep ? CV_16U : CV_8U)](const LevelArea& part) {
            if (!deep) {
                return convert(bytesOf(part));
            }
            std::vector<cv::Mat> planes(3);
            std::ranges::transform(layers, planes.begin(), [&](const auto& layer) {
                return layer.first->region(part.area, part.level, part.reduction);
            });
            cv::Mat pixels;
            cv::merge(planes, pixels);
            return convert(pixels);
        });
}

std::vector<int> visibleBandsOf(const PageSource& page) {
    std::vector<int> indices;
    // Bands that lie closer than this add nothing that the eye could see.
    constexpr int step = 15;
    for (int nm = 410; nm <= 710; nm += step) {
        if (const auto found = bandNear(page, nm, {nm - step / 2.0, nm + step / 2.0 - 1e-9})) {
            indices.push_back(*found);
        }
    }
    const bool covered =
        bandNear(page, 450, {403, 499}) && bandNear(page, 550, {500, 589}) && bandNear(page, 620, {590, 715});
    return covered ? indices : std::vector<int>();
}

bool hasTrueColour(const PageSource& page) {
    // The eye sees little outside this, and a pigment's edge is lost in a wider gap.
    constexpr ValueRange needed{455, 645};
    constexpr double widestGap = 62;
    const std::vector<int> visible = visibleBandsOf(page);
    const std::vector<double> nm = wavelengthsOf(page, visible);
    return !nm.empty() && nm.front() <= needed.low && nm.back() >= needed.high &&
           std::ranges::adjacent_find(nm, [](double a, double b) { return b - a > widestGap; }) == nm.end() &&
           std::ranges::all_of(visible, [&](int band) { return page.bands[band].isReflectance(); });
}

std::optional<cv::Vec3d> labColourOf(const PageSource& page,
                                     const std::function<std::optional<double>(int band)>& valueOf) {
    if (!hasTrueColour(page)) {
        return std::nullopt;
    }
    const std::vector<int> visible = visibleBandsOf(page);
    cv::Vec3d xyz;
    for (std::size_t i = 0; const cv::Vec3d& weight : tristimulusWeights(wavelengthsOf(page, visible))) {
        xyz += weight * valueOf(visible[i++]).value_or(NAN);
    }
    return std::isfinite(xyz[1]) ? std::optional(labOf(xyz)) : std::nullopt;
}

Layers naturalColour(const PageSource& page, const std::vector<BandPtr>& bands) {
    constexpr double screenGamma = 2.2;
    constexpr int steps = 8191;
    const std::vector<double> wavelengthsNm = wavelengthsOf(page, visibleBandsOf(page));
    std::vector<std::uint8_t> encoded(steps + 1);
    for (int step = 0; step <= steps; ++step) {
        encoded[step] = cv::saturate_cast<std::uint8_t>(255 * srgbEncoded(static_cast<double>(step) / steps));
    }
    return computedLayers(
        bands[0]->size(), 3,
        [=, shares = sharesInColour(wavelengthsNm), isTrue = hasTrueColour(page)](const LevelArea& part) {
            std::vector<cv::Mat> light;
            std::generate_n(std::back_inserter(light), 3,
                            [&] { return cv::Mat(cv::Mat::zeros(part.area.size(), CV_32F)); });
            for (std::size_t i = 0; i < bands.size(); ++i) {
                cv::Mat values = floatsOf(*bands[i], part);
                cv::patchNaNs(values);
                if (!isTrue) {
                    // Bytes were made for a screen; deeper values count the light itself.
                    cv::pow(cv::max(values / std::max(bands[i]->summary().mean, 1e-30), 0),
                            bands[i]->format().depth() == CV_8U ? screenGamma : 1, values);
                }
                const double parchment = isTrue ? 1 : 0.27 + 0.0013 * (wavelengthsNm[i] - 450);
                for (int channel = 0; channel < 3; ++channel) {
                    cv::scaleAdd(values, parchment * shares[i][channel], light[channel], light[channel]);
                }
            }
            cv::Mat linear;
            cv::merge(light, linear);
            linear.convertTo(linear, CV_16U, steps);
            cv::Mat pixels(linear.size(), CV_8UC3);
            std::transform(linear.ptr<std::uint16_t>(), linear.ptr<std::uint16_t>() + 3 * linear.total(),
                           pixels.ptr(), [&](int step) { return encoded[std::min(step, +steps)]; });
            return pixels;
        });
}

std::vector<int> infraredBandsOf(const PageSource& page) {
    const auto infrared = bandNear(page, 870, {740, 1100});
    if (!infrared) {
        return {};
    }
    const auto red = bandNear(page, 630, {590, 715});
    const auto green = bandNear(page, 540, {500, 589});
    if (red && green) {
        return {*infrared, *red, *green};
    }
    const std::vector<int> colours = colourBandsOf(page, 0);
    return colours.empty() ? colours : std::vector{*infrared, colours[0], colours[1]};
}

std::vector<int> backBandsFor(const PageSource& page, int index, bool inColour) {
    const BandSource& front = page.bands[index];
    const auto likeness = [&](const BandSource& band) {
        return std::tuple(band.origin() == Origin::Back, band.wavelengthNm == front.wavelengthNm,
                          band.channel == front.channel);
    };
    const auto back = std::ranges::max_element(page.bands, {}, likeness);
    if (back->origin() != Origin::Back) {
        return {};
    }
    const int found = static_cast<int>(back - page.bands.begin());
    const std::vector<int> colours =
        inColour && back->fromColour ? colourBandsOf(page, found) : std::vector<int>();
    return colours.empty() ? std::vector{found} : colours;
}

} // namespace npc
