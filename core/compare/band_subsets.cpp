#include "core/compare/band_subsets.hpp"

#include "core/algebra/linear_algebra.hpp"
#include "core/analysis/places.hpp"
#include "core/bands/labelled_spectra.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>

namespace npc {
namespace {

/// Each class's mean and covariance without each fold, from which those of any set of bands are cut.
class FoldModels {
public:
    FoldModels(Spectra spectra, const Sampling& sampling)
        : spectra_(std::move(spectra)), shares_(spectra_.shares()) {
        for (int fold = 0; fold < Sampling::foldCount; ++fold) {
            Fold& one = folds_.emplace_back();
            Matrix pooled = cv::Mat::diag(covarianceOf(spectra_.values).diag()) * 1e-6;
            for (int index = 0; index < spectra_.classCount; ++index) {
                const auto trains = [&](int row) {
                    return spectra_.classIndex[row] == index && sampling.foldOf(spectra_.patch[row]) != fold;
                };
                one.covariances.push_back(
                    covarianceOf(spectra_.rowsWhere(trains).values, &one.means.emplace_back()));
                pooled += one.covariances.back() / spectra_.classCount;
            }
            // A few strokes cannot tell a class's own covariance well, so it leans on that of all.
            std::ranges::for_each(one.covariances,
                                  [&](Matrix& covariance) { covariance = 0.7 * covariance + 0.3 * pooled; });
            for (int row = 0; row < spectra_.values.rows; ++row) {
                if (sampling.foldOf(spectra_.patch[row]) == fold) {
                    one.rows.push_back(row);
                }
            }
        }
    }

    double npcOf(const std::vector<int>& columns) const {
        const int count = static_cast<int>(columns.size());
        double errors = 0;
        for (const Fold& fold : folds_) {
            std::vector<std::pair<double, int>> nearest(fold.rows.size(), {HUGE_VAL, 0});
            for (int index = 0; index < spectra_.classCount && !fold.rows.empty(); ++index) {
                Matrix covariance(count, count);
                Matrix offsets(static_cast<int>(fold.rows.size()), count);
                for (int a = 0; a < count; ++a) {
                    std::ranges::transform(columns, covariance[a],
                                           [&](int b) { return fold.covariances[index](columns[a], b); });
                    covariance(a, a) = covariance(a, a) * 1.001 + 1e-30;
                    for (int row = 0; row < offsets.rows; ++row) {
                        offsets(row, a) =
                            spectra_.values(fold.rows[row], columns[a]) - fold.means[index](columns[a]);
                    }
                }
                const Matrix white = whitening(covariance, 0);
                Matrix variances;
                cv::eigen(white * white.t(), variances);
                const double spread =
                    std::accumulate(variances[0], variances[0] + count, 0.0, [](double sum, double value) {
                        return sum - std::log(std::max(value, 1e-300));
                    });
                const Matrix scaled = offsets * white.t();
                for (int row = 0; row < offsets.rows; ++row) {
                    nearest[row] = std::min(
                        nearest[row],
                        {std::inner_product(scaled[row], scaled[row] + count, scaled[row], spread), index});
                }
            }
            for (std::size_t i = 0; i < nearest.size(); ++i) {
                errors += nearest[i].second != spectra_.classIndex[fold.rows[i]] ? shares_[fold.rows[i]] : 0;
            }
        }
        return std::max(0.0, 1 - errors / (spectra_.classCount - 1));
    }

private:
    struct Fold {
        std::vector<Matrix> means;
        std::vector<Matrix> covariances;
        std::vector<int> rows;
    };

    Spectra spectra_;
    std::vector<double> shares_;
    std::vector<Fold> folds_;
};

/// Spectra lack the pixels at which any band has no data, which may be all of a class.
void requireEachClassInEachFit(const Spectra& spectra, const Sampling& sampling) {
    std::vector<std::set<int>> foldsOfClass(spectra.classCount);
    for (std::size_t row = 0; row < spectra.patch.size(); ++row) {
        foldsOfClass[spectra.classIndex[row]].insert(sampling.foldOf(spectra.patch[row]));
    }
    for (int index = 0; index < spectra.classCount; ++index) {
        if (foldsOfClass[index].size() < 2) {
            throw Error(formatted("class {} lies on pixels that lack data in some band, so sets of bands "
                                  "cannot be compared; paint it elsewhere too, or remove that band",
                                  sampling.classes[index]));
        }
    }
}

} // namespace

const BandSubset* SubsetAnswer::enough() const {
    const double highest = std::max(allBands, std::ranges::max(best, {}, &BandSubset::npc).npc);
    const auto found =
        std::ranges::find_if(best, [&](const BandSubset& one) { return one.npc >= highest - 0.01; });
    return found == best.end() ? nullptr : &*found;
}

std::string SubsetAnswer::finding(const PageSource& page) const {
    const BandSubset& chosen = enough() != nullptr ? *enough() : best.back();
    const std::string names = fmt::format("{}", fmt::join(page.namesOf(chosen.bands), " + "));
    return enough() != nullptr
               ? formatted("Enough for these classes: {}, with {:.3f} where all bands give {:.3f}.", names,
                           chosen.npc, allBands)
               : formatted("No three bands do as well as all. The best: {}, with {:.3f} where all bands give "
                           "{:.3f}.",
                           names, chosen.npc, allBands);
}

SubsetAnswer findBandSubsets(const Page& page, const Method& method, const Job& job) {
    const LabelMap counted = page.labelling.labels.within(method.regionOf(page.labelling.labels.size()));
    const Sampling sampling = findPlaces(counted, method.pair).sampling;
    if (!sampling.sufficient()) {
        throw Error(translated(
            "sets of bands are compared on strokes that are held out, so each class must be painted "
            "in at least three separate places"));
    }
    // Among hundreds of bands the neighbours are alike, so a regular choice of them is searched.
    const std::vector<int> mixable = page.mixable();
    std::vector<int> candidates;
    for (std::size_t i = 0; i < mixable.size(); i += (mixable.size() + 63) / 64) {
        candidates.push_back(mixable[i]);
    }
    Spectra spectra = Spectra::gather(page.bandsAt(candidates), counted, sampling, job.silent());
    requireEachClassInEachFit(spectra, sampling);
    const FoldModels models(std::move(spectra), sampling);
    std::vector<int> columns(candidates.size());
    std::iota(columns.begin(), columns.end(), 0);

    SubsetAnswer answer{{}, models.npcOf(columns)};
    std::vector<BandSubset> stems(1);
    for (std::size_t size = 1; size <= std::min<std::size_t>(3, columns.size()); ++size) {
        // Every pair is tried; triples grow from the best pairs.
        stems.resize(std::min<std::size_t>(stems.size(), size == 3 ? 12 : stems.size()));
        std::set<std::vector<int>> grown;
        for (const BandSubset& stem : stems) {
            for (const int column : columns) {
                std::set<int> members(stem.bands.begin(), stem.bands.end());
                if (members.insert(column).second) {
                    grown.emplace(members.begin(), members.end());
                }
            }
        }
        stems.clear();
        std::ranges::transform(grown, std::back_inserter(stems),
                               [](const std::vector<int>& members) { return BandSubset{members}; });
        parallelFor(static_cast<int>(stems.size()),
                    job.part(static_cast<double>(size - 1) / 3, static_cast<double>(size) / 3),
                    [&](int i) { stems[i].npc = models.npcOf(stems[i].bands); });
        std::ranges::stable_sort(stems, std::greater{}, &BandSubset::npc);
        std::ranges::for_each(answer.best.emplace_back(stems.front()).bands,
                              [&](int& column) { column = candidates[column]; });
    }
    return answer;
}

} // namespace npc
