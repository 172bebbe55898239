#include "core/analysis/evaluation.hpp"

namespace npc {

std::optional<double> ClassAgreement::ratio(std::int64_t part, std::int64_t whole) {
    return whole == 0 ? std::nullopt : std::optional(static_cast<double>(part) / static_cast<double>(whole));
}

std::vector<ClassAgreement> evaluate(const LabelMap& segmentation, const LabelMap& truth) {
    std::array<ClassAgreement, classIdCount> byId{};
    for (const auto& [index, tile] : truth.tiles()) {
        compareRuns(*tile, runsOf(segmentation.tile(index)), [&](LabelRun run, ClassId found) {
            if (run.id != noClass) {
                byId[run.id].inTruth += run.length();
                byId[found].inSegmentation += run.length();
                byId[found].inBoth += found == run.id ? run.length() : 0;
            }
        });
    }
    std::vector<ClassAgreement> agreements;
    for (int id = 1; id < classIdCount; ++id) {
        byId[id].id = static_cast<ClassId>(id);
        if (truth.pixels(byId[id].id) + segmentation.pixels(byId[id].id) > 0) {
            agreements.push_back(byId[id]);
        }
    }
    return agreements;
}

} // namespace npc
