#include "core/pipeline/comparison_pictures.hpp"

#include "core/corrections/band_fits.hpp"
#include "core/pipeline/comparison.hpp"
#include "core/support/translation.hpp"
#include "core/view/colour_views.hpp"

#include <opencv2/imgproc.hpp>

namespace npc {
namespace {

/// By ChangeKind.
constexpr std::array<Colour, 5> changeColours{0, 0xd55e00, 0x0072b2, 0xcc79a7, 0x8c8c8c};

cv::Vec3b rgbOfChange(ChangeKind kind) {
    const Colour colour = changeColours.at(static_cast<std::size_t>(kind));
    return cv::Vec3i(static_cast<int>(colour >> 16), static_cast<int>(colour >> 8 & 0xff),
                     static_cast<int>(colour & 0xff));
}

/// A capture in colour if it has any, and otherwise its band at `index`. `placed` puts a band on the page.
Layers ownColoursOf(const Page& page, int index, const std::function<BandPtr(int)>& placed) {
    std::vector<int> indices =
        page.source.bands[index].fromColour ? colourBandsOf(page.source, index) : std::vector<int>();
    indices = indices.empty() ? std::vector{index} : indices;
    std::vector<BandPtr> channels;
    std::ranges::transform(indices, std::back_inserter(channels), placed);
    const BandSource& first = page.source.bands[indices[0]];
    return ownColours(channels, first, channels.size() == 3 || page.ownBands().size() == 1);
}

/// The changes in colour on a pale copy of the page. Each has a frame, so that a small one shows from afar.
Layers changeMapOf(const std::shared_ptr<const Comparison>& comparison, const std::vector<ChangeNote>& notes,
                   const Layers& page) {
    std::vector<Change> open;
    std::vector<cv::Rect> dismissed;
    for (const Change& change : comparison->map.changes) {
        if (noteOn(change, notes).dismissed) {
            dismissed.push_back(change.box);
        } else {
            open.push_back(change);
        }
    }
    const cv::Size size = page.front().first->size();
    return computedLayers(
        size, 3, [=, bytesOf = bytesOfLayers({page[page.size() / 2]})](const LevelArea& part) {
            const ChangeMap& map = comparison->map;
            const cv::Rect mapped = atLevel(map.scale.region, map.scale.level);
            cv::Mat3b pixels;
            cv::cvtColor(bytesOf({part.area, part.level, Reduction::Mean}) * 0.4 + 153, pixels,
                         cv::COLOR_GRAY2RGB);
            for (int at = 0; at < part.area.area(); ++at) {
                const cv::Point place =
                    (part.area.tl() + cv::Point(at % part.area.width, at / part.area.width)) *
                    (1 << part.level);
                const cv::Point cell(place.x >> map.scale.level, place.y >> map.scale.level);
                const auto kind = mapped.contains(cell)
                                      ? static_cast<ChangeKind>(map.kinds(cell - mapped.tl()))
                                      : ChangeKind::NotCompared;
                if (kind == ChangeKind::NotCompared) {
                    pixels(at) = pixels(at) / 3 + rgbOfChange(kind) * (2.0 / 3);
                } else if (kind != ChangeKind::None && std::ranges::none_of(dismissed, [&](cv::Rect box) {
                               return box.contains(place);
                           })) {
                    pixels(at) = rgbOfChange(kind);
                }
            }
            const int width = 1 + (std::max(size.width, size.height) >> part.level) / 1500;
            for (const Change& change : open) {
                cv::rectangle(pixels,
                              withMargin(atLevel(change.box, part.level), 3 + 2 * width) - part.area.tl(),
                              cv::Scalar(rgbOfChange(change.kind)), width);
            }
            return pixels;
        });
}

} // namespace

Picture comparisonPictureOf(Pipeline& pipeline, const ViewState& view, int index) {
    const std::shared_ptr<const Comparison> comparison = comparisonOf(pipeline);
    const auto found = std::ranges::find(comparison->bands, index, &Comparison::Bands::onPage);
    const Comparison::Bands& shown = found != comparison->bands.end() ? *found : comparison->bands.front();
    const Layers before =
        ownColoursOf(pipeline.page(), shown.onPage, [&](int band) { return pipeline.band(band); });
    Picture picture{{}, {}, {}, translated("Before"), translated("After")};
    if (view.look == Look::Changes) {
        picture.layers = changeMapOf(comparison, pipeline.changeNotes(), before);
        picture.key = {{changeColours[1], translated("Became darker")},
                       {changeColours[2], translated("Became lighter")},
                       {changeColours[3], translated("Another colour")},
                       {changeColours[4], translated("Not compared")}};
        return picture;
    }
    const Layers after = ownColoursOf(comparison->later, shown.inLater, [&](int band) {
        return warpedBand(comparison->later.bands[band], *shown.pair.warp);
    });
    picture.key = {{{}, translated("Left: before. Right: after, aligned.")}};
    if (view.look == Look::SideBySide) {
        picture.layers = before;
        picture.beside = after;
    } else {
        picture.layers = after;
        picture.before = before;
    }
    return picture;
}

} // namespace npc
