#include "core/book/book_ranking.hpp"

#include "core/contrast/lookup_table.hpp"
#include "core/contrast/smoothing.hpp"

#include <map>

namespace npc {
namespace {

std::optional<double> meanOfKnown(const std::vector<std::optional<double>>& figures) {
    double sum = 0;
    int count = 0;
    for (const auto& figure : figures) {
        sum += figure.value_or(0);
        count += figure ? 1 : 0;
    }
    return count > 0 ? std::optional(sum / count) : std::nullopt;
}

/// What `aim` compares. The classes against a revealed one get an id that a lookup table can hold.
Distributions comparedBy(const Distributions& all, const Aim& aim) {
    Distributions compared = restrictedTo(all, aim);
    for (Distribution& one : compared) {
        one.id = !aim.revealed ? one.id : one.id == *aim.revealed ? 2 : 1;
    }
    return compared;
}

} // namespace

std::shared_ptr<const BandScore> standardScoreOf(const BandPtr& standardBand, const LabelMap& labels,
                                                 const Job& job) {
    // Smoothed, since the grey levels of two pages fall into different bins.
    Method common;
    common.bins = {.count = 256, .range = ValueRange{-1.25, 1.25}};
    common.smooth = true;
    return analyse({standardBand}, labels, common, nullptr, job).scores.front();
}

Distributions pooled(std::span<const std::shared_ptr<const BandScore>> pages) {
    std::map<ClassId, std::vector<const Distribution*>> ofClass;
    for (const auto& page : pages) {
        for (const Distribution& one : page->distributions) {
            ofClass[one.id].push_back(&one);
        }
    }
    Distributions all;
    for (const auto& [id, parts] : ofClass) {
        std::vector<double> shares(parts.front()->shares.size());
        for (const Distribution* part : parts) {
            std::ranges::transform(shares, part->shares, shares.begin(),
                                   [count = static_cast<double>(parts.size())](double sum, double share) {
                                       return sum + share / count;
                                   });
        }
        all.push_back({id, std::move(shares)});
    }
    return all;
}

std::vector<std::optional<double>> heldOutByPage(const std::vector<std::shared_ptr<const BandScore>>& pages,
                                                 const Aim& aim) {
    std::vector<std::optional<double>> figures(pages.size());
    for (int page = 0; page < std::ssize(pages); ++page) {
        auto others = pages;
        others.erase(others.begin() + page);
        const Distributions learnt = comparedBy(pooled(others), aim);
        Distributions tested = comparedBy(relativeHistograms(pages[page]->counts.histograms), aim);
        std::erase_if(tested, [&](const Distribution& one) {
            return std::ranges::count(learnt, one.id, &Distribution::id) == 0;
        });
        if (tested.size() < 2) {
            continue;
        }
        const LookupTable table = makeLookupTable(learnt, pages[page]->counts.binning(), Unseen::Nearest);
        double right = 0;
        for (const Distribution& one : tested) {
            for (std::size_t bin = 0; bin < table.size(); ++bin) {
                right += table[bin] == one.id ? one.shares[bin] : 0;
            }
        }
        figures[page] = std::clamp((right - 1) / static_cast<double>(tested.size() - 1), 0.0, 1.0);
    }
    return figures;
}

std::optional<double> BookRanking::Row::meanNpc() const {
    return meanOfKnown(npc);
}

std::optional<double> BookRanking::Row::meanHeldOut() const {
    return meanOfKnown(heldOut);
}

void BookRanking::rank() {
    std::ranges::stable_sort(bands, std::greater(), [](const Row& row) {
        return std::pair(row.meanHeldOut().value_or(-1), row.meanNpc().value_or(-1));
    });
}

Table BookRanking::table() const {
    Table table{{"rank", "band", "wavelength_nm", "held_out", "npc"}, {}};
    for (const std::string& page : pages) {
        table.header.push_back("npc_" + page);
    }
    for (const Row& band : bands) {
        std::vector<Cell> row{std::optional(static_cast<double>(table.rows.size() + 1)), band.name,
                              band.wavelengthNm, band.meanHeldOut(), band.meanNpc()};
        row.insert(row.end(), band.npc.begin(), band.npc.end());
        table.rows.push_back(std::move(row));
    }
    return table;
}

Json BookRanking::json() const {
    Json all = Json::array();
    for (const Row& band : bands) {
        Json byPage = Json::array();
        for (std::size_t page = 0; page < pages.size(); ++page) {
            byPage.push_back({{"page", pages[page]},
                              {"npc", orNull(band.npc[page])},
                              {"held_out", orNull(band.heldOut[page])}});
        }
        all.push_back({{"rank", all.size() + 1},
                       {"name", band.name},
                       {"wavelength_nm", plainNumber(band.wavelengthNm)},
                       {"held_out", orNull(band.meanHeldOut())},
                       {"npc", orNull(band.meanNpc())},
                       {"pages", byPage}});
    }
    return all;
}

} // namespace npc
