#include "core/learn/sites.hpp"

#include "core/labels/label_pieces.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <map>
#include <numbers>
#include <set>

namespace npc {
namespace {

/// Calls `visit(cell, start, length, id, order)` for the runs in label order, cut at the cells' sides.
template <typename Visitor>
void forEachRunInCell(const LabelMap& labels, const Visitor& visit) {
    const int columns = labels.size().width / siteSide + 1;
    std::int64_t order = 0;
    forEachPiece(labels, siteSide, [&](cv::Point start, int length, ClassId id) {
        visit(start.y / siteSide * columns + start.x / siteSide, start, length, id, order);
        order += length;
    });
}

/// The cells in which one class is sampled, each with the share of its pixels to take.
std::map<int, double> samplingRates(const std::map<int, int>& pixelsInCell, int cellCount, int wantedPixels) {
    double total = 0;
    for (const auto& [cell, pixels] : pixelsInCell) {
        total += pixels;
    }
    // Systematic sampling: a cell's chance follows its pixels, and it stands for those that are passed over.
    const bool all = std::ssize(pixelsInCell) <= cellCount;
    const double stride = total / cellCount;
    const double rate = std::min(1.0, wantedPixels / total);
    std::map<int, double> rates;
    double passed = stride / 2;
    for (const auto& [cell, pixels] : pixelsInCell) {
        const double hits = std::floor((passed + pixels) / stride) - std::floor(passed / stride);
        passed += pixels;
        if (all || hits > 0) {
            rates[cell] = all ? rate : rate * hits * stride / pixels;
        }
    }
    return rates;
}

int cellsForEachClass(const LabelMap& labels, int inAll) {
    constexpr int fewest = 5;
    return std::max(fewest, inAll / std::max(1, static_cast<int>(labels.classes().size())));
}

} // namespace

void Site::add(const SitePixel& pixel) {
    bounds |= cv::Rect(pixel.position, cv::Size(1, 1));
    pixels.push_back(pixel);
}

std::vector<SitePixel> pixelsOf(const Sites& sites) {
    std::vector<SitePixel> pixels;
    for (const Site& site : sites) {
        pixels.insert(pixels.end(), site.pixels.begin(), site.pixels.end());
    }
    return pixels;
}

Sites selectPixels(const Sites& sites, const std::function<bool(const SitePixel&)>& wanted) {
    Sites selected;
    for (const Site& site : sites) {
        Site part;
        for (const SitePixel& pixel : site.pixels) {
            if (wanted(pixel)) {
                part.add(pixel);
            }
        }
        if (!part.pixels.empty()) {
            selected.push_back(std::move(part));
        }
    }
    return selected;
}

void forEachSite(const Sites& sites, const Job& job, const std::function<void(const Site&, int)>& visit) {
    std::vector<int> firstRows{0};
    for (const Site& site : sites) {
        firstRows.push_back(firstRows.back() + static_cast<int>(site.pixels.size()));
    }
    parallelFor(static_cast<int>(sites.size()), job,
                [&](int index) { visit(sites[index], firstRows[index]); });
}

cv::Mat1f spectraOf(const BandStack& stack, const Sites& sites, int level, const Job& job) {
    cv::Mat1f spectra(static_cast<int>(pixelsOf(sites).size()), stack.depth());
    forEachSite(sites, job, [&](const Site& site, int first) {
        std::vector<cv::Point> positions;
        std::ranges::transform(site.pixels, std::back_inserter(positions), &SitePixel::position);
        const cv::Mat1f rows = stack.spectraAt(positions, level);
        rows.copyTo(spectra.rowRange(first, first + rows.rows));
    });
    return spectra;
}

int affordableSites(int most, const BandStack& stack) {
    constexpr int bandsAtFullCount = 24;
    return std::clamp(most * bandsAtFullCount / stack.bandCount(), most / 4, most);
}

Sites labelledSites(const BandStack& stack, const LabelMap& labels, int siteCount, int pixelCount) {
    const std::vector<ClassId> classes = labels.classes();
    std::vector<std::map<int, int>> pixelsInCell(classIdCount);
    forEachRunInCell(labels, [&](int cell, cv::Point, int length, ClassId id, std::int64_t) {
        pixelsInCell[id][cell] += length;
    });
    std::vector<std::map<int, double>> rates(classIdCount);
    for (const ClassId id : classes) {
        rates[id] = samplingRates(pixelsInCell[id], cellsForEachClass(labels, siteCount),
                                  pixelCount / static_cast<int>(classes.size()));
    }

    cv::RNG random(1);
    std::map<int, Site> siteOfCell;
    forEachRunInCell(labels, [&](int cell, cv::Point start, int length, ClassId id, std::int64_t order) {
        const auto rate = rates[id].find(cell);
        for (int x = 0; rate != rates[id].end() && x < length; ++x) {
            if (random.uniform(0.0, 1.0) <= rate->second) {
                siteOfCell[cell].add({start + cv::Point(x, 0), id, order + x});
            }
        }
    });
    Sites sites;
    for (const auto& entry : siteOfCell) {
        const Site& site = entry.second;
        const cv::Mat1b hasData = stack.hasData(site.bounds);
        const auto valid = [&](const SitePixel& pixel) {
            return hasData(pixel.position - site.bounds.tl()) != 0;
        };
        std::ranges::move(selectPixels({site}, valid), std::back_inserter(sites));
    }
    return sites;
}

std::vector<cv::Rect> paintedCells(const LabelMap& labels, int level, int count) {
    const int side = siteSide << level;
    const int columns = labels.size().width / side + 1;
    std::vector<std::map<int, int>> pixelsInCell(classIdCount);
    forEachPiece(labels, side, [&](cv::Point start, int length, ClassId id) {
        // Beyond a short stroke's worth, more paint gives a cell no better chance.
        int& pixels = pixelsInCell[id][start.y / side * columns + start.x / side];
        pixels = std::min(pixels + length, side << level);
    });
    std::set<int> chosen;
    for (const ClassId id : labels.classes()) {
        for (const auto& [cell, rate] :
             samplingRates(pixelsInCell[id], cellsForEachClass(labels, count), 1)) {
            chosen.insert(cell);
        }
    }
    std::vector<cv::Rect> cells;
    std::ranges::transform(chosen, std::back_inserter(cells), [columns](int cell) {
        return cv::Rect(cell % columns * siteSide, cell / columns * siteSide, siteSide, siteSide);
    });
    return cells;
}

std::vector<cv::Rect> evenCells(cv::Rect region, int count) {
    std::vector<cv::Rect> cells;
    const cv::Size size(siteSide, siteSide);
    const int columns = (region.width + siteSide - 1) / siteSide;
    const int rows = (region.height + siteSide - 1) / siteSide;
    if (columns * rows <= count) {
        for (int cell = 0; cell < columns * rows; ++cell) {
            cells.push_back(
                cv::Rect(region.tl() + cv::Point(cell % columns, cell / columns) * siteSide, size) & region);
        }
        return cells;
    }
    for (int index = 0; index < count; ++index) {
        // A golden-ratio lattice is even, and does not fall into step with the lines of writing.
        const double across = (index + 0.5) / count;
        const double down = std::fmod((index + 0.5) * (std::numbers::phi - 1), 1.0);
        const cv::Point corner(static_cast<int>(across * region.width) - siteSide / 2,
                               static_cast<int>(down * region.height) - siteSide / 2);
        cells.push_back(cv::Rect(region.tl() + corner, size) & region);
    }
    return cells;
}

bool isInEvenSample(int index, double share) {
    // Steps of the golden ratio fall evenly, and never line up with a grid's columns.
    constexpr double goldenStep = 0.6180339887;
    return std::fmod(index * goldenStep, 1) < share;
}

cv::Mat1b labelsAt(const LabelMap& labels, cv::Rect area, int level) {
    const int side = 1 << level;
    cv::Mat1b atCentre = cv::Mat1b::zeros(area.size());
    cv::Mat1b anywhere = cv::Mat1b::zeros(area.size());
    for (const int index : labels.grid().touching({area.tl() * side, area.size() * side})) {
        const cv::Point origin = labels.grid().rect(index).tl();
        const LabelTile tile = labels.tile(index);
        for (const LabelRun& run : runsOf(tile)) {
            const int y = origin.y + run.y;
            const auto lay = [&](cv::Mat1b& ids, int first, int last) {
                const cv::Rect part = cv::Rect(first, y >> level, std::max(0, last - first + 1), 1) & area;
                if (!part.empty()) {
                    std::fill_n(&ids(part.tl() - area.tl()), part.width, run.id);
                }
            };
            const int first = origin.x + run.first;
            const int last = origin.x + run.last;
            lay(anywhere, first >> level, last >> level);
            if (y % side == side / 2) {
                lay(atCentre, (first - side / 2 + side - 1) >> level, (last - side / 2) >> level);
            }
        }
    }
    cv::Mat1b nearCentres;
    cv::dilate(atCentre, nearCentres, cv::Mat());
    anywhere.copyTo(atCentre, nearCentres == 0);
    return atCentre;
}

} // namespace npc
