#include "core/analysis/places.hpp"

#include "core/labels/label_pieces.hpp"

#include <algorithm>
#include <bit>
#include <map>

namespace npc {
namespace {

/// The page in square cells, each with a bit for every class that is painted in it.
class Cells {
public:
    Cells(const LabelMap& labels, const std::array<int, classIdCount>& indexOfClass)
        : side_(static_cast<int>(std::bit_ceil(
              static_cast<unsigned>(std::max({8, labels.size().width / 256, labels.size().height / 256}))))),
          size_((labels.size().width + side_ - 1) / side_, (labels.size().height + side_ - 1) / side_),
          classes_(size_.area()) {
        forEachPiece(labels, side_, [&](cv::Point start, int, ClassId id) {
            classes_[indexAt(start)] |= indexOfClass[id] < 0 ? 0 : std::uint64_t{1} << indexOfClass[id];
        });
    }

    int side() const { return side_; }
    int indexAt(cv::Point pixel) const { return pixel.y / side_ * size_.width + pixel.x / side_; }
    int placeAt(cv::Point pixel) const { return places_[indexAt(pixel)]; }

    /// Groups touching cells into places that are at most `across` cells wide and high. Returns each one's
    /// classes.
    std::vector<std::uint64_t> group(int across) {
        places_.assign(classes_.size(), -1);
        std::vector<std::uint64_t> classesOfPlace;
        for (int seed = 0; seed < size_.area(); ++seed) {
            std::vector<cv::Point> reached;
            cv::Rect bounds;
            const auto join = [&](cv::Point cell) {
                const int index = cell.y * size_.width + cell.x;
                const cv::Rect grown = bounds | cv::Rect(cell, cv::Size(1, 1));
                if (cv::Rect({}, size_).contains(cell) && classes_[index] != 0 && places_[index] < 0 &&
                    std::max(grown.width, grown.height) <= across) {
                    if (reached.empty()) {
                        classesOfPlace.push_back(0);
                    }
                    places_[index] = static_cast<int>(classesOfPlace.size()) - 1;
                    classesOfPlace.back() |= classes_[index];
                    bounds = grown;
                    reached.push_back(cell);
                }
            };
            join({seed % size_.width, seed / size_.width});
            // NOLINTNEXTLINE(modernize-loop-convert): it grows
            for (std::size_t next = 0; next < reached.size(); ++next) {
                for (int around = 0; around < 9; ++around) {
                    join(reached[next] + cv::Point(around % 3 - 1, around / 3 - 1));
                }
            }
        }
        return classesOfPlace;
    }

private:
    int side_;
    cv::Size size_;
    std::vector<std::uint64_t> classes_;
    std::vector<int> places_;
};

} // namespace

Places findPlaces(const LabelMap& labels, const std::optional<ClassPair>& pair) {
    Places places;
    Sampling& sampling = places.sampling;
    std::array<int, classIdCount> indexOfClass{};
    indexOfClass.fill(-1);
    for (const ClassId id : labels.classes()) {
        if (!pair || pair->contains(id)) {
            indexOfClass[id] = static_cast<int>(sampling.classes.size());
            sampling.classes.push_back(id);
        }
    }
    // Large places are the more independent; smaller ones are used only where a class would have too few.
    Cells cells(labels, indexOfClass);
    int found = 0;
    for (const int across : {12, 8, 4}) {
        constexpr int enough = 6;
        const std::vector<std::uint64_t> classesOfPlace = cells.group(across);
        found = static_cast<int>(classesOfPlace.size());
        if (std::ranges::all_of(sampling.classes, [&](ClassId id) {
                return std::ranges::count_if(classesOfPlace, [&](std::uint64_t bits) {
                           return (bits >> indexOfClass[id] & 1) != 0;
                       }) >= enough;
            })) {
            break;
        }
    }
    // Beyond this many, places found one after the other are joined, which bounds the cost.
    constexpr int mostPlaces = 400;
    const int joined = std::max(1, (found + mostPlaces - 1) / mostPlaces);
    sampling.placeCount = (found + joined - 1) / joined;

    std::vector<int> patchOf(sampling.placeCount * sampling.classes.size(), -1);
    forEachPiece(labels, cells.side(), [&](cv::Point start, int length, ClassId id) {
        int patch = -1;
        if (indexOfClass[id] >= 0) {
            const int place = cells.placeAt(start) / joined;
            int& known = patchOf[place * sampling.classes.size() + indexOfClass[id]];
            if (known < 0) {
                known = static_cast<int>(sampling.patches.size());
                sampling.patches.push_back({place, indexOfClass[id]});
                places.patchBounds.emplace_back();
            }
            patch = known;
            places.patchBounds[patch] |= cv::Rect(start, cv::Size(length, 1));
        }
        if (sampling.pieces.empty() || sampling.pieces.back().patch != patch ||
            sampling.pieces.back().length >= 4096) {
            sampling.pieces.push_back({patch, 0});
        }
        sampling.pieces.back().length += length;
    });
    sampling.draw();
    return places;
}

} // namespace npc
