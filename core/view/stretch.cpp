#include "core/view/stretch.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>

namespace npc {
namespace {

constexpr int curveSteps = 4095;

} // namespace

Stretch::Stretch(const Band& band, const DisplayLevels& levels)
    : format_(band.format()), range_(levels.range.value_or(band.summary().usefulRange())),
      curve_(curveSteps + 1) {
    if (!(range_.width() > 0)) {
        range_ = {range_.low - 0.5, range_.low + 0.5};
    }
    stepsPerUnit_ = curveSteps / range_.width();
    for (int step = 0; step <= curveSteps; ++step) {
        const double share = static_cast<double>(step) / curveSteps;
        const double level = levels.gamma == 1 ? share : std::pow(share, 1 / levels.gamma);
        curve_[step] = cv::saturate_cast<std::uint8_t>(255 * (levels.invert ? 1 - level : level));
    }
    if (format_.isTabular()) {
        table_.resize(format_.depth() == CV_8U ? 1 << 8 : 1 << 16);
        // This is made for every frame, and most of 16 bits usually lie beyond the range.
        const bool plain = format_.depth() != CV_16S && !format_.noData;
        const int end = plain ? static_cast<int>(std::clamp<double>(range_.high + 1, 0, std::ssize(table_)))
                              : static_cast<int>(table_.size());
        for (int bits = 0; bits < end; ++bits) {
            table_[bits] = greyOf(format_.depth() == CV_16S ? static_cast<std::int16_t>(bits) : bits);
        }
        std::fill(table_.begin() + end, table_.end(), curve_.back());
    }
}

std::uint8_t Stretch::greyOf(double value) const {
    const double step = (value - range_.low) * stepsPerUnit_ + 0.5;
    return format_.isValid(value)
               ? curve_[step > 0 ? static_cast<int>(std::min<double>(step, curveSteps)) : 0]
               : 0;
}

void Stretch::map(const void* values, int count, std::uint8_t* greys) const {
    visitDepth(format_.depth(), [&]<typename Sample>(Sample) {
        const auto* samples = static_cast<const Sample*>(values);
        if constexpr (std::is_integral_v<Sample>) {
            // Copies, since for all the compiler knows a byte that is written could change the originals.
            const std::uint8_t* table = table_.data();
            std::uint8_t* out = greys;
            const int end = count;
#pragma GCC unroll 8
            for (int i = 0; i < end; ++i) {
                out[i] = table[static_cast<std::make_unsigned_t<Sample>>(samples[i])];
            }
        } else {
            std::transform(samples, samples + count, greys, [this](double value) { return greyOf(value); });
        }
    });
}

cv::Mat Stretch::apply(const cv::Mat& values) const {
    cv::Mat greys(values.size(), CV_8U);
    for (int y = 0; y < values.rows; ++y) {
        map(values.ptr(y), values.cols, greys.ptr(y));
    }
    return greys;
}

cv::Size fittedSize(cv::Size size, cv::Size box) {
    const double scale = std::min(
        {1.0, static_cast<double>(box.width) / size.width, static_cast<double>(box.height) / size.height});
    return {std::max(1, cvRound(size.width * scale)), std::max(1, cvRound(size.height * scale))};
}

cv::Mat thumbnailOf(const Band& band, cv::Size box, const DisplayLevels& levels) {
    const cv::Size size = fittedSize(band.size(), box);
    int level = band.layout().levelCount() - 1;
    while (level > 0 && band.layout().grid(level).size().width < size.width) {
        --level;
    }
    cv::Mat thumbnail;
    cv::resize(
        Stretch(band, levels).apply(band.region(band.layout().grid(level).bounds(), level, Reduction::Mean)),
        thumbnail, size, 0, 0, cv::INTER_AREA);
    return thumbnail;
}

} // namespace npc
