#include "core/inspect/evidence.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>

namespace npc {
namespace {

/// A place is three cells across, which is a word or two.
constexpr int evidenceCellSide = 40;
/// In cells, between the middles of two places.
constexpr int leastPlaceDistance = 4;

void join(Evidence::Place& place, const Evidence::Place& more) {
    place.bounds |= more.bounds;
    place.pixels += more.pixels;
}

} // namespace

void Evidence::add(const cv::Mat1b& mask, cv::Rect area) {
    constexpr int side = evidenceCellSide;
    for (int row = area.y / side; row * side < area.br().y; ++row) {
        for (int column = area.x / side; column * side < area.br().x; ++column) {
            const cv::Rect cell = cv::Rect(column * side, row * side, side, side) & area;
            const cv::Mat1b part = mask(cell - area.tl());
            if (const double count = cv::countNonZero(part); count > 0) {
                join(cells_[{row, column}], {cv::boundingRect(part) + cell.tl(), count});
                pixels_ += count;
            }
        }
    }
}

void Evidence::add(const Evidence& more) {
    for (const auto& [cell, place] : more.cells_) {
        join(cells_[cell], place);
    }
    pixels_ += more.pixels_;
}

Evidence::Place Evidence::around(Cell middle) const {
    Place place;
    for (int step = 0; step < 9; ++step) {
        const auto found = cells_.find({middle.first + step / 3 - 1, middle.second + step % 3 - 1});
        if (found != cells_.end()) {
            join(place, found->second);
        }
    }
    return place;
}

std::vector<Evidence::Place> Evidence::places(int count) const {
    std::vector<std::pair<Cell, Place>> candidates;
    candidates.reserve(cells_.size());
    for (const auto& [cell, place] : cells_) {
        candidates.emplace_back(cell, around(cell));
    }
    std::vector<Place> chosen;
    while (std::ssize(chosen) < count && !candidates.empty()) {
        const auto best = std::ranges::max(candidates, {}, [](const auto& one) { return one.second.pixels; });
        chosen.push_back(best.second);
        std::erase_if(candidates, [&](const auto& one) {
            return std::max(std::abs(one.first.first - best.first.first),
                            std::abs(one.first.second - best.first.second)) < leastPlaceDistance;
        });
    }
    return chosen;
}

} // namespace npc
