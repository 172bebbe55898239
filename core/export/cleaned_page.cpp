#include "core/export/cleaned_page.hpp"

#include "core/export/json_text.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"
#include "core/view/stretch.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>

namespace npc {
namespace {

/// A few tiles from all over the region.
std::vector<cv::Rect> probesOf(cv::Rect region) {
    const TileGrid grid(region.size());
    std::vector<cv::Rect> probes;
    for (int index = 0, step = grid.count() / 16 + 1; index < grid.count(); index += step) {
        probes.push_back(grid.rect(index) + region.tl());
    }
    return probes;
}

class Cleaner {
public:
    Cleaner(const std::vector<BandPtr>& channels, Segmentation segmentation, Cleaning cleaning)
        : channels_(channels), segmentation_(std::move(segmentation)), cleaning_(cleaning),
          page_({}, channels[0]->size()),
          fringe_(std::clamp(std::max(page_.width, page_.height) / 1500, 2, 6)) {
        // Eight bits stay as they are. Others share one range, which keeps the colours' balance.
        ValueRange range{0, 255};
        if (channels[0]->format() != SampleFormat{}) {
            range = channels[0]->summary().usefulRange();
            for (const BandPtr& channel : channels) {
                range = {std::min(range.low, channel->summary().usefulRange().low),
                         std::max(range.high, channel->summary().usefulRange().high)};
            }
        }
        std::ranges::transform(channels, std::back_inserter(stretches_),
                               [&](const BandPtr& channel) { return Stretch(*channel, {range}); });
        double weight = 0;
        for (const cv::Rect& probe : probesOf(page_)) {
            const cv::Mat parchment = segmentation_(probe) == cleaning_.parchment;
            usual_ += cv::mean(pixelsOf(probe), parchment) * cv::countNonZero(parchment);
            weight += cv::countNonZero(parchment);
        }
        usual_ /= std::max(1.0, weight);
    }

    cv::Mat operator()(cv::Rect area) const {
        const cv::Rect wider = withMargin(area, farthest + 2 * fringe_) & page_;
        const cv::Mat ids = segmentation_(wider).clone();
        cv::Mat pixels = pixelsOf(wider);
        const auto grown = [](const cv::Mat& mask, int by) {
            cv::Mat larger;
            cv::dilate(mask, larger, cv::getStructuringElement(cv::MORPH_ELLIPSE, {2 * by + 1, 2 * by + 1}));
            return larger;
        };
        const cv::Mat parchment = ids == cleaning_.parchment;
        const cv::Mat removed = ids == cleaning_.removed;
        const cv::Mat kept = ~(parchment | removed);
        // The soft edge of kept writing has the values of bleed-through, and without it letters grow thin.
        const cv::Mat replaced = grown(removed, fringe_) & ~grown(kept, 1);
        const cv::Mat clean = parchment & ~grown(~parchment, fringe_);
        cv::Mat cleanPixels(pixels.size(), pixels.type(), cv::Scalar::all(0));
        pixels.copyTo(cleanPixels, clean);
        // Whole-number sums, so that the result does not depend on where the tiles are cut.
        cv::Mat sums;
        cv::Mat_<int> counts;
        cv::integral(cleanPixels, sums, CV_32S);
        cv::integral(clean / 255, counts, CV_32S);
        const cv::Rect inner = area - wider.tl();
        for (int y = inner.y; y < inner.br().y; ++y) {
            for (int x = inner.x; x < inner.br().x; ++x) {
                for (int channel = 0; replaced.at<std::uint8_t>(y, x) != 0 && channel < pixels.channels();
                     ++channel) {
                    pixels.ptr(y, x)[channel] =
                        cv::saturate_cast<std::uint8_t>(shadeAround({x, y}, channel, sums, counts));
                }
            }
        }
        return pixels(inner);
    }

private:
    static constexpr int farthest = 48;

    /// Each smaller neighbourhood overrules the larger one by how much parchment it holds.
    double shadeAround(cv::Point pixel, int channel, const cv::Mat& sums, const cv::Mat_<int>& counts) const {
        double shade = usual_[channel];
        for (const int reach : {farthest, 20, 8, 4}) {
            const cv::Rect box = cv::Rect(pixel.x - reach, pixel.y - reach, 2 * reach + 1, 2 * reach + 1) &
                                 cv::Rect(0, 0, counts.cols - 1, counts.rows - 1);
            const auto within = [&](const cv::Mat& table, int offset) {
                const auto at = [&](int y, int x) { return table.ptr<int>(y, x)[offset]; };
                return at(box.br().y, box.br().x) - at(box.y, box.br().x) - at(box.br().y, box.x) +
                       at(box.y, box.x);
            };
            const double trust = 2.0 * reach;
            shade = (within(sums, channel) + trust * shade) / (within(counts, 0) + trust);
        }
        return shade;
    }

    cv::Mat pixelsOf(cv::Rect area) const {
        std::vector<cv::Mat> planes(channels_.size());
        std::ranges::transform(
            channels_, stretches_, planes.begin(),
            [&](const BandPtr& band, const Stretch& stretch) { return stretch.apply(band->region(area)); });
        cv::Mat pixels;
        cv::merge(planes, pixels);
        return pixels;
    }

    std::vector<BandPtr> channels_;
    Segmentation segmentation_;
    Cleaning cleaning_;
    cv::Rect page_;
    int fringe_;
    std::vector<Stretch> stretches_;
    cv::Scalar usual_;
};

} // namespace

ClassId bleedThroughOf(const ClassList& classes, const std::vector<ClassId>& painted) {
    for (const ClassId id : painted) {
        const std::string name = classes.get(id).name;
        if (asciiLower(name).starts_with("bleed") || name == translated("Bleed-through")) {
            return id;
        }
    }
    return noClass;
}

Cleaning usualCleaning(const ClassList& classes, std::vector<ClassId> painted,
                       const Segmentation& segmentation, cv::Rect region, ClassId removed) {
    removed = removed == noClass ? bleedThroughOf(classes, painted) : removed;
    std::erase(painted, removed);
    std::array<std::int64_t, classIdCount> covered{};
    for (const cv::Rect& probe : probesOf(region)) {
        const cv::Mat found = segmentation(probe);
        std::ranges::for_each(painted, [&](ClassId id) { covered[id] += cv::countNonZero(found == id); });
    }
    const ClassId parchment = std::ranges::max(painted, {}, [&](ClassId id) { return covered[id]; });
    std::erase(painted, parchment);
    return {removed != noClass ? removed : painted.back(), parchment};
}

std::vector<int> bandsToClean(const PageSource& page, int index) {
    const auto red = std::ranges::find_if(page.bands, [&](const BandSource& band) {
        return band.fromColour && band.channel == 0 &&
               (!page.bands[index].fromColour || band.plane == page.bands[index].plane);
    });
    std::vector<int> colours;
    for (int channel = 0; red != page.bands.end() && channel < 3; ++channel) {
        if (const auto found = indexOfStored({red->plane, channel, "", {}}, page.bands)) {
            colours.push_back(*found);
        }
    }
    return colours.size() == 3 ? colours : std::vector{index};
}

StreamedImage cleanedImage(const PageSource& page, const std::vector<BandPtr>& channels,
                           const ClassList& classes, const Segmentation& segmentation, Cleaning cleaning) {
    if (cleaning.removed == cleaning.parchment) {
        throw Error(translated("the class to remove cannot also be the one to fill with"));
    }
    const auto quoted = [&](ClassId id) {
        return Json(classes.get(id).name).dump(-1, ' ', true, Json::error_handler_t::replace);
    };
    StreamedImage image = exportOfPage(page, "cleaned");
    image.type = CV_8UC(static_cast<int>(channels.size()));
    image.pixels = Cleaner(channels, segmentation, cleaning);
    image.metadata["Description"] =
        fmt::format("Digitally altered image: NPC Studio replaced the class {} with the surrounding {}. It "
                    "does not show the object as it is.",
                    quoted(cleaning.removed), quoted(cleaning.parchment));
    return image;
}

} // namespace npc
