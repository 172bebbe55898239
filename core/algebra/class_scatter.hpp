#pragma once

#include "core/algebra/linear_algebra.hpp"

#include <span>

namespace npc {

/// How labelled spectra vary within and between their classes. Every class counts the same, as it does in
/// NPC, however much of it is painted.
struct ClassScatter {
    /// A share of each band's variance. It keeps duplicate and constant bands harmless.
    static constexpr double ridge = 1e-3;

    Matrix within;
    Matrix between;

    /// `spectra` has a row for each class index, and at least one.
    ClassScatter(const Matrix& spectra, std::span<const int> classIndices, int classCount);

    /// The directions that best part the classes, as rows, the best first. Each gives a variance of about 1
    /// within a class. Where the bands are on one scale, `noise` is a share of their mean variance that each
    /// is taken to have besides, so that a band's tiny differences are not made much of.
    Matrix canonicalVariates(double noise = 0) const {
        return bestDirections(
            between, within + Matrix::eye(within.size()) * (noise * cv::trace(within)[0] / within.rows),
            ridge);
    }
};

} // namespace npc
