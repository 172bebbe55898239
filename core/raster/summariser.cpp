#include "core/raster/summariser.hpp"

#include "core/raster/tile_grid.hpp"

#include <algorithm>
#include <limits>
#include <mutex>
#include <span>

namespace npc {
namespace {

/// For types of up to 16 bits: counts every possible value.
template <typename Sample>
class CountingSummariser final : public Summariser {
public:
    explicit CountingSummariser(const SampleFormat& format) : format_(format) {}

    void add(const cv::Mat& values) override {
        // Neighbours are often equal; a table for each keeps one count from waiting on the last.
        constexpr int lanes = sizeof(Sample) == 1 ? 4 : 1;
        std::vector<std::uint32_t> counts(lanes * possible);
        for (int y = 0; y < values.rows; ++y) {
            const auto* row = values.ptr<Sample>(y);
            const int width = values.cols;
            int x = 0;
            for (; x + 4 <= width; x += 4) {
                for (int i = 0; i < 4; ++i) {
                    ++counts[i % lanes * possible + row[x + i] - lowest];
                }
            }
            for (; x < width; ++x) {
                ++counts[row[x] - lowest];
            }
        }
        const std::scoped_lock lock(mutex_);
        for (int i = 0; i < lanes * possible; ++i) {
            counts_[i % possible] += counts[i];
        }
    }

    ValueSummary finish() override {
        ValueSummary summary;
        std::vector<double> values;
        std::vector<std::uint64_t> reached; // Pixels up to and including each value.
        std::int64_t sum = 0;
        for (int i = 0; i < possible; ++i) {
            if (counts_[i] > 0 && format_.isValid(i + lowest)) {
                values.push_back(i + lowest);
                reached.push_back(summary.count += counts_[i]);
                sum += std::int64_t{counts_[i]} * (i + lowest);
                summary.atMaximum = counts_[i];
            }
        }
        if (values.empty()) {
            return summary;
        }
        const auto sorted = [&](std::uint64_t index) {
            return values[std::ranges::upper_bound(reached, index) - reached.begin()];
        };
        const std::uint64_t trim = summary.count / ValueSummary::trimOneIn;
        summary.extremes = {values.front(), values.back()};
        summary.trimmed = {sorted(trim), sorted(summary.count - 1 - trim)};
        summary.mean = static_cast<double>(sum) / static_cast<double>(summary.count);
        summary.atMinimum = reached.front();
        if (values.size() <= ValueSummary::mostDistinct) {
            summary.distinct = std::move(values);
        }
        return summary;
    }

private:
    static constexpr int possible = 1 << (8 * sizeof(Sample));
    static constexpr int lowest = std::numeric_limits<Sample>::min();

    SampleFormat format_;
    std::mutex mutex_;
    std::vector<std::uint32_t> counts_ = std::vector<std::uint32_t>(possible);
};

/// Keeps the smallest values of a stream, and counts those equal to the very smallest.
class LowTail {
public:
    explicit LowTail(std::size_t length) : length_(length) {}

    void add(double value) {
        if (value > bound_) {
            return;
        }
        if (value <= least_) {
            atLeast_ = value < least_ ? 1 : atLeast_ + 1;
            least_ = value;
        }
        if (value < bound_) {
            values_.push_back(value);
            if (values_.size() >= 2 * length_) {
                bound_ = sorted(length_ - 1);
                values_.resize(length_);
            }
        }
    }

    double sorted(std::size_t index) {
        std::ranges::nth_element(values_, values_.begin() + static_cast<std::ptrdiff_t>(index));
        return values_[index];
    }

    double least() const { return least_; }
    std::uint64_t atLeast() const { return atLeast_; }

private:
    std::size_t length_;
    std::vector<double> values_;
    double bound_ = std::numeric_limits<double>::infinity();
    double least_ = bound_;
    std::uint64_t atLeast_ = 0;
};

/// For wide types: only the two thousandths at the ends decide the trimmed range.
template <typename Sample>
class SelectingSummariser final : public Summariser {
public:
    SelectingSummariser(const SampleFormat& format, cv::Size size)
        : format_(format), low_(pixelCount(size) / ValueSummary::trimOneIn + 1), negatedHigh_(low_) {}

    void add(const cv::Mat& values) override {
        const std::scoped_lock lock(mutex_);
        for (int y = 0; y < values.rows; ++y) {
            double rowSum = 0;
            for (const double value : std::span(values.ptr<Sample>(y), values.cols)) {
                if (format_.isValid(value)) {
                    ++count_;
                    rowSum += value * sumScale;
                    low_.add(value);
                    negatedHigh_.add(-value);
                    noteDistinct(value);
                }
            }
            sum_ += rowSum;
        }
    }

    ValueSummary finish() override {
        if (count_ == 0) {
            return {};
        }
        const std::size_t trim = count_ / ValueSummary::trimOneIn;
        if (distinct_.size() > ValueSummary::mostDistinct) {
            distinct_.clear();
        }
        return {.count = count_,
                .extremes = {low_.least(), -negatedHigh_.least()},
                .trimmed = {low_.sorted(trim), -negatedHigh_.sorted(trim)},
                .mean = sum_ / static_cast<double>(count_) / sumScale,
                .atMinimum = low_.atLeast(),
                .atMaximum = negatedHigh_.atLeast(),
                .distinct = distinct_};
    }

private:
    /// Exact, and keeps a sum of the largest doubles finite.
    static constexpr double sumScale = 0x1p-32;

    void noteDistinct(double value) {
        if (distinct_.size() <= ValueSummary::mostDistinct) {
            const auto place = std::ranges::lower_bound(distinct_, value);
            if (place == distinct_.end() || *place != value) {
                distinct_.insert(place, value);
            }
        }
    }

    SampleFormat format_;
    std::mutex mutex_;
    LowTail low_;
    LowTail negatedHigh_;
    std::vector<double> distinct_;
    std::uint64_t count_ = 0;
    double sum_ = 0;
};

} // namespace

std::unique_ptr<Summariser> Summariser::create(const SampleFormat& format, cv::Size size) {
    return visitDepth(format.depth(), [&]<typename Sample>(Sample) -> std::unique_ptr<Summariser> {
        if constexpr (std::is_integral_v<Sample>) {
            return std::make_unique<CountingSummariser<Sample>>(format);
        } else {
            return std::make_unique<SelectingSummariser<Sample>>(format, size);
        }
    });
}

} // namespace npc
