#include "core/algebra/independent_rotation.hpp"

#include <gtest/gtest.h>

namespace npc::test {
namespace {

Matrix whitened(const Matrix& rows) {
    Matrix mean;
    const Matrix covariance = covarianceOf(rows, &mean);
    return (rows - cv::repeat(mean, rows.rows, 1)) * whitening(covariance, 0).t();
}

Matrix randomTurn(int size, int seed) {
    Matrix any(size, size);
    cv::RNG(seed).fill(any, cv::RNG::NORMAL, 0, 1);
    return cv::SVD(any).u;
}

/// How far the columns of `found` are from those of `wanted`, in order, whatever their signs.
double mismatchOf(const Matrix& found, const Matrix& wanted) {
    const Matrix correlations = cv::abs(Matrix(found.t() * wanted / found.rows));
    return cv::norm(correlations, Matrix(Matrix::eye(correlations.size())), cv::NORM_INF);
}

TEST(IndependentRotation, UnmixesLayersTheLeastGaussianFirst) {
    cv::RNG random(1);
    Matrix layers(20000, 3);
    for (int row = 0; row < layers.rows; ++row) {
        // Excess kurtosis 15, -2 and -1.2.
        layers(row, 0) = (static_cast<double>(random.uniform(0, 20) == 0) - 0.05) / std::sqrt(0.05 * 0.95);
        layers(row, 1) = random.uniform(0, 2) * 2 - 1;
        layers(row, 2) = random.uniform(-1.0, 1.0) * std::sqrt(3);
    }
    for (int seed = 1; seed <= 5; ++seed) {
        const Matrix white = whitened(layers * randomTurn(3, seed));
        EXPECT_LT(mismatchOf(white * independentRotation(white).t(), layers), 0.06) << seed;
    }
}

TEST(IndependentRotation, SettlesThoughNothingIsIndependent) {
    for (int seed = 1; seed <= 10; ++seed) {
        // Five materials, each a cloud round its own spectrum, as on a real page.
        cv::RNG random(seed);
        Matrix spectra(5, 6);
        Matrix pixels(3000, 6);
        random.fill(spectra, cv::RNG::NORMAL, 0, 2);
        random.fill(pixels, cv::RNG::NORMAL, 0, 1);
        for (int row = 0; row < pixels.rows; ++row) {
            pixels.row(row) += spectra.row(row % spectra.rows);
        }
        const Matrix white = whitened(pixels);
        const Matrix found = white * independentRotation(white).t();
        // At rest, each of two components pulls at the other as hard as it is pulled.
        Matrix response = found.clone();
        std::ranges::for_each(response, [](double& value) { value = std::tanh(value); });
        const Matrix pulls = cv::abs(Matrix(response.t() * found / found.rows));
        EXPECT_LT(cv::norm(pulls, Matrix(pulls.t()), cv::NORM_INF), 1e-4) << seed;
    }
}

} // namespace
} // namespace npc::test
