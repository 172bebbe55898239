#include "core/export/surface.hpp"

#include "core/raster/neighbourhood.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <array>

namespace npc {

cv::Mat1f toneOf(const cv::Mat& pixels) {
    cv::Mat floats;
    pixels.convertTo(floats, CV_32F);
    cv::Mat1f tone;
    cv::transform(floats, tone,
                  cv::Mat1f(1, pixels.channels(), 1.0F / static_cast<float>(pixels.channels())));
    return tone;
}

cv::Mat1f shadeOf(const cv::Mat1f& plane, const cv::Mat1b& parchment, double usual,
                  std::initializer_list<int> reaches) {
    const cv::Mat1f masked = plane.clone().setTo(0, parchment == 0);
    cv::Mat1f shade(plane.size(), static_cast<float>(usual));
    for (const int reach : reaches) {
        const double trust = 2.0 * reach;
        cv::divide(sumsWithin(masked, reach) + trust * shade,
                   sumsWithin(cv::Mat(parchment & 1), reach) + trust, shade);
    }
    return shade;
}

cv::Mat1f finestDetailOf(const cv::Mat1f& plane) {
    cv::Mat1f detail = plane.clone();
    for (int pass = 0; pass < 2; ++pass) {
        cv::Mat1f smooth;
        cv::GaussianBlur(detail, smooth, {3, 3}, 0);
        detail -= smooth;
    }
    return detail;
}

cv::Mat1f grainOf(const cv::Mat1f& plane, const cv::Mat1b& pure, double usual) {
    const cv::Mat1f own = finestDetailOf(plane);
    cv::Mat1f grain = own.clone();
    const cv::Mat1b outlined = grown(sumsWithin(cv::abs(own), 1) > 9 * 2 * usual, 1);
    const std::vector<cv::Point> pixels = pixelsIn(outlined);
    const std::array<cv::Point, 8> ways{
        {{7, 13}, {-13, 7}, {-7, -13}, {13, -7}, {23, 19}, {-19, 23}, {-23, -19}, {19, -23}}};
    for (const cv::Point pixel : pixels) {
        const auto* way = std::ranges::find_if(ways, [&](cv::Point step) {
            return cv::Rect({}, plane.size()).contains(pixel + step) && pure(pixel + step) != 0 &&
                   outlined(pixel + step) == 0;
        });
        grain(pixel) = way != ways.end() ? own(pixel + *way) : 0;
    }
    return grain;
}

cv::Mat1f ridgesOf(const cv::Mat1f& depths) {
    cv::Mat1f smooth;
    cv::GaussianBlur(depths, smooth, {3, 3}, 0);
    cv::Mat across;
    cv::Mat down;
    cv::Mat twist;
    cv::Sobel(smooth, across, CV_32F, 2, 0, 1);
    cv::Sobel(smooth, down, CV_32F, 0, 2, 1);
    cv::Sobel(smooth, twist, CV_32F, 1, 1, 3, 0.25);
    cv::Mat1f gap;
    cv::magnitude((across - down) / 2, twist, gap);
    return cv::Mat(gap - (across + down) / 2);
}

cv::Mat1f lossUnder(const cv::Mat1b& covered, const cv::Mat1f& before, const cv::Mat1f& after) {
    constexpr int reach = 10;
    const cv::Rect bounds({}, covered.size());
    const auto beyond = [&](cv::Point from, cv::Point step) {
        for (int steps = 1; steps <= reach && bounds.contains(from + step * steps); ++steps) {
            if (const cv::Point at = from + step * steps; covered(at) == 0) {
                return std::pair(std::clamp(1 - before(at) / std::max(1.0F, after(at)), -1.0F, 0.8F),
                                 static_cast<float>(steps * cv::norm(step)));
            }
        }
        return std::pair(0.0F, 1000.0F);
    };
    cv::Mat1f loss = cv::Mat1f::zeros(covered.size());
    const std::vector<cv::Point> pixels = pixelsIn(covered & (sumsWithin(before != after, reach) > 0));
    for (const cv::Point pixel : pixels) {
        float weights = 0;
        for (const cv::Point step : {cv::Point(1, 0), {0, 1}, {1, 1}, {1, -1}}) {
            const auto [first, toFirst] = beyond(pixel, step);
            const auto [second, toSecond] = beyond(pixel, -step);
            // The shortest way across counts most.
            const float across = toFirst + toSecond;
            loss(pixel) += (first * toSecond + second * toFirst) / (across * across * across);
            weights += 1 / (across * across);
        }
        loss(pixel) /= weights;
    }
    return loss;
}

} // namespace npc
