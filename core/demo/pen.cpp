#include "core/demo/pen.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace npc::demo {
namespace {

/// Drawing large and averaging down smooths the edges without seams between the pieces of a curve.
constexpr int oversampling = 3;

/// The Catmull-Rom spline through the path, as short straight pieces.
PenPath smoothed(const PenPath& path) {
    const int last = static_cast<int>(path.size()) - 1;
    PenPath curve;
    for (int i = 0; i < last; ++i) {
        const cv::Point2f from = path[i];
        const cv::Point2f to = path[i + 1];
        if (from == to) {
            continue;
        }
        const cv::Point2f leaving = (to - path[std::max(i - 1, 0)]) / 2;
        const cv::Point2f arriving = (path[std::min(i + 2, last)] - from) / 2;
        const int pieces = 1 + static_cast<int>(cv::norm(to - from) / 2.5);
        for (int piece = 0; piece < pieces; ++piece) {
            const float t = static_cast<float>(piece) / pieces;
            curve.push_back(from + (to - from) * (t * t * (3 - 2 * t)) +
                            (leaving * (1 - t) - arriving * t) * (t * (1 - t)));
        }
    }
    curve.push_back(path.back());
    return curve;
}

} // namespace

Sheet::Sheet(cv::Size size) : size_(size), canvas_(cv::Mat::zeros(size * oversampling, CV_8U)) {}

void Sheet::draw(const PenPath& path, Nib nib, float load) {
    const float angle = nib.angleDegrees * std::numbers::pi_v<float> / 180;
    const cv::Point2f halfEdge = cv::Point2f(std::cos(angle), -std::sin(angle)) * (nib.width / 2);
    const cv::Scalar ink(255 * load);
    const PenPath curve = smoothed(path);
    for (size_t i = 1; i < curve.size(); ++i) {
        const std::array<cv::Point, 4> swept{
            (curve[i - 1] - halfEdge) * oversampling, (curve[i - 1] + halfEdge) * oversampling,
            (curve[i] + halfEdge) * oversampling, (curve[i] - halfEdge) * oversampling};
        cv::fillConvexPoly(canvas_, swept, ink);
        // The nib has some thickness, so hairlines never break.
        cv::polylines(canvas_, swept, true, ink, 2);
    }
}

cv::Mat Sheet::density() const {
    cv::Mat averaged;
    cv::resize(canvas_, averaged, size_, 0, 0, cv::INTER_AREA);
    averaged.convertTo(averaged, CV_32F, 1.0 / 255);
    return averaged;
}

} // namespace npc::demo
