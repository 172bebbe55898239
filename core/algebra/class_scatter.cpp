#include "core/algebra/class_scatter.hpp"

namespace npc {

ClassScatter::ClassScatter(const Matrix& spectra, std::span<const int> classIndices, int classCount)
    : within(Matrix::zeros(spectra.cols, spectra.cols)) {
    std::vector<Matrix> ofClass(classCount);
    for (int row = 0; row < spectra.rows; ++row) {
        ofClass[classIndices[row]].push_back(spectra.row(row));
    }
    Matrix means(0, spectra.cols);
    for (const Matrix& rows : ofClass) {
        if (Matrix mean; !rows.empty()) {
            within += covarianceOf(rows, &mean) / classCount;
            means.push_back(mean);
        }
    }
    between = covarianceOf(means);
}

} // namespace npc
