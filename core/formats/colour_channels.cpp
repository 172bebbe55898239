#include "core/formats/colour_channels.hpp"

#include <opencv2/core.hpp>
#include <opencv2/imgproc.hpp>

#include <array>
#include <set>

namespace npc {
namespace {

using Rgb = std::array<cv::Mat, 3>;

double fullScale(const SampleFormat& format) {
    return format.kind == SampleFormat::Kind::Float ? 1 : format.span({});
}

/// Applies `combine` to the three values at each pixel.
template <typename Combine>
cv::Mat combined(const Rgb& in, const Combine& combine) {
    cv::Mat out(in[0].size(), in[0].type());
    visitDepth(out.depth(), [&]<typename Sample>(Sample) {
        const int width = out.cols;
        for (int y = 0; y < out.rows; ++y) {
            const auto* a = in[0].ptr<Sample>(y);
            const auto* b = in[1].ptr<Sample>(y);
            const auto* c = in[2].ptr<Sample>(y);
            auto* row = out.ptr<Sample>(y);
            for (int x = 0; x < width; ++x) {
                row[x] = static_cast<Sample>(combine(a[x], b[x], c[x]));
            }
        }
    });
    return out;
}

/// Where any of `sources` has no data, so has `values`.
void keepNoData(cv::Mat& values, std::span<const cv::Mat> sources, const SampleFormat& format) {
    for (std::size_t i = 0; format.noData && i < sources.size(); ++i) {
        values.setTo(*format.noData, sources[i] == *format.noData);
    }
}

cv::Mat lumaOf(const Rgb& rgb, const SampleFormat& format) {
    const bool whole = format.kind != SampleFormat::Kind::Float;
    cv::Mat luma = combined(rgb, [whole]<typename Sample>(Sample r, Sample g, Sample b) {
        if constexpr (std::is_integral_v<Sample>) {
            using Wide = std::conditional_t<std::is_signed_v<Sample>, std::int64_t, std::uint32_t>;
            return (Wide{19595} * r + Wide{38470} * g + Wide{7471} * b + 32768) >> 16;
        } else {
            const double exact = (19595.0 * r + 38470.0 * g + 7471.0 * b) / 65536;
            return whole ? std::floor(exact + 0.5) : exact;
        }
    });
    keepNoData(luma, rgb, format);
    return luma;
}

Rgb rgbOfPalette(const cv::Mat& indices, const std::vector<cv::Vec4b>& palette) {
    cv::Mat_<std::uint16_t> wide;
    indices.convertTo(wide, CV_16U);
    Rgb rgb;
    for (int component = 0; component < 3; ++component) {
        rgb[component].create(indices.size(), CV_8U);
        std::transform(wide[0], wide[0] + wide.total(), rgb[component].data,
                       [&](std::uint16_t index) { return palette[index][component]; });
    }
    return rgb;
}

/// Without a profile, as libtiff converts 8-bit CMYK.
Rgb rgbOfCmyk(std::map<int, cv::Mat>& stored, const SampleFormat& format) {
    const double full = fullScale(format);
    Rgb rgb;
    for (int i = 0; i < 3; ++i) {
        rgb[i] = combined({stored[i], stored[3], stored[3]}, [full](double ink, double black, double) {
            return (full - ink) * (full - black) / full;
        });
    }
    return rgb;
}

Rgb rgbOfLab(std::map<int, cv::Mat>& stored, const SampleFormat& format) {
    const double full = fullScale(format);
    const bool whole = format.kind != SampleFormat::Kind::Float;
    std::array<cv::Mat, 3> lab;
    for (int i = 0; i < 3; ++i) {
        stored[i].convertTo(lab[i], CV_32F, !whole ? 1 : i == 0 ? 100 / full : 256 / (full + 1));
        if (i > 0 && whole) {
            // a* and b* are signed, though the file calls all three unsigned.
            cv::subtract(lab[i], 256, lab[i], lab[i] >= 128);
        }
    }
    cv::Mat colour;
    cv::merge(lab.data(), lab.size(), colour);
    cv::cvtColor(colour, colour, cv::COLOR_Lab2RGB);
    colour.convertTo(colour, format.depth(), full);
    Rgb rgb;
    cv::split(colour, rgb.data());
    return rgb;
}

/// At full range, as JPEG and sYCC have it.
Rgb rgbOfYCbCr(std::map<int, cv::Mat>& stored, const SampleFormat& format) {
    const double full = fullScale(format);
    const bool whole = format.kind != SampleFormat::Kind::Float;
    const double neutral = whole ? (full + 1) / 2 : 0.5;
    constexpr std::array<std::pair<double, double>, 3> weights{
        {{0, 1.402}, {-0.344136, -0.714136}, {1.772, 0}}};
    Rgb rgb;
    for (int i = 0; i < 3; ++i) {
        rgb[i] = combined({stored[0], stored[1], stored[2]},
                          [&, weight = weights.at(i)](double luma, double blue, double red) {
                              const double value =
                                  luma + weight.first * (blue - neutral) + weight.second * (red - neutral);
                              return whole ? std::clamp(std::round(value), 0.0, full) : value;
                          });
    }
    return rgb;
}

cv::Mat brightnessOf(const cv::Mat& darkness, const SampleFormat& format) {
    const double white = format.kind == SampleFormat::Kind::Signed ? -1 : fullScale(format);
    cv::Mat brightness;
    cv::subtract(white, darkness, brightness);
    if (format.noData) {
        // The no-data value keeps its meaning, so it trades places with the value that would land on it.
        brightness.setTo(white - *format.noData, brightness == *format.noData);
        keepNoData(brightness, {&darkness, 1}, format);
    }
    return brightness;
}

bool isColourChannel(const ImagePlane& plane, int wanted) {
    return plane.hasColour() && wanted >= channel::luma && wanted < 3;
}

int storedIndexOf(const ImagePlane& plane, int wanted) {
    return wanted == channel::alpha ? plane.alphaIndex.value() : std::max(wanted, 0);
}

} // namespace

std::vector<int> storedChannelsFor(const ImagePlane& plane, std::span<const int> wanted) {
    std::set<int> stored;
    for (const int one : wanted) {
        if (!isColourChannel(plane, one) || (plane.model == ColourModel::Rgb && one != channel::luma)) {
            stored.insert(storedIndexOf(plane, one));
        } else if (plane.model == ColourModel::Palette) {
            stored.insert(0);
        } else {
            stored.insert({0, 1, 2, plane.model == ColourModel::Cmyk ? 3 : 2});
        }
    }
    return {stored.begin(), stored.end()};
}

std::vector<cv::Mat> convertChannels(const ImagePlane& plane, std::map<int, cv::Mat> stored,
                                     std::span<const int> wanted) {
    Rgb rgb;
    if (std::ranges::any_of(wanted, [&](int one) { return isColourChannel(plane, one); })) {
        rgb = plane.model == ColourModel::Palette ? rgbOfPalette(stored[0], plane.palette)
              : plane.model == ColourModel::Cmyk  ? rgbOfCmyk(stored, plane.stored)
              : plane.model == ColourModel::YCbCr ? rgbOfYCbCr(stored, plane.stored)
              : plane.model == ColourModel::Lab   ? rgbOfLab(stored, plane.stored)
                                                  : Rgb{stored[0], stored[1], stored[2]};
    }
    std::vector<cv::Mat> channels;
    for (const int one : wanted) {
        if (isColourChannel(plane, one)) {
            channels.push_back(
                one == channel::luma ? lumaOf(rgb, plane.masked ? plane.stored : plane.format()) : rgb[one]);
        } else if (plane.model == ColourModel::MinIsWhite && one >= 0) {
            channels.push_back(brightnessOf(stored[one], plane.stored));
        } else {
            channels.push_back(stored[storedIndexOf(plane, one)]);
        }
    }
    return channels;
}

} // namespace npc
