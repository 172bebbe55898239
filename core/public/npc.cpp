#include "core/analysis/labelled_values.hpp"
#include "core/analysis/segmenter.hpp"
#include "core/raster/summariser.hpp"
#include "core/support/limits.hpp"

#include <npc/npc.hpp>

#include <stdexcept>

namespace npc {
namespace {

void require(bool condition, const char* what) {
    if (!condition) {
        throw std::invalid_argument(what);
    }
}

/// In a depth that the library works in.
cv::Mat workable(const cv::Mat& band) {
    cv::Mat values;
    band.convertTo(values, band.depth() == CV_8S    ? CV_16S
                           : band.depth() == CV_32S ? CV_64F
                           : band.depth() == CV_16F ? CV_32F
                                                    : band.depth());
    return values;
}

BandScore bandScoreOf(const cv::Mat& band, const cv::Mat& labels, const Options& options) {
    require(!band.empty() && band.dims == 2 && band.channels() == 1,
            "a band is a two-dimensional cv::Mat of one channel");
    require(pixelCount(band.size()) <= limits::pixelsPerBand, "the limit is one gigapixel a band");
    require(labels.type() == CV_8UC1 && labels.size() == band.size(),
            "labels are CV_8U, and have the band's size");
    require(options.bins >= 0 && options.bins <= limits::bins, "there can be at most 65536 bins");
    require(!options.range || (options.range->first < options.range->second &&
                               std::isfinite(options.range->second - options.range->first)),
            "a range must rise");
    require(!options.exactBins || (options.bins == 0 && !options.range && !options.smooth),
            "exact bins take no number, range or smoothing");
    Method method;
    method.bins = {options.bins > 0 ? std::optional(options.bins) : std::nullopt,
                   options.range ? std::optional(ValueRange{options.range->first, options.range->second})
                                 : std::nullopt,
                   options.exactBins};
    method.smooth = options.smooth;

    const cv::Mat values = workable(band);
    const bool widened = band.depth() == CV_8S || band.depth() == CV_32S;
    const SampleFormat format =
        widened ? SampleFormat{SampleFormat::Kind::Signed, static_cast<int>(8 * band.elemSize()), {}}
                : SampleFormat::ofDepth(values.depth());
    const auto summariser = Summariser::create(format, values.size());
    summariser->add(values);
    const LabelMap map = LabelMap::fromImage(labels);
    LabelledValues labelled(map, values.depth());
    labelled.add(map.grid().bounds(), values);
    return {countLabels(format, summariser->finish(), labelled.values(), map, method.bins), method};
}

} // namespace

std::optional<Score> v1::score(const cv::Mat& band, const cv::Mat& labels, const Options& options) {
    const BandScore found = bandScoreOf(band, labels, options);
    if (!found.npc) {
        return std::nullopt;
    }
    Score result{*found.npc, *found.pc(), {}, {}, {}};
    for (const ClassError& error : classErrors(found.distributions)) {
        result.classes.push_back(error.id);
        result.errors.push_back(error.share);
    }
    for (const PairScore& pair : pairScores(found.distributions)) {
        result.pairs.push_back({pair.classes.first, pair.classes.second, pair.npc});
    }
    return result;
}

std::vector<int> v1::rank(const std::vector<cv::Mat>& bands, const cv::Mat& labels, const Options& options) {
    std::vector<std::optional<double>> scores(bands.size());
    std::ranges::transform(bands, scores.begin(),
                           [&](const cv::Mat& band) { return bandScoreOf(band, labels, options).npc; });
    return rankingOf(scores);
}

cv::Mat v1::segment(const cv::Mat& band, const cv::Mat& labels, const Options& options) {
    const BandScore found = bandScoreOf(band, labels, options);
    require(found.npc.has_value(), "a segmentation needs at least two classes with labelled pixels");
    const Unseen unseen = options.unseen == UnseenValues::None    ? Unseen::None
                          : options.unseen == UnseenValues::First ? Unseen::First
                                                                  : Unseen::Nearest;
    return Segmenter(found, unseen).classify(workable(band));
}

} // namespace npc
