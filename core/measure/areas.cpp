#include "core/measure/areas.hpp"

#include "core/learn/sites.hpp"

#include <numeric>

namespace npc {
namespace {

struct AreaParameters {
    double outlineError = 0.08;     ///< In pen widths.
    double leastOutlineError = 0.5; ///< In pixels.
    double usualPen = 5;
    int sampledCells = 160; ///< In which the close calls are counted.
};
constexpr AreaParameters measuring;

/// Counts pixels, outlines and connected pieces, a row at a time.
class RowCounter {
public:
    void add(std::span<const ClassId> row) {
        std::vector<Run> runs;
        for (int x = 0; x < std::ssize(row); ++x) {
            if (runs.empty() || runs.back().id != row[x]) {
                if (!runs.empty()) {
                    addBorder(runs.back().id, row[x], 1);
                }
                runs.push_back({x, x, row[x]});
            }
            runs.back().last = x;
        }
        auto first = above_.begin();
        for (Run& run : runs) {
            pixels[run.id] += run.last - run.first + 1;
            first =
                std::find_if(first, above_.end(), [&](const Run& one) { return one.last >= run.first - 1; });
            for (auto over = first; over != above_.end() && over->first <= run.last + 1; ++over) {
                if (over->id == run.id) {
                    join(run, rootOf(over->piece));
                } else {
                    addBorder(
                        run.id, over->id,
                        std::max(0, std::min(run.last, over->last) - std::max(run.first, over->first) + 1));
                }
            }
            if (run.piece < 0) {
                parents_.push_back(run.piece = static_cast<int>(parents_.size()));
                ++spots[run.id];
            }
        }
        above_ = std::move(runs);
    }

    std::array<std::int64_t, classIdCount> pixels{};
    std::array<std::int64_t, classIdCount> spots{};
    std::array<std::int64_t, classIdCount> borders{}; ///< The sides of its pixels that face another class.

private:
    struct Run {
        int first = 0;
        int last = 0;
        ClassId id = noClass;
        int piece = -1;
    };

    int rootOf(int piece) {
        while (parents_[piece] != piece) {
            piece = parents_[piece] = parents_[parents_[piece]];
        }
        return piece;
    }
    void join(Run& run, int root) {
        if (run.piece < 0) {
            run.piece = root;
        } else if (const int own = rootOf(run.piece); own != root) {
            parents_[root] = own;
            --spots[run.id];
        }
    }
    void addBorder(ClassId a, ClassId b, int length) {
        if (a != noClass && b != noClass) {
            borders[a] += length;
            borders[b] += length;
        }
    }

    std::vector<Run> above_;
    std::vector<int> parents_;
};

/// For each class, in page pixels: the close calls that it has won, and those that it has lost.
std::array<ValueRange, classIdCount> closeCallsOf(const AreaDoubt& doubt, cv::Rect region, const Job& job) {
    std::array<ValueRange, classIdCount> close{};
    const std::vector<cv::Rect> cells = doubt.calls
                                            ? evenCells(atLevel(region, doubt.level), measuring.sampledCells)
                                            : std::vector<cv::Rect>();
    std::vector<Calls> calls(cells.size());
    parallelFor(static_cast<int>(cells.size()), job, [&](int i) { calls[i] = doubt.calls(cells[i]); });
    const double sampled = std::transform_reduce(cells.begin(), cells.end(), 0.0, std::plus(),
                                                 [](cv::Rect cell) { return cell.area(); });
    for (const Calls& one : calls) {
        for (int at = 0; at < one.ids.size().area(); ++at) {
            if (one.close(at) != 0 && one.second(at) != noClass) {
                close[one.ids(at)].low += static_cast<double>(pixelCount(region.size())) / sampled;
                close[one.second(at)].high += static_cast<double>(pixelCount(region.size())) / sampled;
            }
        }
    }
    return close;
}

} // namespace

std::map<ClassId, ClassArea> measureAreas(const Segmentation& segmentation, cv::Rect region,
                                          const AreaDoubt& doubt, const Job& job) {
    RowCounter counter;
    const TileGrid grid(cv::Size(region.br().x, region.br().y));
    for (int row = region.y / tileSide; row < grid.rows(); ++row) {
        const cv::Rect strip = grid.strip(row) & region;
        const std::vector<int> tiles = grid.touching(strip);
        cv::Mat1b ids(strip.size());
        parallelFor(static_cast<int>(tiles.size()), job.silent(), [&](int i) {
            const cv::Rect area = grid.rect(tiles[i]) & strip;
            segmentation(area).copyTo(ids(area - strip.tl()));
        });
        for (int y = 0; y < ids.rows; ++y) {
            counter.add({ids[y], static_cast<std::size_t>(ids.cols)});
        }
        job.report(0.9 * (strip.br().y - region.y) / region.height);
    }
    const auto close = closeCallsOf(doubt, region, job.part(0.9, 1));
    const double error = std::max(measuring.leastOutlineError,
                                  measuring.outlineError * doubt.penWidth.value_or(measuring.usualPen));
    std::map<ClassId, ClassArea> areas;
    for (int id = 1; id < classIdCount; ++id) {
        const auto pixels = static_cast<double>(counter.pixels[id]);
        // The sides of pixels are longer than the smooth outline that they follow, by this factor on average.
        const double outline = error * static_cast<double>(counter.borders[id]) * CV_PI / 4;
        if (pixels + close[id].high > 0) {
            areas[static_cast<ClassId>(id)] = {counter.pixels[id],
                                               counter.spots[id],
                                               {std::max(0.0, pixels - outline - close[id].low),
                                                std::min(static_cast<double>(pixelCount(region.size())),
                                                         pixels + outline + close[id].high)}};
        }
    }
    return areas;
}

} // namespace npc
