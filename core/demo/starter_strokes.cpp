#include "core/demo/starter_strokes.hpp"

#include "core/demo/sample_folio.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <span>
#include <utility>
#include <vector>

namespace npc::demo {
namespace {

using Trail = std::vector<cv::Point>;

struct Brush {
    SampleClass paints;
    int thickness;
    float waver;     ///< How far the hand strays from the way that it means to go.
    float clearance; ///< How far its centre keeps from other classes.
    float agility;   ///< 1 turns tightly enough to trace a letter; less makes a sweep.
    size_t maxSteps;
    int attempts; ///< Starting points to try for each stroke.
};

constexpr std::array<Brush, 3> brushes{{{SampleClass::Ink, 3, 1, 1.3F, 1, 45, 250},
                                        {SampleClass::BleedThrough, 3, 1, 1.9F, 1, 40, 250},
                                        {SampleClass::Background, 5, 1, 8, 0.1F, 45, 250}}};

// One stroke of each class in every cell of a grid spreads them over the page.
constexpr int gridColumns = 4;
constexpr int gridRows = 3;
constexpr float stepLength = 2;

bool doublesBack(const Trail& trail, cv::Point next) {
    const auto older = std::span(trail).first(trail.size() - std::min<size_t>(trail.size(), 3));
    return std::ranges::any_of(older, [&](cv::Point point) { return (point - next).dot(point - next) < 10; });
}

/// Moves in a gentle arc, steering for the middle of the class, until there is no way on.
/// `room` is each pixel's distance from the other classes.
Trail follow(const cv::Mat_<float>& room, cv::Point2f position, const Brush& brush, cv::RNG& rng) {
    const cv::Rect bounds({}, room.size());
    float heading = rng.uniform(0.0F, 2 * std::numbers::pi_v<float>);
    const float bend = rng.uniform(-0.02F, 0.02F);
    const auto ahead = [&](float turn) {
        return position + cv::Point2f(std::cos(heading + turn * brush.agility),
                                      std::sin(heading + turn * brush.agility)) *
                              stepLength;
    };

    Trail trail{position};
    while (trail.size() < brush.maxSteps) {
        float bestScore = 0;
        float bestTurn = 0;
        for (const float turn : {0.0F, -0.3F, 0.3F, -0.7F, 0.7F, -1.2F, 1.2F}) {
            const cv::Point next = ahead(turn);
            if (!bounds.contains(next) || room(next) < brush.clearance || doublesBack(trail, next)) {
                continue;
            }
            const float score = std::min(room(next), brush.clearance + 2) - std::abs(turn);
            if (score > bestScore) {
                bestScore = score;
                bestTurn = turn;
            }
        }
        if (bestScore == 0) {
            break;
        }
        position = ahead(bestTurn);
        heading += bestTurn * brush.agility + bend;
        trail.emplace_back(position);
    }
    return trail;
}

Trail longestTrail(const cv::Mat_<float>& room, const Brush& brush, cv::RNG& rng) {
    std::vector<cv::Point> starts;
    cv::findNonZero(room >= brush.clearance, starts);
    Trail longest;
    for (int attempt = 0; attempt < brush.attempts && !starts.empty() && longest.size() < brush.maxSteps;
         ++attempt) {
        Trail trail = follow(room, starts[rng(starts.size())], brush, rng);
        if (trail.size() > longest.size()) {
            longest = std::move(trail);
        }
    }
    return longest;
}

} // namespace

cv::Mat simulateStrokes(const cv::Mat& truth, cv::RNG& rng) {
    constexpr int inset = 20; // keeps the strokes of neighbouring cells apart
    const cv::Size cellSize(truth.cols / gridColumns, truth.rows / gridRows);
    cv::Mat strokes = cv::Mat::zeros(truth.size(), CV_8U);
    for (const Brush& brush : brushes) {
        const int id = static_cast<int>(brush.paints);
        cv::Mat room;
        cv::distanceTransform(truth == id, room, cv::DIST_L2, cv::DIST_MASK_3);
        for (int row = 0; row < gridRows; ++row) {
            for (int column = 0; column < gridColumns; ++column) {
                const cv::Rect cell(column * cellSize.width + inset, row * cellSize.height + inset,
                                    cellSize.width - 2 * inset, cellSize.height - 2 * inset);
                Trail trail = longestTrail(room(cell), brush, rng);
                for (float phase = rng.uniform(0.0F, 7.0F); cv::Point & point : trail) {
                    phase += 0.25F;
                    point += cell.tl() +
                             cv::Point(cv::Point2f(std::cos(phase), std::sin(0.7F * phase)) * brush.waver);
                }
                cv::polylines(strokes, trail, false, id, brush.thickness);
            }
        }
    }
    return strokes;
}

} // namespace npc::demo
