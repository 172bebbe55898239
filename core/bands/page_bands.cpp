#include "core/bands/page_bands.hpp"

#include "core/bands/computed_band.hpp"
#include "core/bands/derived_band.hpp"
#include "core/bands/reflectance.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace npc {
namespace {

/// The stored bands that have to be decoded, each once.
struct StoredBands {
    std::vector<BandSource> sources;
    std::vector<BandPtr> bands;
    std::vector<std::string> failures;

    std::size_t indexOf(const BandSource& band) const {
        return std::ranges::find_if(sources,
                                    [&](const BandSource& one) { return one.sameStoredPixelsAs(band); }) -
               sources.begin();
    }

    void add(BandSource band) {
        if (indexOf(band) == sources.size()) {
            band.correction.reset();
            sources.push_back(std::move(band));
            bands.emplace_back();
            failures.emplace_back();
        }
    }

    BandPtr get(const std::optional<BandSource>& band) const {
        if (band && !bands[indexOf(*band)]) {
            throw Error(failures[indexOf(*band)]);
        }
        return band ? bands[indexOf(*band)] : nullptr;
    }
};

/// A line scanner's reference has other lines than the page, so their mean serves every line.
BandPtr spreadOver(cv::Size size, const BandPtr& frame, const Job& job) {
    if (!frame || frame->size() == size) {
        return frame;
    }
    cv::Mat1d sums = cv::Mat1d::zeros(1, size.width);
    cv::Mat1d counts = sums.clone();
    for (int y = 0; y < frame->size().height; ++y) {
        job.throwIfCancelled();
        const cv::Mat1f line = floatsOf(*frame, {{0, y, size.width, 1}});
        for (int x = 0; x < size.width; ++x) {
            sums(x) += std::isfinite(line(x)) ? line(x) : 0;
            counts(x) += std::isfinite(line(x)) ? 1 : 0;
        }
    }
    return computedBand(
        size, frame->summary(), [mean = cv::Mat1f(cv::Mat1d(sums / counts))](const LevelArea& part) {
            cv::Mat1f line(1, part.area.width);
            for (int x = 0; x < line.cols; ++x) {
                const int first = (part.area.x + x) << part.level;
                const int end =
                    std::min(mean.cols, first + (part.reduction == Reduction::Mean ? 1 << part.level : 1));
                line(x) = static_cast<float>(cv::mean(mean.colRange(first, end))[0]);
            }
            return cv::repeat(line, part.area.height, 1);
        });
}

BandPtr computed(int index, std::span<const BandSource> sources, const std::vector<BandPtr>& have,
                 const StoredBands& stored, const Job& job) {
    const BandSource& source = sources[index];
    if (source.correction) {
        const BandPtr raw = stored.get(source);
        const Correction& correction = *source.correction;
        const bool isPlain =
            !correction.flat && !correction.dark && !correction.warp && correction.shift == cv::Point2d();
        const BandPtr corrected =
            isPlain && correction.white
                ? raw
                : correctBand(raw, spreadOver(raw->size(), stored.get(correction.flat), job),
                              spreadOver(raw->size(), stored.get(correction.dark), job), correction, job);
        return correction.white ? reflectanceOf(corrected, source, job) : corrected;
    }
    std::vector<BandPtr> inputs;
    for (const int input : inputsOf(source, sources)) {
        if (!inputs.emplace_back(have[input])) {
            throw Error(
                formatted("{} is made from {}, which could not be read", source.name, sources[input].name));
        }
    }
    return deriveBand(source.derivation->recipe, inputs, job);
}

} // namespace

void loadPageBands(std::span<const BandSource> sources, std::vector<BandPtr> have, int first,
                   const BandObserver& observer, const Job& job, Keeping keeping) {
    const int count = static_cast<int>(sources.size());
    have.resize(count);
    StoredBands stored;
    std::multimap<std::size_t, int> plainUsers;
    std::vector<int> toCompute;
    for (int step = 0; step < count; ++step) {
        const int index = (first + step) % count;
        const BandSource& source = sources[index];
        if (!have[index] && !source.derivation) {
            std::ranges::for_each(source.storedParts(), [&](const BandSource& part) { stored.add(part); });
        }
        if (!have[index] && source.isComputed()) {
            toCompute.push_back(index);
        } else if (!have[index]) {
            plainUsers.emplace(stored.indexOf(source), index);
        }
    }
    const auto forUsers = [&](int position, const std::function<void(int)>& tell) {
        const auto [begin, end] = plainUsers.equal_range(position);
        std::for_each(begin, end, [&](const auto& user) { tell(user.second); });
    };
    BandObserver inner{[&](int position, const BandPtr& band) {
        stored.bands[position] = band;
        forUsers(position, [&](int index) { observer.arrived(index, have[index] = band); });
    }};
    if (observer.failed) {
        inner.failed = [&](int position, const std::string& message) {
            stored.failures[position] = message;
            forUsers(position, [&](int index) { observer.failed(index, message); });
        };
    }
    const double storedShare =
        static_cast<double>(stored.sources.size()) /
        std::max<double>(1, static_cast<double>(stored.sources.size() + toCompute.size()));
    loadBands(stored.sources, BandCache(), inner, job.part(0, storedShare), keeping);

    std::ranges::stable_partition(toCompute, [&](int index) { return !sources[index].derivation; });
    const auto compute = [&](int turn) {
        const int index = toCompute[turn];
        try {
            observer.arrived(index, have[index] = computed(index, sources, have, stored, job.silent()));
        } catch (const Error& error) {
            if (!observer.failed) {
                throw;
            }
            observer.failed(index, error.what());
        }
    };
    parallelFor(static_cast<int>(toCompute.size()), job.part(storedShare, 1), compute, 1);
}

std::vector<BandPtr> loadPageBands(std::span<const BandSource> sources, std::vector<BandPtr> have,
                                   const Job& job) {
    have.resize(sources.size());
    loadPageBands(sources, have, 0, {[&](int index, const BandPtr& band) { have[index] = band; }}, job);
    return have;
}

void readBands(Page& page, const std::vector<int>& indices, const std::function<Job()>& job,
               Keeping keeping) {
    std::set<int> missing;
    for (const int index : indices) {
        if (page.bands[index]) {
            continue;
        }
        missing.insert(index);
        if (const BandSource& source = page.source.bands[index]; source.derivation) {
            std::ranges::copy(inputsOf(source, page.source.bands), std::inserter(missing, missing.end()));
        }
    }
    const std::vector<int> needed(missing.begin(), missing.end());
    std::vector<BandSource> sources;
    std::vector<BandPtr> atHand;
    for (const int index : needed) {
        sources.push_back(page.source.bands[index]);
        atHand.push_back(page.bands[index]);
    }
    if (!needed.empty()) {
        loadPageBands(sources, atHand, 0,
                      {[&](int place, const BandPtr& band) { page.bands[needed[place]] = band; }}, job(),
                      keeping);
    }
}

} // namespace npc
