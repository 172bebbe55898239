#pragma once

#include <opencv2/core.hpp>

namespace npc {

using Matrix = cv::Mat_<double>;

/// The covariance of the columns of `rows`, and their means.
Matrix covarianceOf(const Matrix& rows, Matrix* mean = nullptr);

/// Rows W with W C Wᵀ near the identity. Constant columns get no weight, and `ridge`, a share of each
/// column's variance, keeps duplicate ones from getting huge weights.
Matrix whitening(const Matrix& covariance, double ridge);

/// The directions, as rows, along which `signal` is largest against `noise`, the best first.
Matrix bestDirections(const Matrix& signal, const Matrix& noise, double ridge);

/// Row `index` as weights of unit length with a positive sum, so that what is bright stays bright.
std::vector<double> unitWeights(const Matrix& directions, int index);

} // namespace npc
