#include "core/clean/restoration.hpp"

namespace npc {
namespace {

// A pixel of a correction holds the share, the outline, and then each channel's loss and paper.
// Sixteen bits keep the values of a deep page.
constexpr float fullShare = 65535;
constexpr float lossSteps = 50000;
constexpr int noLoss = 12500;
constexpr float lightSteps = 128;

int correctionChannels(int channels) {
    return 2 + 2 * channels;
}

} // namespace

cv::Mat packCorrection(const Trace& trace, const Darkness& darkness) {
    std::vector<cv::Mat> planes;
    trace.share.convertTo(planes.emplace_back(), CV_16U, fullShare);
    trace.outline.convertTo(planes.emplace_back(), CV_16U, fullShare);
    for (std::size_t channel = 0; channel < trace.loss.size(); ++channel) {
        trace.loss[channel].convertTo(planes.emplace_back(), CV_16U, lossSteps, noLoss);
        darkness.paper[channel].convertTo(planes.emplace_back(), CV_16U, lightSteps);
    }
    cv::Mat correction;
    cv::merge(planes, correction);
    return correction;
}

cv::Mat emptyCorrection(cv::Size size, int channels) {
    cv::Mat1w pixels = cv::Mat1w::zeros(size.area(), correctionChannels(channels));
    pixels.colRange(2, pixels.cols) = noLoss;
    return pixels.reshape(pixels.cols, size.height);
}

void restore(cv::Mat& light, const cv::Mat& correction, const GrainSwatches::Grain& grain, float slack) {
    const int channels = light.channels();
    for (int y = 0; y < light.rows; ++y) {
        auto* values = light.ptr<float>(y);
        const auto* coarse = grain.coarse.ptr<float>(y);
        const auto* fine = grain.fine.ptr<float>(y);
        const auto* codes = correction.ptr<std::uint16_t>(y);
        for (int x = 0, at = 0; x < light.cols; ++x, codes += correctionChannels(channels)) {
            const float share = static_cast<float>(codes[0]) * (1 / fullShare);
            const float replaced = share * static_cast<float>(codes[1]) * (1 / fullShare);
            for (int channel = 0; channel < channels; ++channel, ++at) {
                const float paper = static_cast<float>(codes[3 + 2 * channel]) * (1 / lightSteps);
                const float loss = static_cast<float>(codes[2 + 2 * channel] - noLoss) * (1 / lossSteps);
                const float lightened =
                    std::min(values[at] / (1 - loss), std::max(values[at], paper * (1 + slack)));
                values[at] =
                    lightened * (1 - replaced) + paper * (replaced * (1 + fine[at]) + share * coarse[at]);
            }
        }
    }
}

} // namespace npc
