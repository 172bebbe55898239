#include "core/learn/sites.hpp"

#include "core/labels/label_pieces.hpp"

#include <opencv2/core.hpp>

#include <algorithm>
#include <map>
#include <numbers>

namespace npc {
namespace {

constexpr int siteSide = 64;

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

void addToSite(Site& site, const SitePixel& pixel) {
    site.bounds |= cv::Rect(pixel.position, cv::Size(1, 1));
    site.pixels.push_back(pixel);
}

} // namespace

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
                addToSite(part, pixel);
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

Sites labelledSites(const LabelMap& labels, int siteCount) {
    constexpr int mostPixels = 16000;
    const std::vector<ClassId> classes = labels.classes();
    const int classCount = static_cast<int>(classes.size());
    std::vector<std::map<int, int>> pixelsInCell(classIdCount);
    forEachRunInCell(labels, [&](int cell, cv::Point, int length, ClassId id, std::int64_t) {
        pixelsInCell[id][cell] += length;
    });
    std::vector<std::map<int, double>> rates(classIdCount);
    std::array<int, classIdCount> indexOfClass{};
    for (int index = 0; index < classCount; ++index) {
        constexpr int fewestCells = 5;
        indexOfClass[classes[index]] = index;
        rates[classes[index]] =
            samplingRates(pixelsInCell[classes[index]], std::max(fewestCells, siteCount / classCount),
                          mostPixels / classCount);
    }

    cv::RNG random(1);
    std::map<int, Site> siteOfCell;
    forEachRunInCell(labels, [&](int cell, cv::Point start, int length, ClassId id, std::int64_t order) {
        const auto rate = rates[id].find(cell);
        for (int x = 0; rate != rates[id].end() && x < length; ++x) {
            if (random.uniform(0.0, 1.0) <= rate->second) {
                addToSite(siteOfCell[cell], {start + cv::Point(x, 0), indexOfClass[id], order + x});
            }
        }
    });
    Sites sites;
    sites.reserve(siteOfCell.size());
    for (auto& [cell, site] : siteOfCell) {
        sites.push_back(std::move(site));
    }
    return sites;
}

Sites pageSites(cv::Rect region, int siteCount) {
    const cv::Size page = region.size();
    constexpr int sampleSize = 10000;
    const cv::Size size(std::min(siteSide, page.width), std::min(siteSide, page.height));
    cv::RNG random(2);
    Sites sites(siteCount);
    for (int index = 0; index < siteCount; ++index) {
        // A golden-ratio lattice is even, and does not fall into step with the lines of writing.
        const double across = (index + 0.5) / siteCount;
        const double down = std::fmod((index + 0.5) * (std::numbers::phi - 1), 1.0);
        const cv::Point corner(static_cast<int>(across * page.width) - size.width / 2,
                               static_cast<int>(down * page.height) - size.height / 2);
        const cv::Rect area = cv::Rect(region.tl() + corner, size) & region;
        for (int pixel = 0; pixel < sampleSize / siteCount; ++pixel) {
            const int x = random.uniform(area.x, area.br().x);
            addToSite(sites[index], {{x, random.uniform(area.y, area.br().y)}});
        }
    }
    return sites;
}

} // namespace npc
