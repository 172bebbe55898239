#include "core/view/colour_views.hpp"

#include "core/formats/colour_profile.hpp"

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

/// The CIE 1931 observer by the fit of Wyman, Sloan and Shirley (2013), as linear sRGB.
cv::Vec3d eyeAt(double nm) {
    const auto lobe = [nm](double centre, double below, double above) {
        return std::exp(-0.5 * std::pow((nm - centre) / (nm < centre ? below : above), 2));
    };
    const cv::Vec3d xyz(1.056 * lobe(599.8, 37.9, 31.0) + 0.362 * lobe(442.0, 16.0, 26.7) -
                            0.065 * lobe(501.1, 20.4, 26.2),
                        0.821 * lobe(568.8, 46.9, 40.5) + 0.286 * lobe(530.9, 16.3, 31.1),
                        1.217 * lobe(437.0, 11.8, 36.0) + 0.681 * lobe(459.0, 26.0, 13.8));
    return cv::Matx33d(3.2406, -1.5372, -0.4986, -0.9689, 1.8758, 0.0415, 0.0557, -0.2040, 1.0570) * xyz;
}

/// Each band's share in red, green and blue, for a spectrum that runs straight from band to band. White stays
/// white.
std::vector<cv::Vec3d> sharesInColour(const std::vector<double>& wavelengthsNm) {
    std::vector<cv::Vec3d> shares(wavelengthsNm.size());
    cv::Vec3d white;
    for (int nm = 380; nm <= 740; ++nm) {
        const std::size_t next = std::clamp<std::size_t>(
            std::ranges::lower_bound(wavelengthsNm, nm) - wavelengthsNm.begin(), 1, shares.size() - 1);
        const double along = std::clamp(
            (nm - wavelengthsNm[next - 1]) / (wavelengthsNm[next] - wavelengthsNm[next - 1]), 0.0, 1.0);
        shares[next - 1] += (1 - along) * eyeAt(nm);
        shares[next] += along * eyeAt(nm);
        white += eyeAt(nm);
    }
    for (cv::Vec3d& share : shares) {
        cv::divide(share, white, share);
    }
    return shares;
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
    Layers layers;
    for (const BandPtr& channel : channels) {
        layers.emplace_back(channel, DisplayLevels{range});
    }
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

Layers naturalColour(const std::vector<BandPtr>& bands, const std::vector<double>& wavelengthsNm) {
    constexpr double screenGamma = 2.2;
    const std::vector<cv::Vec3d> shares = sharesInColour(wavelengthsNm);
    return computedLayers(bands[0]->size(), 3, [=](const LevelArea& part) {
        std::vector<cv::Mat> light;
        std::generate_n(std::back_inserter(light), 3,
                        [&] { return cv::Mat(cv::Mat::zeros(part.area.size(), CV_32F)); });
        for (std::size_t i = 0; i < bands.size(); ++i) {
            cv::Mat values = floatsOf(*bands[i], part) / std::max(bands[i]->summary().mean, 1e-30);
            cv::patchNaNs(values);
            // Bytes were made for a screen; deeper values count the light itself.
            cv::pow(cv::max(values, 0), bands[i]->format().depth() == CV_8U ? screenGamma : 1, values);
            const double parchment = 0.27 + 0.0013 * (wavelengthsNm[i] - 450);
            for (int channel = 0; channel < 3; ++channel) {
                cv::scaleAdd(values, parchment * shares[i][channel], light[channel], light[channel]);
            }
        }
        cv::Mat pixels;
        for (cv::Mat& plane : light) {
            cv::pow(cv::max(plane, 1e-6), 1 / screenGamma, plane);
        }
        cv::merge(light, pixels);
        pixels.convertTo(pixels, CV_8U, 255);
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
