#include "core/import/label_census.hpp"

#include "core/formats/file_format.hpp"
#include "core/formats/plane_reader.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"

#include <algorithm>
#include <cstring>
#include <map>

namespace npc {
namespace {

/// The end of the run of equal values that starts at `first`, at most `limit`.
int runEnd(const cv::Mat& values, int y, int first, int limit) {
    const std::size_t size = values.elemSize();
    const std::uint8_t* row = values.ptr(y);
    int end = first + 1;
    for (const int stride : {4096, 256, 16, 1}) {
        while (end + stride <= limit &&
               std::memcmp(row + (end - 1) * size, row + end * size, stride * size) == 0) {
            end += stride;
        }
    }
    return end;
}

float valueAt(const cv::Mat& values, int y, int x) {
    return visitDepth(values.depth(),
                      [&]<typename Sample>(Sample) { return static_cast<float>(values.at<Sample>(y, x)); });
}

Shade shadeAt(const ImagePlane& plane, const std::vector<cv::Mat>& channels, int y, int x) {
    const float first = valueAt(channels[0], y, x);
    if (plane.model == ColourModel::Palette) {
        const cv::Vec4f entry = plane.palette[static_cast<int>(first)];
        return {entry[0], entry[1], entry[2], entry[3] / 255, static_cast<int>(first)};
    }
    Shade shade{first, first, first};
    if (plane.hasColour()) {
        shade.green = valueAt(channels[1], y, x);
        shade.blue = valueAt(channels[2], y, x);
    }
    if (plane.alphaIndex) {
        const double opaque = plane.stored.kind == SampleFormat::Kind::Float ? 1 : plane.stored.span({});
        shade.opacity = static_cast<float>(valueAt(channels.back(), y, x) / opaque);
    }
    const bool missing = !std::isfinite(shade.red + shade.green + shade.blue + shade.opacity) ||
                         (shade.isGrey() && !plane.stored.isValid(first));
    return missing || shade.opacity == 0 ? Shade{.opacity = 0} : shade;
}

/// Decodes the image, asking `codeOf` once for each run of one shade.
LabelMap encode(const ImagePlane& plane, const std::function<ClassId(const Shade&, int length)>& codeOf,
                const Job& job) {
    std::vector<int> channels = plane.hasColour() ? std::vector{0, 1, 2} : std::vector{0};
    if (plane.model == ColourModel::Palette) {
        channels = {channel::paletteIndex};
    } else if (plane.alphaIndex) {
        channels.push_back(channel::alpha);
    }
    LabelMap labels(plane.size());
    cv::Mat codes;
    const auto visit = [&](cv::Rect area, const std::vector<cv::Mat>& values) {
        codes.create(area.size(), CV_8U);
        for (int y = 0; y < area.height; ++y) {
            for (int x = 0, end = 0; x < area.width; x = end) {
                end = area.width;
                for (const cv::Mat& one : values) {
                    end = runEnd(one, y, x, end);
                }
                std::memset(codes.ptr(y, x), codeOf(shadeAt(plane, values, y, x), end - x), end - x);
            }
        }
        labels.setRegion(area, codes);
        return true;
    };
    readPlane(plane, channels, visit, job, std::min(coreCount(), 2), Visits::InTurn);
    return labels;
}

} // namespace

LabelCensus::LabelCensus(ImagePlane plane, const Job& job, bool mayHoldIds) : plane_(std::move(plane)) {
    // Image editors save a layer's transparency as an extra sample that says nothing of itself.
    if (!plane_.alphaIndex && plane_.fileFormat->colours == FileFormat::Colours::AsListed &&
        plane_.channels.size() == (plane_.hasColour() ? 4U : 2U)) {
        plane_.alphaIndex = plane_.channels.back().index;
        plane_.channels.pop_back();
        remarks_.emplace_back(translated("its extra channel is taken as transparency"));
    }
    if (!plane_.hasColour() && plane_.channels.size() > 1) {
        throw FileError(plane_.file,
                        formatted("it has {} channels; labels must be one grey, palette or colour image",
                                  plane_.channels.size()));
    }
    count(job);
    // Ids are stored as they are, whatever the file says of their brightness. A picture has true black, on
    // which it is painted.
    const auto isBlack = [](const ShadeCount& entry) { return entry.shade.red == 0; };
    if (plane_.model == ColourModel::MinIsWhite && plane_.stored.bits > 1 && mayHoldIds &&
        (std::ranges::none_of(shades_, isBlack) || shades_.front().shade.red == plane_.stored.span({}))) {
        plane_.model = ColourModel::Channels;
        count(job);
    }
    const auto isMissing = [](const ShadeCount& entry) { return entry.shade.opacity == 0; };
    if (plane_.stored.noData.value_or(0) != 0 && std::ranges::any_of(shades_, isMissing)) {
        remarks_.push_back(formatted("its no-data value {} is unlabelled", *plane_.stored.noData));
    }
    std::ranges::copy(plane_.remarks->all(), std::back_inserter(remarks_));
}

void LabelCensus::count(const Job& job) {
    shades_.clear();
    constexpr std::size_t mostShades = 1 << 17;
    std::map<Shade, ShadeCount> counts;
    const auto tally = [&](const Shade& shade, int length) {
        auto entry = counts.find(shade);
        if (entry == counts.end() && counts.size() >= mostShades) {
            return noClass;
        }
        if (entry == counts.end()) {
            entry = counts.emplace(shade, ShadeCount{shade, 0, 0, static_cast<ClassId>(counts.size())}).first;
        }
        entry->second.pixels += length;
        ++entry->second.runs;
        return counts.size() <= classIdCount ? entry->second.code : noClass;
    };
    codes_ = encode(plane_, tally, job);
    if (counts.size() > classIdCount) {
        codes_.reset();
    }
    for (const auto& [shade, entry] : counts) {
        shades_.push_back(entry);
    }
    std::ranges::stable_sort(shades_, std::greater{}, &ShadeCount::pixels);
}

LabelMap LabelCensus::classify(const std::function<ClassId(const Shade&)>& classOf, const Job& job) const {
    if (!codes_) {
        return encode(plane_, [&](const Shade& shade, int) { return classOf(shade); }, job);
    }
    ClassMapping mapping{};
    for (const ShadeCount& entry : shades_) {
        mapping[entry.code] = classOf(entry.shade);
    }
    LabelMap labels = *codes_;
    labels.remap(mapping);
    return labels;
}

} // namespace npc
