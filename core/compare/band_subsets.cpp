#include "core/compare/band_subsets.hpp"

#include "core/algebra/linear_algebra.hpp"
#include "core/analysis/advice.hpp"
#include "core/analysis/strokes.hpp"
#include "core/bands/labelled_spectra.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>
#include <set>

namespace npc {
namespace {

/// A Gaussian for each class, from which the classifier on any set of bands is cut.
class Gaussians {
public:
    explicit Gaussians(const Spectra& learnt) {
        Matrix pooled = cv::Mat::diag(covarianceOf(learnt.values).diag()) * 1e-6;
        for (int index = 0; index < learnt.classCount; ++index) {
            const Matrix rows =
                learnt.rowsWhere([&](int row) { return learnt.classIndex[row] == index; }).values;
            covariances_.push_back(covarianceOf(rows, &means_.emplace_back()));
            pooled += covariances_.back() / learnt.classCount;
        }
        // A few strokes cannot tell a class's own covariance well, so it leans on that of all.
        std::ranges::for_each(covariances_,
                              [&](Matrix& covariance) { covariance = 0.7 * covariance + 0.3 * pooled; });
    }

    /// Whether each row goes to another class than its own, by these columns alone.
    std::vector<bool> mistakes(const Spectra& spectra, const std::vector<int>& columns) const {
        const int count = static_cast<int>(columns.size());
        std::vector<std::pair<double, int>> nearest(spectra.values.rows, {HUGE_VAL, 0});
        for (int index = 0; index < spectra.classCount && !nearest.empty(); ++index) {
            Matrix covariance(count, count);
            Matrix offsets(spectra.values.rows, count);
            for (int a = 0; a < count; ++a) {
                std::ranges::transform(columns, covariance[a],
                                       [&](int b) { return covariances_[index](columns[a], b); });
                covariance(a, a) = covariance(a, a) * 1.001 + 1e-30;
                for (int row = 0; row < offsets.rows; ++row) {
                    offsets(row, a) = spectra.values(row, columns[a]) - means_[index](columns[a]);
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
        std::vector<bool> wrong;
        std::ranges::transform(
            nearest, spectra.classIndex, std::back_inserter(wrong),
            [&](const auto& found, int own) { return spectra.errorRule().isError(own, found.second); });
        return wrong;
    }

private:
    std::vector<Matrix> means_;
    std::vector<Matrix> covariances_;
};

/// The single band, the pair and the triple that err least on the spectra that were `learnt`.
std::vector<std::vector<int>> bestSets(const Gaussians& gaussians, const Spectra& learnt, const Job& job) {
    const Spectra spectra =
        learnt.rowsWhere([step = learnt.values.rows / 3000 + 1](int row) { return row % step == 0; });
    const std::vector<double> shares = spectra.shares();
    std::vector<std::vector<int>> best;
    std::vector<std::pair<double, std::vector<int>>> stems(1);
    for (int size = 1; size <= std::min(3, spectra.values.cols); ++size) {
        // Every pair is tried; triples grow from the best pairs.
        stems.resize(std::min<std::size_t>(stems.size(), size == 3 ? 12 : stems.size()));
        std::set<std::vector<int>> grown;
        for (const auto& [errors, stem] : stems) {
            for (int column = 0; column < spectra.values.cols; ++column) {
                if (std::set<int> members(stem.begin(), stem.end()); members.insert(column).second) {
                    grown.emplace(members.begin(), members.end());
                }
            }
        }
        stems.clear();
        std::ranges::transform(grown, std::back_inserter(stems),
                               [](const std::vector<int>& members) { return std::pair(0.0, members); });
        parallelFor(static_cast<int>(stems.size()), job, [&](int i) {
            const std::vector<bool> wrong = gaussians.mistakes(spectra, stems[i].second);
            stems[i].first = std::inner_product(shares.begin(), shares.end(), wrong.begin(), 0.0);
        });
        std::ranges::sort(stems);
        best.push_back(stems.front().second);
    }
    return best;
}

} // namespace

const BandSubset* SubsetAnswer::enough() const {
    const double highest = std::max(allBands, std::ranges::max(best, {}, &BandSubset::npc).npc);
    const auto found = std::ranges::find_if(
        best, [&](const BandSubset& one) { return one.npc >= highest - 0.01 && one.separates(); });
    return found == best.end() ? nullptr : &*found;
}

std::string SubsetAnswer::finding(const PageSource& page) const {
    const BandSubset& chosen = enough() != nullptr ? *enough() : best.back();
    const std::string names = fmt::format("{}", fmt::join(page.namesOf(chosen.bands), " + "));
    if (enough() != nullptr) {
        return formatted("Enough for these classes: {}, with {:.3f} where all bands give {:.3f}.", names,
                         chosen.npc, allBands);
    }
    return std::ranges::any_of(best, &BandSubset::separates)
               ? formatted("No three bands do as well as all. The best: {}, with {:.3f} where all bands give "
                           "{:.3f}.",
                           names, chosen.npc, allBands)
               : formatted("These strokes do not show that any few bands separate the classes. All bands "
                           "give {:.3f}.",
                           allBands);
}

SubsetAnswer findBandSubsets(const Page& page, const Method& method, const Job& job) {
    const LabelMap counted = page.labelling.labels.within(method.regionOf(page.source.size()));
    const Sampling sampling = findStrokes(counted, method.aim()).sampling;
    if (!sampling.sufficient()) {
        throw Error(formatted("sets of bands are compared on strokes that are held out. {}",
                              strokesWanted(sampling, page.labelling.classes)));
    }
    // Among hundreds of bands the neighbours are alike, so a regular choice of them is searched.
    const std::vector<int> mixable = page.mixable();
    std::vector<int> candidates;
    for (std::size_t i = 0; i < mixable.size(); i += (mixable.size() + 63) / 64) {
        candidates.push_back(mixable[i]);
    }
    const Spectra spectra = Spectra::gather(page.bandsAt(candidates), counted, sampling, job.silent());
    for (int index = 0; index < spectra.classCount; ++index) {
        std::set<int> strokes;
        for (const int patch :
             spectra.rowsWhere([&](int row) { return spectra.classIndex[row] == index; }).patch) {
            strokes.insert(sampling.patches[patch].stroke);
        }
        // Spectra lack the pixels at which any band has no data, which may be all of a class.
        if (std::ssize(strokes) < Sampling::fewestStrokes) {
            throw Error(formatted("class {} lies on pixels that lack data in some band, so sets of bands "
                                  "cannot be compared; paint it elsewhere too, or remove that band",
                                  sampling.classes[index]));
        }
    }
    std::vector<int> all(candidates.size());
    std::iota(all.begin(), all.end(), 0);
    // What each fold chooses for each size is found once, when the first size is tested.
    std::array<std::vector<std::vector<int>>, Sampling::foldCount> setsOfFold;
    const auto heldOutOf = [&](std::optional<std::size_t> size, const Job& stage) {
        return estimateHeldOut(sampling,
                               crossValidate(sampling, stage,
                                             [&](const Fold& fold) {
                                                 const Spectra learnt = spectra.rowsWhere([&](int row) {
                                                     return fold.learns(spectra.patch[row]);
                                                 });
                                                 const Spectra tested = spectra.rowsWhere(
                                                     [&](int row) { return fold.tests(spectra.patch[row]); });
                                                 const Gaussians gaussians(learnt);
                                                 auto& sets = setsOfFold[fold.number()];
                                                 if (size && sets.empty()) {
                                                     sets = bestSets(gaussians, learnt, job.silent());
                                                 }
                                                 const std::vector<bool> wrong =
                                                     gaussians.mistakes(tested, size ? sets[*size - 1] : all);
                                                 for (std::size_t row = 0; row < wrong.size(); ++row) {
                                                     fold.record(tested.patch[row], 1, wrong[row] ? 1 : 0);
                                                 }
                                             }))
            .value();
    };
    SubsetAnswer answer{{}, heldOutOf({}, job.silent()).npc};
    for (std::vector<int>& bands : bestSets(Gaussians(spectra), spectra, job.silent())) {
        const HeldOut heldOut = heldOutOf(bands.size(), bands.size() == 1 ? job : job.silent());
        std::ranges::for_each(bands, [&](int& column) { column = candidates[column]; });
        answer.best.push_back({bands, heldOut.npc, heldOut.low, heldOut.high});
    }
    return answer;
}

} // namespace npc
