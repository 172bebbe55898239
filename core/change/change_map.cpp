#include "core/change/change_map.hpp"

#include "core/change/photometry.hpp"
#include "core/learn/morphology.hpp"
#include "core/raster/neighbourhood.hpp"

#include <opencv2/imgproc.hpp>

#include <numeric>

namespace npc {
namespace {

/// A difference is a change if it passes the noise and a share of the light, and then a share of the contrast
/// of the edges nearby, which small errors of sharpness and place would explain.
struct ChangeParameters {
    int slack = 1; ///< The misalignment that is allowed for, in pixels of the level.
    float noises = 4;
    float lightShare = 0.045F;
    float darkestLight = 0.4F;  ///< Of the ground. Darker places are judged as if they had this light.
    float backdrop = 0.3F;      ///< The lighting of a darker place could not be measured,
    float backdropLight = 1.5F; ///< so it is judged as if it had this light.
    float edgeShare = 0.12F;
    float bandFactor = 1.5F;    ///< One band alone must pass by this much more than the mean of all.
    float outlineShare = 0.45F; ///< A change ends where it has fallen to this share of its peak.
    double leastArea = 0.7;     ///< In squares of the pen's width.
    double gap = 0.7;           ///< In pen widths. Changes that are closer than twice this are one.
    float evenShare = 0.6F; ///< A change is darker or lighter if its mean is this share of its largest band.
    /// The lighting is least certain at the edge of the compared area, so a change there must be this much
    /// stronger.
    float strongFactor = 2.2F;
    std::size_t mostChannels = 8;
};
constexpr ChangeParameters changing;

constexpr std::uint8_t sureFlag = 0x80;
constexpr std::uint8_t strongFlag = 0x40;
constexpr std::uint8_t kindBits = 0x0f;

BandPtr meanBandOf(const std::vector<BandPtr>& bands) {
    ValueSummary summary;
    summary.mean = 1;
    return bands.size() == 1 ? bands[0]
                             : computedBand(bands[0]->size(), summary, [bands](const LevelArea& part) {
                                   cv::Mat sum = cv::Mat::zeros(part.area.size(), CV_32F);
                                   for (const BandPtr& band : bands) {
                                       sum += LightScale(*band).of(floatsOf(*band, part)) /
                                              static_cast<double>(bands.size());
                                   }
                                   return sum;
                               });
}

/// Among many bands neighbours are alike, and are compared as their mean.
std::vector<BandPair> channelsOf(const std::vector<BandPair>& bands) {
    const std::size_t count = std::min(bands.size(), changing.mostChannels);
    std::vector<BandPair> channels;
    for (std::size_t channel = 0; channel < count; ++channel) {
        std::vector<BandPtr> before;
        std::vector<BandPtr> after;
        for (std::size_t i = channel * bands.size() / count; i < (channel + 1) * bands.size() / count; ++i) {
            before.push_back(bands[i].before);
            after.push_back(bands[i].after);
        }
        channels.push_back({meanBandOf(before), meanBandOf(after), bands[0].warp});
    }
    return channels;
}

/// One channel of a block, in shares of the ground's light.
struct ChannelDifference {
    cv::Mat1f
        excess; ///< By how much it became lighter than any small shift would explain; negative for darker.
    cv::Mat1f contrast; ///< Of the edges nearby that both captures have.
    cv::Mat1f light;

    explicit ChannelDifference(const PatchPair& patch) {
        const auto& [before, after] = patch;
        const cv::Mat1f lighter(cv::max(cv::Mat(after - dilate(before, changing.slack)),
                                        cv::Mat(erode(after, changing.slack) - before)));
        const cv::Mat1f darker(cv::max(cv::Mat(before - dilate(after, changing.slack)),
                                       cv::Mat(erode(before, changing.slack) - after)));
        excess = cv::Mat(cv::max(lighter, 0) - cv::max(darker, 0));
        const int reach = changing.slack + 1;
        const cv::Mat lightest = dilate(before, reach);
        contrast = cv::Mat(cv::min(cv::Mat(lightest - erode(before, reach)),
                                   cv::Mat(dilate(after, reach) - erode(after, reach))));
        light = cv::Mat(cv::max(lightest, changing.darkestLight));
        light.setTo(changing.backdropLight, (lightest < changing.backdrop) & (after < changing.backdrop));
    }

    /// From 1 up it is a change.
    cv::Mat1f strength(float noise, const cv::Mat1f& edges) const {
        return cv::Mat(cv::abs(excess) / (cv::max(changing.lightShare * light, changing.noises * noise) +
                                          changing.edgeShare * edges));
    }
};

/// The kind of each pixel, with flags for how clear the change is.
cv::Mat1b kindsIn(cv::Rect block, const std::vector<Photometry>& channels, const ComparisonScale& scale) {
    const int peakReach = cvRound(scale.pen);
    const int margin =
        std::ranges::max(channels, {}, &Photometry::reach).reach() + changing.slack + 1 + peakReach;
    const cv::Rect area = withMargin(block, margin);
    const auto count = static_cast<float>(channels.size());
    cv::Mat1b valid(area.size(), 255);
    PatchPair mean{cv::Mat1f::zeros(area.size()), cv::Mat1f::zeros(area.size())};
    float meanNoise = 0;
    std::vector<ChannelDifference> differences;
    cv::Mat1f edges = cv::Mat1f::zeros(area.size());
    cv::Mat1f largest = cv::Mat1f::zeros(area.size());
    for (const Photometry& channel : channels) {
        PatchPair patch = channel.matched(area);
        const cv::Mat1b own = patch.valid();
        valid &= own;
        for (cv::Mat1f* values : {&patch.before, &patch.after}) {
            *values /= channel.ground();
            values->setTo(1, ~own);
        }
        mean.before += patch.before / count;
        mean.after += patch.after / count;
        meanNoise += channel.noise() / channel.ground() / count;
        edges = cv::max(edges, differences.emplace_back(patch).contrast);
        largest = cv::max(largest, cv::Mat1f(cv::abs(patch.after - patch.before)));
    }
    const ChannelDifference ofMean(mean);
    cv::Mat1f strength = ofMean.strength(meanNoise, ofMean.contrast);
    for (std::size_t i = 0; channels.size() > 1 && i < channels.size(); ++i) {
        // JPEG blurs colour, so an edge in one channel leaks into the others.
        strength = cv::max(
            strength, cv::Mat1f(differences[i].strength(channels[i].noise() / channels[i].ground(), edges) /
                                changing.bandFactor));
    }
    valid = erode(valid, changing.slack + 1);
    strength.setTo(0, ~valid);

    const cv::Mat1f shift(mean.after - mean.before);
    const cv::Mat1b changed((strength > 0.5) &
                            (largest > changing.outlineShare * dilate(largest, peakReach)));
    cv::Mat1b kinds = cv::Mat1b::zeros(area.size());
    kinds.setTo(static_cast<int>(ChangeKind::OtherColour), changed);
    kinds.setTo(static_cast<int>(ChangeKind::Lighter), changed & (shift > changing.evenShare * largest));
    kinds.setTo(static_cast<int>(ChangeKind::Darker), changed & (-shift > changing.evenShare * largest));
    cv::bitwise_or(kinds, sureFlag, kinds, changed & (strength > 1));
    cv::bitwise_or(kinds, strongFlag, kinds, changed & (strength > changing.strongFactor));
    kinds.setTo(static_cast<int>(ChangeKind::NotCompared), ~valid);
    return kinds(block - area.tl());
}

bool isChanged(std::uint8_t code) {
    return code != 0 && code != static_cast<std::uint8_t>(ChangeKind::NotCompared);
}

/// Joins the changed pixels into changes, and clears those that have too few sure ones.
void listChanges(ChangeMap& map) {
    struct Part {
        cv::Rect box;
        std::array<int, 4> ofKind{};
        int sure = 0;
        int strong = 0;
    };
    cv::Mat1b& kinds = map.kinds;
    const cv::Mat1b changed((kinds != 0) & (kinds != static_cast<int>(ChangeKind::NotCompared)));
    cv::Mat1i labels;
    std::vector<Part> parts(cv::connectedComponents(grown(changed, cvRound(changing.gap * map.scale.pen)),
                                                    labels, 8, CV_32S, cv::CCL_WU));
    const auto forChanged = [&](const auto& visit) {
        for (int y = 0; y < kinds.rows; ++y) {
            for (int x = 0; x < kinds.cols; ++x) {
                if (isChanged(kinds(y, x))) {
                    visit(cv::Point(x, y), kinds(y, x), parts[labels(y, x)]);
                }
            }
        }
    };
    forChanged([](cv::Point pixel, std::uint8_t code, Part& part) {
        part.box |= cv::Rect(pixel, cv::Size(1, 1));
        ++part.ofKind.at(code & kindBits);
        part.sure += (code & sureFlag) != 0 ? 1 : 0;
        part.strong += (code & strongFlag) != 0 ? 1 : 0;
    });
    for (Part& part : parts) {
        const cv::Rect around = withMargin(part.box, 2);
        if (part.sure > 0 &&
            ((around & cv::Rect({}, kinds.size())) != around ||
             cv::countNonZero(kinds(around) == static_cast<int>(ChangeKind::NotCompared)) > 0)) {
            part.sure = part.strong;
        }
    }
    const auto kindOf = [least = changing.leastArea * map.scale.pen * map.scale.pen](const Part& part) {
        return part.sure < least
                   ? ChangeKind::None
                   : static_cast<ChangeKind>(std::ranges::max_element(part.ofKind) - part.ofKind.begin());
    };
    forChanged([&](cv::Point, std::uint8_t& code, const Part& part) {
        code = kindOf(part) == ChangeKind::None ? 0 : code & kindBits;
    });
    const int side = 1 << map.scale.level;
    const cv::Point origin = atLevel(map.scale.region, map.scale.level).tl();
    for (const Part& part : parts) {
        if (kindOf(part) != ChangeKind::None) {
            map.changes.push_back(
                {cv::Rect((part.box.tl() + origin) * side, part.box.size() * side) & map.scale.region,
                 std::reduce(part.ofKind.begin(), part.ofKind.end(), std::int64_t{0}) * side * side,
                 kindOf(part)});
        }
    }
}

} // namespace

ChangeMap findChanges(const std::vector<BandPair>& bands, const ComparisonScale& scale,
                      const std::vector<Misalignment>& misaligned, const Job& job) {
    const std::vector<BandPair> pairs = channelsOf(bands);
    std::vector<std::optional<Photometry>> fitted(pairs.size());
    parallelFor(static_cast<int>(pairs.size()), job.part(0, 0.15),
                [&](int i) { fitted[i].emplace(pairs[i], scale); });
    std::vector<Photometry> channels;
    ChangeMap map{scale};
    for (std::optional<Photometry>& one : fitted) {
        const double contrast = channels.emplace_back(std::move(*one)).markContrast();
        map.markContrast =
            std::abs(contrast - 1) > std::abs(map.markContrast - 1) ? contrast : map.markContrast;
    }
    const cv::Rect whole = atLevel(scale.region, scale.level);
    const TileGrid grid(whole.size());
    map.kinds.create(whole.size());
    parallelFor(grid.count(), job.part(0.15, 0.95), [&](int i) {
        kindsIn(grid.rect(i) + whole.tl(), channels, scale).copyTo(map.kinds(grid.rect(i)));
    });
    map.comparedShare = cv::mean(map.kinds != static_cast<int>(ChangeKind::NotCompared))[0] / 255;
    listChanges(map);
    for (Change& change : map.changes) {
        change.outOfLine = std::ranges::any_of(
            misaligned, [&](const Misalignment& part) { return !(part.box & change.box).empty(); });
    }
    std::ranges::stable_sort(
        map.changes, {}, [](const Change& change) { return std::pair(change.outOfLine, -change.pixels); });
    return map;
}

} // namespace npc
