#include "core/cache/band_loading.hpp"

#include "core/formats/band_batches.hpp"
#include "core/raster/band_builder.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"

#include <algorithm>
#include <atomic>
#include <future>

namespace npc {
namespace {

std::uint64_t bytesOf(const BandSource& source) {
    return CacheEntry::bytesFor(source.size(), source.format().depth());
}

class Loader {
public:
    Loader(std::span<const BandSource> sources, const BandCache& cache, const BandObserver& observer,
           const Job& job, Keeping keeping)
        : sources_(sources), cache_(cache), observer_(observer), job_(job),
          small_(keeping == Keeping::InMemoryIfSmall && fitsInMemory(sources)) {}

    void run() {
        std::vector<BandSource> missing;
        std::vector<int> indexOfMissing;
        for (int index = 0; index < std::ssize(sources_); ++index) {
            reportingFailure({index}, [&] {
                if (const std::string& problem = sources_[index].plane->problem; !problem.empty()) {
                    throw FileError(sources_[index].file(), problem);
                }
                if (const BandPtr band = small_ ? nullptr : cache_.find(sources_[index])) {
                    observer_.arrived(index, band);
                    advance(1);
                } else {
                    missing.push_back(sources_[index]);
                    indexOfMissing.push_back(index);
                }
            });
        }
        std::vector<BandBatch> batches = batchesOf(missing);
        for (BandBatch& batch : batches) {
            std::ranges::for_each(batch.bands, [&](int& band) { band = indexOfMissing[band]; });
        }
        const int leading = !batches.empty() && (!small_ || batches.size() == 1) ? 1 : 0;
        if (leading == 1) {
            load(batches.front(), coreCount());
        }
        parallelFor(static_cast<int>(batches.size()) - leading,
                    [&](int i) { load(batches[i + leading], 1); });
    }

private:
    void reportingFailure(const std::vector<int>& bands, const std::function<void()>& work) const {
        try {
            work();
        } catch (const Error& error) {
            if (!observer_.failed) {
                throw;
            }
            std::ranges::for_each(bands, [&](int index) { observer_.failed(index, error.what()); });
        }
    }

    void load(const BandBatch& batch, int threads) {
        reportingFailure(batch.bands, [&] {
            try {
                decode(batch, threads, !small_);
            } catch (const CacheFailure& failure) {
                constexpr std::uint64_t memoryBudget = std::uint64_t{512} << 20;
                const std::uint64_t bytes = batch.bands.size() * bytesOf(sources_[batch.bands.front()]);
                spilled_ += bytes;
                if (spilled_ > memoryBudget) {
                    throw FileError(cache_.settings().folder,
                                    formatted("the cache cannot take {}: {}. Free some space, or move the "
                                              "cache to another disk",
                                              sources_[batch.bands.front()].name, failure.cause));
                }
                decode(batch, threads, false);
            }
        });
    }

    struct CacheFailure : std::exception {
        explicit CacheFailure(std::string why) : cause(std::move(why)) {}
        std::string cause;
    };

    /// Tells the cache's errors from those of the file that is being read.
    template <typename Work>
    static auto writing(const Work& work) {
        try {
            return work();
        } catch (const FileError& error) {
            throw CacheFailure(error.cause());
        }
    }

    void decode(const BandBatch& batch, int threads, bool cached) {
        std::vector<std::shared_ptr<CacheEntry>> entries;
        std::vector<std::unique_ptr<BandBuilder>> builders;
        for (const int index : batch.bands) {
            const BandSource& source = sources_[index];
            std::shared_ptr<TileStore> store = std::make_shared<MemoryTileStore>(source.size());
            if (cached) {
                store = entries.emplace_back(writing([&] { return cache_.create(source); }));
            }
            builders.push_back(std::make_unique<BandBuilder>(source.size(), source.format(), store));
        }
        const auto take = [&](std::size_t i, cv::Rect area, const cv::Mat& values) {
            writing([&] { builders[i]->add(area, values); });
            advance(static_cast<double>(area.area()) / static_cast<double>(pixelCount(batch.plane->size())));
        };
        batch.read(take, job_.silent(), threads);

        std::vector<ValueSummary> summaries;
        for (std::size_t i = 0; i < builders.size(); ++i) {
            const BandPtr band = builders[i]->finish();
            summaries.push_back(band->summary());
            observer_.arrived(batch.bands[i], band);
        }
        if (cached) {
            // Waiting for the disk would hold up the next band.
            const std::scoped_lock lock(mutex_);
            std::erase_if(publishing_, [](const auto& one) {
                return one.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
            });
            publishing_.push_back(std::async(std::launch::async, [entries, summaries] {
                for (std::size_t i = 0; i < entries.size(); ++i) {
                    entries[i]->publish(summaries[i]);
                }
            }));
        }
    }

    void advance(double bands) {
        job_.report(std::min(1.0, (done_ += bands) / static_cast<double>(sources_.size())));
    }

    std::span<const BandSource> sources_;
    const BandCache& cache_;
    const BandObserver& observer_;
    const Job& job_;
    bool small_;
    std::atomic<double> done_ = 0;
    std::atomic<std::uint64_t> spilled_ = 0;
    std::mutex mutex_;
    std::vector<std::future<void>> publishing_;
};

} // namespace

bool fitsInMemory(std::span<const BandSource> sources) {
    std::uint64_t bytes = 0;
    for (const BandSource& source : sources) {
        bytes += bytesOf(source);
    }
    return bytes <= std::uint64_t{128} << 20;
}

void loadBands(std::span<const BandSource> sources, const BandCache& cache, const BandObserver& observer,
               const Job& job, Keeping keeping) {
    Loader(sources, cache, observer, job, keeping).run();
}

std::vector<BandPtr> loadAllBands(std::span<const BandSource> sources, const Job& job,
                                  const BandCache& cache) {
    std::vector<BandPtr> bands(sources.size());
    loadBands(sources, cache, {[&](int index, const BandPtr& band) { bands[index] = band; }}, job);
    return bands;
}

} // namespace npc
