#include "core/page/warp.hpp"

#include <algorithm>
#include <cmath>

namespace npc {

cv::Point2d Warp::operator()(cv::Point2d onPage) const {
    return cv::Point2d(affine * cv::Vec3d(onPage.x, onPage.y, 1)) + fieldAt(onPage);
}

cv::Point2d Warp::fieldAt(cv::Point2d onPage) const {
    if (field.empty()) {
        return {};
    }
    const cv::Size grid = nodes();
    const double x = std::clamp(onPage.x / spacing, 0.0, grid.width - 1.000001);
    const double y = std::clamp(onPage.y / spacing, 0.0, grid.height - 1.000001);
    const int column = static_cast<int>(x);
    const int row = static_cast<int>(y);
    const auto along = [&](const cv::Point2d* node) { return node[0] + (node[1] - node[0]) * (x - column); };
    const cv::Point2d upper = along(&field[row * grid.width + column]);
    return upper + (along(&field[(row + 1) * grid.width + column]) - upper) * (y - row);
}

double Warp::scale() const {
    return std::sqrt(std::abs(cv::determinant(affine.get_minor<2, 2>(0, 0))));
}

bool Warp::isPlausible() const {
    cv::Matx21d stretches;
    cv::SVD::compute(affine.get_minor<2, 2>(0, 0), stretches);
    return stretches(0) < 32 && stretches(1) > 1.0 / 32 && stretches(0) < 2 * stretches(1) &&
           cv::norm(affine.col(2)) < 1e8 &&
           (field.empty() || std::ssize(field) == std::int64_t{nodes().width} * nodes().height) &&
           std::ranges::all_of(field, [](cv::Point2d move) { return cv::norm(move) < 2000; });
}

} // namespace npc
