#include "core/bands/label_fits.hpp"

#include "core/algebra/class_scatter.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <numeric>

namespace npc {
namespace {

Fit mixOf(DerivedKind kind, int component, const Matrix& directions, int row, const ClassScatter& scatter) {
    Fit fit;
    fit.recipe = {kind, component, unitWeights(directions, row)};
    // Weights that cancel a stain may sum to anything, so the classes decide: what is dark on the page stays
    // dark.
    if (cv::sum(scatter.between * cv::Mat(fit.recipe.weights))[0] < 0) {
        std::ranges::for_each(fit.recipe.weights, [](double& weight) { weight = 0 - weight; });
    }
    fit.columns.resize(directions.cols);
    std::iota(fit.columns.begin(), fit.columns.end(), 0);
    return fit;
}

/// Climbs the NPC of smoothed histograms, which unlike the plain one has a slope.
class Climber {
public:
    Climber(const Spectra& spectra, const Matrix& covariance)
        : spectra_(spectra), shares_(spectra.shares()), white_(whitening(covariance, ClassScatter::ridge)),
          covariance_(covariance) {
        Matrix mean;
        cv::reduce(spectra.values, mean, 0, cv::REDUCE_AVG);
        points_ = (spectra.values - cv::repeat(mean, spectra.values.rows, 1)) * white_.t();
    }

    Matrix climb(const Matrix& weights, const Job& job) const {
        Matrix direction;
        cv::normalize(weights * covariance_ * white_.t(), direction);
        Matrix slope;
        double height = measure(direction, slope);
        double step = 0.2;
        for (int round = 0; round < 60 && step > 0.002; ++round) {
            job.throwIfCancelled();
            Matrix next;
            Matrix nextSlope;
            cv::normalize(direction + slope * step, next);
            const double nextHeight = measure(next, nextSlope);
            step *= nextHeight > height ? 1.3 : 0.5;
            if (nextHeight > height) {
                std::tie(direction, slope, height) = std::tie(next, nextSlope, nextHeight);
            }
        }
        return direction * white_;
    }

private:
    /// The sum of the highest shares along `direction`, and the way to turn it that raises that most.
    double measure(const Matrix& direction, Matrix& slope) const {
        constexpr int bins = 256;
        constexpr double binsPerDeviation = 32;
        constexpr double blur = 2.5;
        const Matrix along = points_ * direction.t();
        const auto binOf = [&](int row) {
            return static_cast<int>(std::clamp(along(row) * binsPerDeviation + bins / 2.0, 1.0, bins - 2.0));
        };
        Matrix density(spectra_.classCount, bins, 0.0);
        for (int row = 0; row < along.rows; ++row) {
            density(spectra_.classIndex[row], binOf(row)) += shares_[row];
        }
        cv::GaussianBlur(density, density, {21, 1}, blur);
        Matrix highest;
        cv::reduce(density, highest, 0, cv::REDUCE_MAX);
        Matrix wins;
        cv::Mat(density == cv::repeat(highest, density.rows, 1)).convertTo(wins, CV_64F);
        cv::GaussianBlur(wins, wins, {21, 1}, blur);
        Matrix pull(1, along.rows);
        for (int row = 0; row < along.rows; ++row) {
            const double* own = wins[spectra_.classIndex[row]];
            pull(row) = shares_[row] * (own[binOf(row) + 1] - own[binOf(row) - 1]);
        }
        const Matrix raw = pull * points_;
        cv::normalize(raw - direction * raw.dot(direction), slope);
        return cv::sum(highest)[0];
    }

    const Spectra& spectra_;
    std::vector<double> shares_;
    Matrix white_;
    Matrix covariance_;
    Matrix points_;
};

Fit bestMix(const Spectra& spectra, const Job& job) {
    const ClassScatter scatter(spectra.values, spectra.classIndex, spectra.classCount);
    const Matrix variates = scatter.canonicalVariates();
    const auto bestOf = [&](const Matrix& candidates) {
        std::vector<double> scores(candidates.rows);
        for (int row = 0; row < candidates.rows; ++row) {
            const Matrix projected = spectra.values * candidates.row(row).t();
            scores[row] = spectra.quickNpc({projected[0], projected.total()});
        }
        return static_cast<int>(std::ranges::max_element(scores) - scores.begin());
    };
    // The climb finds the nearest peak, so it also starts from the second variate and the best single band.
    Matrix candidates = variates.rowRange(0, std::min({2, spectra.classCount - 1, variates.rows})).clone();
    const Matrix singles = Matrix::eye(variates.size());
    candidates.push_back(singles.row(bestOf(singles)));
    const Climber climber(spectra, scatter.within + scatter.between);
    for (int start = 0, starts = candidates.rows; start < starts; ++start) {
        candidates.push_back(climber.climb(candidates.row(start), job));
    }
    return mixOf(DerivedKind::Best, 0, candidates, bestOf(candidates), scatter);
}

std::vector<Fit> bestPair(DerivedKind kind, const Spectra& all, std::span<const ValueSummary> summaries,
                          const Job& job) {
    // Among hundreds of bands the neighbours are alike, so a regular choice of them is searched.
    const int count = all.values.cols;
    const int stride = (count + 39) / 40;
    const Spectra spectra =
        all.rowsWhere([step = all.values.rows / 4000 + 1](int row) { return row % step == 0; });
    std::vector<Fit> best;
    double highest = -HUGE_VAL;
    for (int a = 0; a < count; a += stride) {
        job.throwIfCancelled();
        for (int b = a + stride; b < count; b += stride) {
            Fit fit;
            fit.recipe.kind = kind;
            fit.columns = {a, b};
            if (kind == DerivedKind::Ratio) {
                fit.recipe.offset = offsetForDividing(summaries[b]);
            } else {
                fit.recipe.weights = {1, -1};
            }
            if (const double npc = spectra.quickNpc(fit.applyTo(spectra)); npc > highest) {
                highest = npc;
                best = {fit};
            }
        }
    }
    return best;
}

/// Turns a weighted sum round, if need be, so that the revealed class is dark on light.
void darkenRevealed(Fit& fit, const Spectra& spectra) {
    const std::vector<double> projected = fit.applyTo(spectra);
    const std::vector<double> shares = spectra.shares();
    double lead = 0;
    for (std::size_t row = 0; row < projected.size(); ++row) {
        lead += (spectra.classIndex[row] == spectra.revealed ? 1 : -1) * shares[row] * projected[row];
    }
    if (lead > 0 && fit.recipe.kind == DerivedKind::Difference) {
        std::ranges::reverse(fit.columns);
    } else if (lead > 0) {
        std::ranges::for_each(fit.recipe.weights, [](double& weight) { weight = 0 - weight; });
    }
}

} // namespace

double offsetForDividing(const ValueSummary& summary) {
    return summary.extremes.low > 0
               ? 0
               : -summary.extremes.low +
                     (summary.extremes.width() > 0 ? summary.usefulRange().width() / 100 : 1);
}

std::vector<double> Fit::applyTo(const Spectra& spectra) const {
    std::vector<double> projected(spectra.values.rows, recipe.offset);
    for (int row = 0; row < spectra.values.rows; ++row) {
        const double* values = spectra.values[row];
        if (recipe.kind == DerivedKind::Ratio) {
            projected[row] = (values[columns[0]] + recipe.offset) / (values[columns[1]] + recipe.offset);
        }
        for (std::size_t i = 0; i < recipe.weights.size(); ++i) {
            projected[row] += recipe.weights[i] * values[columns[i]];
        }
    }
    return projected;
}

std::vector<Fit> fitToLabels(DerivedKind kind, const Spectra& spectra,
                             std::span<const ValueSummary> summaries, const Job& job) {
    if (spectra.revealed) {
        std::vector<Fit> fits = fitToLabels(kind, spectra.againstTheRest(), summaries, job);
        std::ranges::for_each(fits, [&](Fit& fit) { darkenRevealed(fit, spectra); });
        return fits;
    }
    if (spectra.values.rows < 2 || spectra.classCount < 2) {
        return {};
    }
    if (kind == DerivedKind::Best) {
        return {bestMix(spectra, job)};
    }
    if (kind != DerivedKind::Cva) {
        return bestPair(kind, spectra, summaries, job);
    }
    const ClassScatter scatter(spectra.values, spectra.classIndex, spectra.classCount);
    const Matrix variates = scatter.canonicalVariates();
    std::vector<Fit> fits(std::min({3, spectra.classCount - 1, variates.rows}));
    for (int component = 0; component < std::ssize(fits); ++component) {
        fits[component] = mixOf(kind, component, variates, component, scatter);
    }
    return fits;
}

} // namespace npc
