#pragma once

#include "core/analysis/analysis.hpp"
#include "core/export/json_text.hpp"
#include "core/export/table.hpp"

namespace npc {

/// The score of one band's standard values on one page, in bins that are the same on every page.
std::shared_ptr<const BandScore> standardScoreOf(const BandPtr& standardBand, const LabelMap& labels,
                                                 const Job& job);
/// Each class's distribution over those pages, which count alike however much is painted on them.
Distributions pooled(std::span<const std::shared_ptr<const BandScore>> pages);
/// For each page: the NPC by the error-rate formula of the rule that all the other pages give.
std::vector<std::optional<double>> heldOutByPage(const std::vector<std::shared_ptr<const BandScore>>& pages,
                                                 const Aim& aim);

/// How well each captured band serves a book.
struct BookRanking {
    struct Row {
        int index = 0; ///< Among the first painted page's bands.
        std::string name;
        std::optional<double> wavelengthNm;
        // Each has an entry for each painted page.
        std::vector<std::optional<double>> npc{};
        std::vector<std::optional<double>> heldOut{};

        std::optional<double> meanNpc() const;
        std::optional<double> meanHeldOut() const;
    };

    std::vector<std::string> pages;
    std::vector<Row> bands; ///< Best first: by the held-out figure, where there is one.

    void rank();
    Table table() const;
    Json json() const;
};

} // namespace npc
