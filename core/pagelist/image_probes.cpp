#include "core/pagelist/image_probes.hpp"

#include "core/formats/image_file.hpp"
#include "core/survey/band_names.hpp"
#include "core/survey/file_bands.hpp"
#include "core/view/source_preview.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <atomic>

namespace npc {
namespace {

/// A band-pass of a small copy, without the margin: all pages of a book have the same edges and lighting.
cv::Mat1f detailsOf(const BandSource& band) {
    cv::Mat1f values;
    previewSources({&band, 1}, {400, 400},
                   [&](int, const cv::Mat& greys) { greys.convertTo(values, CV_32F); }, {});
    if (values.empty()) {
        return values;
    }
    cv::Mat1f fine;
    cv::Mat1f coarse;
    cv::GaussianBlur(values, fine, {}, 1);
    cv::GaussianBlur(values, coarse, {}, 3);
    const cv::Point margin(values.cols / 8, values.rows / 8);
    return cv::Mat1f(fine - coarse)(cv::Rect(margin, cv::Point(values.cols, values.rows) - margin));
}

bool showSameDetails(const BandSource& first, const BandSource& second) {
    // Neighbouring bands of real pages correlate above 0.9, and different pages below 0.3.
    constexpr double leastCorrelation = 0.6;
    if (first.size() != second.size()) {
        return false;
    }
    const cv::Mat1f a = detailsOf(first);
    const cv::Mat1f b = detailsOf(second);
    return !a.empty() && a.size() == b.size() &&
           std::abs(a.dot(b)) > leastCorrelation * cv::norm(a) * cv::norm(b);
}

bool lookLikeBandsOfOnePage(const Path& first, const Path& second) {
    try {
        const std::vector<BandSource> a = bandsOfFile(first);
        const std::vector<BandSource> b = a.size() == 1 ? bandsOfFile(second) : a;
        return b.size() == 1 && showSameDetails(a.front(), b.front());
    } catch (const Error&) {
        return false;
    }
}

} // namespace

bool isWholePage(const Path& file) {
    try {
        return !wavelengthInName(toUtf8(file.stem())) && !namesLight(toUtf8(file.stem())) &&
               std::ranges::count(bandsOfFile(file), "", &BandSource::reasonToLeaveOut) > 1;
    } catch (const Error&) {
        return false;
    }
}

bool haveSameSize(const std::vector<Path>& files) {
    try {
        const cv::Size size = describeImageFile(files.front()).front()->size();
        return std::ranges::all_of(
            files, [&](const Path& file) { return describeImageFile(file).front()->size() == size; });
    } catch (const Error&) {
        return false;
    }
}

bool lookLikeSetsOfBands(const std::vector<std::vector<Path>>& sets) {
    // A blank leaf has no details to compare, so one set alone does not decide.
    const std::set<std::size_t> tried{0, sets.size() / 2, sets.size() - 1};
    std::atomic<int> alike = 0;
    parallelFor(static_cast<int>(tried.size()), [&](int place) {
        const std::vector<Path>& files = sets[*std::next(tried.begin(), place)];
        alike += lookLikeBandsOfOnePage(files[files.size() / 2 - 1], files[files.size() / 2]) ? 1 : 0;
    });
    return 2 * alike >= std::ssize(tried);
}

std::vector<int> documentPagesIn(const Path& file) {
    try {
        const std::vector<ImagePlanePtr> planes = describeImageFile(file);
        const auto isPage = [](const ImagePlanePtr& plane) {
            return plane->taggedAsPage && !plane->channels.front().wavelengthNm &&
                   !wavelengthInName(plane->name);
        };
        if (planes.size() < 2 || !std::ranges::all_of(planes, isPage)) {
            return {};
        }
        // Some programs tag the bands of a stack as pages too.
        const auto bandAt = [&](std::size_t place) { return BandSource{planes[place], 0, "", {}}; };
        const std::size_t middle = planes.size() / 2;
        if (!planes[middle]->hasColour() && showSameDetails(bandAt(middle - 1), bandAt(middle))) {
            return {};
        }
        std::vector<int> numbers;
        std::ranges::transform(planes, std::back_inserter(numbers), &ImagePlane::number);
        return numbers;
    } catch (const Error&) {
        return {};
    }
}

} // namespace npc
