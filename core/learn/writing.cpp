#include "core/learn/writing.hpp"

#include "core/learn/filters.hpp"
#include "core/learn/morphology.hpp"

#include <opencv2/core.hpp>

namespace npc {

Writing Writing::byPlainDifference() const {
    Writing plain = *this;
    const cv::Mat1f difference(spectra.row(classIndex) - spectra.row(ground));
    plain.direction = cv::Mat(difference / std::max<double>(difference.dot(difference), FLT_MIN));
    for (int index = 0; index < spectra.rows; ++index) {
        plain.levels[index] = static_cast<float>(plain.direction.dot(spectra.row(index)));
    }
    return plain;
}

float Writing::colourDistance(const cv::Mat1f& spectrum, int blendedClass) const {
    double own = 0;
    double shared = 0;
    double ofClass = FLT_MIN;
    double ofWriting = FLT_MIN;
    for (int band = 0; band < spectra.cols; ++band) {
        const double step = spectrum(band) - spectra(ground, band);
        const double classStep = spectra(blendedClass, band) - spectra(ground, band);
        const double writingStep = spectra(classIndex, band) - spectra(ground, band);
        own += step * step;
        shared += step * classStep;
        ofClass += classStep * classStep;
        ofWriting += writingStep * writingStep;
    }
    return static_cast<float>(std::sqrt(std::max(0.0, own - shared * shared / ofClass) / ofWriting));
}

cv::Mat1f Writing::tones(const BandStack& stack, cv::Rect area, int level) const {
    const cv::Mat1f mixed = blurred(stack.mix(direction, withMargin(area, 1), level).front(), {1});
    cv::Mat1f scaled(area.size());
    // Not with OpenCV, whose rounding may depend on where a pixel lies in the image.
    for (int y = 0; y < area.height; ++y) {
        std::transform(
            mixed[y + 1] + 1, mixed[y + 1] + 1 + area.width, scaled[y],
            [zero = levels[ground], unit = contrast()](float value) { return (value - zero) / unit; });
    }
    return scaled;
}

cv::Mat1f Writing::lineContrast(const BandStack& stack, cv::Rect area, int level) const {
    const double lineWidth = width / (1 << level);
    const cv::Rect wider = withMargin(area, topHatReach(lineWidth));
    return topHat(tones(stack, wider, level), lineWidth)(area - wider.tl());
}

cv::Mat1b thirdClassPixels(const ChannelImages& probabilities, cv::Size size, const Writing& writing) {
    constexpr float leastProbability = 0.6F;
    cv::Mat1f others = cv::Mat1f::zeros(size);
    for (int index = 0; index < std::ssize(probabilities); ++index) {
        if (index != writing.classIndex && index != writing.ground) {
            others += probabilities[index];
        }
    }
    return cv::Mat(others > leastProbability);
}

} // namespace npc
