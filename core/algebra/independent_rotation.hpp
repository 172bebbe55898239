#pragma once

#include "core/algebra/linear_algebra.hpp"
#include "core/support/job.hpp"

namespace npc {

/// The rotation, as rows, that makes the columns of `white` most nearly independent, the least Gaussian
/// direction first. Those columns have no mean, unit variance and no correlation.
Matrix independentRotation(const Matrix& white, const Job& job = {});

} // namespace npc
