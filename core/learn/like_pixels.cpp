#include "core/learn/like_pixels.hpp"

#include "core/learn/class_samples.hpp"
#include "core/learn/sites.hpp"
#include "core/raster/neighbourhood.hpp"

#include <opencv2/core.hpp>

#include <algorithm>
#include <map>

namespace npc {
namespace {

/// The root of the mean square difference, a band.
double distanceOf(const cv::Mat1f& one, const cv::Mat1f& other, const BandStack& stack) {
    return cv::norm(one, other) * std::sqrt(stack.depth()) / stack.bandCount();
}

/// The pixels with data within `reach` of `centre`, on a grid of `step`, the nearest first.
std::vector<cv::Point> pixelsAround(const BandStack& stack, cv::Point centre, double reach, int step) {
    const cv::Rect area = withMargin({centre, cv::Size(1, 1)}, static_cast<int>(reach) / step * step);
    const cv::Mat1b hasData = stack.hasData(area);
    std::vector<cv::Point> pixels;
    for (int y = 0; y < area.height; y += step) {
        for (int x = 0; x < area.width; x += step) {
            if (const cv::Point pixel = area.tl() + cv::Point(x, y);
                hasData(y, x) != 0 && cv::norm(pixel - centre) <= reach) {
                pixels.push_back(pixel);
            }
        }
    }
    std::ranges::stable_sort(pixels, {}, [&](cv::Point pixel) { return cv::norm(pixel - centre); });
    return pixels;
}

/// Whether the strokes so far say that the class `id` is the `ground` sooner than the `line`.
bool meansGround(const BandStack& stack, const LabelMap& labels, ClassId id, const cv::Mat1f& ground,
                 const cv::Mat1f& line) {
    const Sites sites = labelledSites(stack, labels, 1, 100 * static_cast<int>(labels.classes().size()));
    const cv::Mat1f spectra = spectraOf(stack, sites, 0, {});
    std::map<ClassId, cv::Mat1f> spectraOfClass;
    for (int row = 0; const SitePixel& pixel : pixelsOf(sites)) {
        spectraOfClass[pixel.id].push_back(spectra.row(row++));
    }
    std::map<bool, int> classesLike;
    for (const auto& [other, ofClass] : spectraOfClass) {
        const cv::Mat1f typical = medianSpectrum(ofClass);
        const bool likeGround = cv::norm(typical, ground) < cv::norm(typical, line);
        if (other == id) {
            return likeGround;
        }
        ++classesLike[likeGround];
    }
    // A new class is whichever of the two has not been taken.
    return classesLike[false] > 0 && classesLike[true] == 0;
}

} // namespace

LikePixels::LikePixels(BandStack stack, const LabelMap& labels, ClassId id, cv::Point start, double reach,
                       double tolerance)
    : stack_(std::move(stack)), tolerance_(tolerance) {
    reach = std::clamp(reach, 2.0, 48.0);
    const std::vector<cv::Point> near = pixelsAround(stack_, start, reach, 1);
    if (near.empty() || near.front() != start) {
        return;
    }
    const cv::Mat1f spectra = stack_.spectraAt(near);
    const double wide = std::max(24.0, 5 * reach);
    const cv::Mat1f surroundings =
        stack_.spectraAt(pixelsAround(stack_, start, wide, static_cast<int>(wide / 12)));
    const cv::Mat1f ground = medianSpectrum(surroundings);
    cv::Mat1f distances(spectra.rows, 1);
    for (int row = 0; row < spectra.rows; ++row) {
        distances(row) = static_cast<float>(distanceOf(spectra.row(row), ground, stack_));
    }
    mark_ = spectra.row(0);
    // A few pixels are enough for a hairline, and too many for one grain of noise.
    const float peak =
        *quantileOf(distances, cv::Mat1b(distances.size(), 255), 1 - 2.0 / std::max(2, spectra.rows));
    constexpr double faintestLine = 0.15;
    if (peak < faintestLine) {
        return;
    }
    cv::Mat1f onLine;
    for (int row = 0; row < spectra.rows && onLine.rows < 9; ++row) {
        if (distances(row) >= 0.75F * peak) {
            onLine.push_back(spectra.row(row));
        }
    }
    const cv::Mat1f line = medianSpectrum(onLine);
    int likeLine = 0;
    for (int row = 0; row < surroundings.rows; ++row) {
        likeLine += cv::norm(surroundings.row(row), line) < cv::norm(surroundings.row(row), ground) ? 1 : 0;
    }
    // So much of it is no line, but the next area.
    if (3 * likeLine > surroundings.rows) {
        return;
    }
    const bool startsOnAMark = distances(0) >= faintestLine;
    if (distances(0) < 0.75F * peak && !meansGround(stack_, labels, id, mark_, line)) {
        mark_ = line;
    } else if (!startsOnAMark) {
        return;
    }
    ground_ = ground;
}

Shape LikePixels::within(const Shape& shape, const Job& job) const {
    Shape kept;
    cv::Rect bounds;
    for (const Span& span : shape) {
        bounds |= cv::Rect(span.first, span.y, span.end - span.first, 1);
    }
    if (mark_.empty() || bounds.empty()) {
        return kept;
    }
    cv::Mat1b like = stack_.hasData(bounds);
    const TileGrid grid(stack_.pageSize());
    for (const int index : grid.touching(bounds)) {
        job.throwIfCancelled();
        const cv::Rect part = grid.rect(index) & bounds;
        std::vector<cv::Point> pixels;
        cv::findNonZero(like(part - bounds.tl()), pixels);
        std::ranges::for_each(pixels, [&](cv::Point& pixel) { pixel += part.tl(); });
        const cv::Mat1f spectra = stack_.spectraAt(pixels);
        for (int row = 0; row < spectra.rows; ++row) {
            const double distance = distanceOf(spectra.row(row), mark_, stack_);
            // A line that shows in few of the bands is within the tolerance of its ground, too.
            if (distance > tolerance_ ||
                (!ground_.empty() && distance > distanceOf(spectra.row(row), ground_, stack_))) {
                like(pixels[row] - bounds.tl()) = 0;
            }
        }
    }
    return shapeWhere(shape, like, bounds.tl());
}

} // namespace npc
