#include "core/algebra/linear_algebra.hpp"

namespace npc {

Matrix covarianceOf(const Matrix& rows, Matrix* mean) {
    Matrix covariance = Matrix::zeros(rows.cols, rows.cols);
    Matrix centre = Matrix::zeros(1, rows.cols);
    if (rows.rows > 0) {
        // From the first row, so that a constant column has exactly no variance.
        const Matrix offsets = rows - cv::repeat(rows.row(0), rows.rows, 1);
        cv::calcCovarMatrix(offsets, covariance, centre, cv::COVAR_NORMAL | cv::COVAR_ROWS | cv::COVAR_SCALE,
                            CV_64F);
        centre += rows.row(0);
    }
    if (mean != nullptr) {
        *mean = centre;
    }
    return covariance;
}

Matrix whitening(const Matrix& covariance, double ridge) {
    Matrix scale = Matrix::zeros(covariance.size());
    for (int i = 0; i < covariance.rows; ++i) {
        scale(i, i) = covariance(i, i) > 0 ? 1 / std::sqrt(covariance(i, i)) : 0;
    }
    Matrix variances;
    Matrix axes;
    cv::eigen(scale * covariance * scale, variances, axes);
    for (int i = 0; i < axes.rows; ++i) {
        axes.row(i) /= std::sqrt(std::max(variances(i), 0.0) + ridge);
    }
    return axes * scale;
}

Matrix bestDirections(const Matrix& signal, const Matrix& noise, double ridge) {
    // A band without noise is the best of all, not one to be left out as constant.
    const Matrix white = whitening(noise + cv::Mat::diag(signal.diag()) * 1e-6, ridge);
    Matrix strengths;
    Matrix axes;
    cv::eigen(white * signal * white.t(), strengths, axes);
    return axes * white;
}

std::vector<double> unitWeights(const Matrix& directions, int index) {
    const double length = cv::norm(directions.row(index));
    const Matrix unit =
        directions.row(index) *
        (length > 0 && std::isfinite(length) ? (cv::sum(directions.row(index))[0] < 0 ? -1 : 1) / length : 0);
    std::vector<double> weights(unit[0], unit[0] + unit.cols);
    std::ranges::replace_if(weights, [](double weight) { return !std::isfinite(weight); }, 0.0);
    return weights;
}

} // namespace npc
