#include "core/analysis/strokes.hpp"

#include "core/labels/label_pieces.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <bit>

namespace npc {
namespace {

// Strokes are found on a grid of cells. All sizes below are in cells.
using Cells = std::vector<cv::Point>;

constexpr int gapCells = 2;

constexpr int usualCellSide = 8; // In pixels, on a small page.

int cellSideOn(cv::Size page, int least) {
    return static_cast<int>(
        std::bit_ceil(static_cast<unsigned>(std::max({least, page.width / 256, page.height / 256}))));
}

/// The painted cells that touch, with the share of each cell that is painted in `cover`.
std::vector<Cells> touchingCells(const cv::Mat1f& cover) {
    cv::Mat1i parts;
    std::vector<Cells> groups(cv::connectedComponents(cover > 0, parts, 8, CV_32S, cv::CCL_WU) - 1);
    Cells painted;
    cv::findNonZero(parts, painted);
    std::ranges::for_each(painted, [&](cv::Point cell) { groups[parts(cell) - 1].push_back(cell); });
    return groups;
}

/// Cuts paint that is dense and at least `side` across into blocks of about that side. A line is never cut,
/// however long, and nor are a few that cross.
std::vector<Cells> cutIfDense(const Cells& cells, const cv::Mat1f& cover, int side, bool solidToo) {
    const cv::Size2f extent = cv::minAreaRect(cells).size + cv::Size2f(1, 1);
    const auto count = static_cast<float>(cells.size());
    float covered = 0;
    std::ranges::for_each(cells, [&](cv::Point cell) { covered += cover(cell); });
    const bool dense = count >= 0.2F * extent.area();
    const bool solid = covered >= 0.7F * extent.area();
    if (std::min(extent.width, extent.height) < static_cast<float>(side) || !dense || (solid && !solidToo)) {
        return {cells};
    }
    const cv::Rect box = cv::boundingRect(cells);
    const int columns = std::max(1, (box.width + side / 2) / side);
    const int rows = std::max(1, (box.height + side / 2) / side);
    std::vector<Cells> blocks(columns * rows);
    for (const cv::Point cell : cells) {
        blocks[(cell.y - box.y) * rows / box.height * columns + (cell.x - box.x) * columns / box.width]
            .push_back(cell);
    }
    std::erase(blocks, Cells());
    return blocks;
}

/// Large blocks are the more independent, so smaller ones are taken only for a class that has too few. The
/// smallest are for strokes that have run together on a small fragment, not for one filled patch.
std::vector<Cells> strokesOf(const cv::Mat1f& cover, int smallestSide) {
    const std::vector<Cells> groups = touchingCells(cover);
    std::vector<Cells> strokes;
    for (int side = 4 * smallestSide; side >= smallestSide && std::ssize(strokes) < Sampling::foldCount;
         side /= 2) {
        strokes.clear();
        for (const Cells& group : groups) {
            std::ranges::move(cutIfDense(group, cover, side, side > smallestSide),
                              std::back_inserter(strokes));
        }
    }
    return strokes;
}

Strokes strokesOnGrid(const LabelMap& labels, const Aim& aim, int leastCellSide) {
    Strokes found;
    Sampling& sampling = found.sampling;
    sampling.revealed = aim.revealed;
    const int side = cellSideOn(labels.size(), leastCellSide);
    const int smallestBlock = 6 * cellSideOn(labels.size(), usualCellSide) / side;
    const cv::Size grid((labels.size().width + side - 1) / side, (labels.size().height + side - 1) / side);
    std::vector<cv::Mat1f> cover(classIdCount);
    for (const ClassId id : labels.classes()) {
        if (!aim.pair || aim.pair->contains(id)) {
            sampling.classes.push_back(id);
            cover[id] = cv::Mat1f::zeros(grid);
        }
    }
    forEachPiece(labels, side, [&](cv::Point start, int length, ClassId id) {
        if (!cover[id].empty()) {
            cover[id](start.y / side, start.x / side) +=
                static_cast<float>(length) / static_cast<float>(side * side);
        }
    });

    std::vector<cv::Mat1i> strokeAt(classIdCount);
    std::vector<Cells> cellsOfStroke;
    for (int index = 0; const ClassId id : sampling.classes) {
        const std::vector<Cells> strokes = strokesOf(cover[id], smallestBlock);
        // Beyond this many, strokes found one after the other are joined, which bounds the cost.
        const std::size_t most = std::max<std::size_t>(20, 400 / sampling.classes.size());
        const std::size_t joined = (strokes.size() + most - 1) / most;
        strokeAt[id].create(grid);
        for (std::size_t number = 0; number < strokes.size(); ++number) {
            if (number % joined == 0) {
                sampling.strokes.push_back({index});
                cellsOfStroke.emplace_back();
            }
            for (const cv::Point cell : strokes[number]) {
                strokeAt[id](cell) = static_cast<int>(sampling.strokes.size()) - 1;
                cellsOfStroke.back().push_back(cell);
            }
            sampling.strokes.back().spots =
                std::max(1.0, static_cast<double>(cellsOfStroke.back().size()) / (gapCells * gapCells));
        }
        ++index;
    }
    sampling.draw();

    cv::Mat1b barred = cv::Mat1b::zeros(grid);
    for (std::size_t stroke = 0; stroke < cellsOfStroke.size(); ++stroke) {
        for (const cv::Point cell : cellsOfStroke[stroke]) {
            const cv::Rect near = withMargin({cell, cv::Size(1, 1)}, gapCells) & cv::Rect({}, grid);
            for (int at = 0; at < near.area(); ++at) {
                barred(near.y + at / near.width, near.x + at % near.width) |=
                    1U << sampling.strokes[stroke].fold;
            }
        }
    }
    found.bounds.resize(sampling.strokes.size());
    std::vector<int> patchOf(sampling.strokes.size() << Sampling::foldCount, -1);
    forEachPiece(labels, side, [&](cv::Point start, int length, ClassId id) {
        int patch = -1;
        if (const cv::Point cell(start.x / side, start.y / side); !cover[id].empty()) {
            const int stroke = strokeAt[id](cell);
            int& known = patchOf[stroke << Sampling::foldCount | barred(cell)];
            if (known < 0) {
                known = static_cast<int>(sampling.patches.size());
                sampling.patches.push_back({stroke, barred(cell)});
            }
            patch = known;
            sampling.strokes[stroke].pixels += length;
            found.bounds[stroke] |= cv::Rect(start, cv::Size(length, 1));
        }
        if (sampling.pieces.empty() || sampling.pieces.back().patch != patch ||
            sampling.pieces.back().length >= 4096) {
            sampling.pieces.push_back({patch, 0});
        }
        sampling.pieces.back().length += length;
    });
    return found;
}

} // namespace

Strokes findStrokes(const LabelMap& labels, const Aim& aim) {
    return strokesOnGrid(labels, aim, usualCellSide);
}

Strokes findCloseStrokes(const LabelMap& labels) {
    return strokesOnGrid(labels, {}, usualCellSide / 2);
}

} // namespace npc
