#include "core/page/warp.hpp"

#include <algorithm>
#include <cmath>

namespace npc {

cv::Point2d Warp::operator()(cv::Point2d onPage) const {
    return cv::Point2d(affine * cv::Vec3d(onPage.x, onPage.y, 1)) / (1 + perspective.dot(onPage)) +
           fieldAt(onPage);
}

cv::Matx33d Warp::matrix() const {
    const double* a = affine.val;
    return {a[0], a[1], a[2], a[3], a[4], a[5], perspective.x, perspective.y, 1};
}

cv::Matx22d Warp::linearPart() const {
    const cv::Vec3d middle = matrix() * cv::Vec3d(page.width / 2.0, page.height / 2.0, 1);
    const cv::Matx21d place(middle[0] / middle[2], middle[1] / middle[2]);
    return (affine.get_minor<2, 2>(0, 0) - place * cv::Matx12d(perspective.x, perspective.y)) *
           (1 / middle[2]);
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
    return std::sqrt(std::abs(cv::determinant(linearPart())));
}

bool Warp::isPlausible() const {
    // No corner is twice as far from the camera as another.
    const auto [nearest, farthest] =
        std::minmax({1.0, 1 + perspective.x * page.width, 1 + perspective.y * page.height,
                     1 + perspective.dot(cv::Point2d(page.width, page.height))});
    if (!(farthest < 2 * nearest)) {
        return false;
    }
    cv::Matx21d stretches;
    cv::SVD::compute(linearPart(), stretches);
    return stretches(0) < 32 && stretches(1) > 1.0 / 32 && stretches(0) < 2 * stretches(1) &&
           cv::norm(affine.col(2)) < 1e8 &&
           (field.empty() || std::ssize(field) == std::int64_t{nodes().width} * nodes().height) &&
           std::ranges::all_of(field, [](cv::Point2d move) { return cv::norm(move) < 2000; });
}

} // namespace npc
