#include "core/bands/components.hpp"

#include "core/algebra/independent_rotation.hpp"
#include "core/bands/computed_band.hpp"

#include <algorithm>

namespace npc {
namespace {

constexpr int mostComponents = 6;

struct PageSample {
    Matrix pixels;
    Matrix steps; ///< From each pixel to its neighbour, which is mostly noise.
};

PageSample samplePage(const std::vector<BandPtr>& bands, cv::Rect region, const Job& job) {
    const int count = static_cast<int>(bands.size());
    const TileGrid& grid = bands[0]->layout().grid(0);
    std::vector<int> tiles = grid.touching(region);
    cv::RNG random(1);
    cv::randShuffle(tiles, 1, &random);
    tiles.resize(std::min<std::size_t>(tiles.size(), 96));
    double area = 0;
    std::ranges::for_each(tiles, [&](int tile) { area += (grid.rect(tile) & region).area(); });
    const double density = std::min(1.0, std::clamp(1e9 / count / count, 4e3, 6e4) / area);

    PageSample sample{Matrix(0, count), Matrix(0, count)};
    for (const int tile : tiles) {
        job.throwIfCancelled();
        const cv::Rect part = grid.rect(tile) & region;
        std::vector<cv::Point> points(cvCeil(part.area() * density));
        std::ranges::generate(
            points, [&] { return cv::Point(random.uniform(0, part.width), random.uniform(0, part.height)); });
        Matrix here(static_cast<int>(points.size()), count, 0.0);
        Matrix next = here.clone();
        for (int column = 0; column < count; ++column) {
            const cv::Mat_<float> values = floatsOf(*bands[column], {part});
            for (int row = 0; bands[column]->summary().count > 0 && row < here.rows; ++row) {
                here(row, column) = values(points[row]);
                next(row, column) =
                    values(std::max(points[row].y - row % 2, 0), std::max(points[row].x - 1 + row % 2, 0));
            }
        }
        const Matrix steps = next - here;
        for (int row = 0; row < here.rows; ++row) {
            if (cv::checkRange(steps.row(row))) {
                sample.pixels.push_back(here.row(row));
                sample.steps.push_back(steps.row(row));
            }
        }
    }
    return sample;
}

} // namespace

std::vector<Recipe> fitComponents(DerivedKind kind, const std::vector<BandPtr>& bands, cv::Rect region,
                                  const Job& job) {
    const PageSample sample = samplePage(bands, region, job);
    Matrix mean;
    const Matrix covariance = covarianceOf(sample.pixels, &mean);
    Matrix variances;
    Matrix directions;
    cv::eigen(covariance, variances, directions);
    // Constant and duplicate bands add no component.
    const int count = std::min(mostComponents, cv::countNonZero(variances > variances(0) * 1e-10));
    if (kind == DerivedKind::Mnf) {
        directions = bestDirections(covariance, covarianceOf(sample.steps), 1e-6);
    } else if (kind == DerivedKind::Ica && count > 0) {
        directions = directions.rowRange(0, count);
        for (int row = 0; row < count; ++row) {
            directions.row(row) /= std::sqrt(variances(row));
        }
        directions = independentRotation(
                         (sample.pixels - cv::repeat(mean, sample.pixels.rows, 1)) * directions.t(), job) *
                     directions;
    }
    std::vector<Recipe> recipes;
    recipes.reserve(count);
    for (int component = 0; component < count; ++component) {
        recipes.push_back({kind, component, unitWeights(directions, component)});
    }
    return recipes;
}

} // namespace npc
