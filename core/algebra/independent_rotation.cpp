#include "core/algebra/independent_rotation.hpp"

#include <algorithm>
#include <numeric>

namespace npc {
namespace {

Matrix nearestRotation(const Matrix& matrix) {
    const cv::SVD parts(matrix);
    return Matrix(parts.u * parts.vt);
}

/// The turn that one round of FastICA with the tanh contrast gives to `components`, less the identity.
Matrix fastIcaMove(const Matrix& components) {
    Matrix response(components.size());
    std::transform(components[0], components[0] + components.total(), response[0],
                   [](double value) { return std::tanh(value); });
    Matrix slopes;
    cv::reduce(1 - response.mul(response), slopes, 0, cv::REDUCE_AVG);
    Matrix move = nearestRotation(response.t() * components / components.rows - cv::Mat::diag(slopes));
    for (int row = 0; row < move.rows; ++row) {
        // A component's sign means nothing.
        move.row(row) *= move(row, row) < 0 ? -1 : 1;
        move(row, row) -= 1;
    }
    return move;
}

/// Whole moves overshoot for ever on a page that is no true mixture of independent layers. So the stride is
/// halved whenever a move goes back on the last.
Matrix settledRotation(const Matrix& white, const Job& job) {
    constexpr int mostRounds = 300;
    constexpr double negligibleMove = 1e-4;
    const Matrix identity = Matrix::eye(white.cols, white.cols);
    Matrix rotation = identity.clone();
    Matrix lastTurn(identity.size(), 0.0);
    double stride = 1;
    for (int round = 0; round < mostRounds; ++round) {
        job.throwIfCancelled();
        const Matrix move = fastIcaMove(white * rotation.t());
        if (cv::norm(move, cv::NORM_INF) < negligibleMove) {
            break;
        }
        const Matrix turn = move - move.t();
        stride = turn.dot(lastTurn) < 0 ? stride / 2 : std::min(1.0, stride * 1.25);
        lastTurn = turn;
        rotation = nearestRotation(identity + stride * move) * rotation;
    }
    return rotation;
}

} // namespace

Matrix independentRotation(const Matrix& white, const Job& job) {
    const Matrix rotation = settledRotation(white, job);
    Matrix fourth;
    cv::pow(white * rotation.t(), 4, fourth);
    std::vector<int> order(white.cols);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater{},
                             [&](int column) { return std::abs(cv::mean(fourth.col(column))[0] - 3); });
    Matrix sorted;
    std::ranges::for_each(order, [&](int row) { sorted.push_back(rotation.row(row)); });
    return sorted;
}

} // namespace npc
