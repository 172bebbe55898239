#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

namespace npc {

/// 0 stands for no class: unlabelled in labels, undecided in a segmentation.
using ClassId = std::uint8_t;
constexpr ClassId noClass = 0;
constexpr int classIdCount = 256;

/// How many labelled pixels of each class fall into each bin of one band.
class ClassHistograms {
public:
    explicit ClassHistograms(int binCount) : binCount_(binCount) {}

    /// Counts one pixel for each entry of `bins`. A negative entry is an invalid pixel, and is passed over.
    void add(ClassId id, std::span<const int> bins) { count(id, bins, 1); }
    void remove(ClassId id, std::span<const int> bins) { count(id, bins, -1); }

    /// Counts many pixels at once: each entry is a bin and its count.
    void addCounts(ClassId id, std::span<const std::pair<int, int>> counts);

    int binCount() const { return binCount_; }
    /// The classes that have pixels, ascending.
    std::vector<ClassId> classes() const;
    std::span<const std::int32_t> counts(ClassId id) const { return rows_.at(id).counts; }
    std::int64_t total(ClassId id) const;

    bool operator==(const ClassHistograms&) const = default;

private:
    struct Row {
        std::vector<std::int32_t> counts;
        std::int64_t total = 0;
        bool operator==(const Row&) const = default;
    };

    void count(ClassId id, std::span<const int> bins, int step);

    int binCount_;
    std::map<ClassId, Row> rows_;
};

} // namespace npc
