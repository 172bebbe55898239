#include "core/bands/median_filter.hpp"

#include <opencv2/core.hpp>

#include <algorithm>
#include <bit>

namespace npc {
namespace {

/// A set of whole numbers that finds its middle one quickly.
class RankSet {
public:
    explicit RankSet(std::size_t limit) : words_(limit / 64 + 1), inBlock_(words_.size() / 64 + 1) {}

    /// Adds a rank that is absent, where `change` is 1, or removes one that is there, where it is -1.
    void toggle(int rank, int change) {
        words_[rank / 64] ^= std::uint64_t{1} << rank % 64;
        inBlock_[rank / 64 / 64] += change;
        size_ += change;
    }

    bool empty() const { return size_ == 0; }

    int middle() const {
        int below = size_ / 2;
        int block = 0;
        while (below >= inBlock_[block]) {
            below -= inBlock_[block++];
        }
        int word = block * 64;
        while (words_[word] == 0 || below >= std::popcount(words_[word])) {
            below -= words_[word] == 0 ? 0 : std::popcount(words_[word]);
            ++word;
        }
        std::uint64_t bits = words_[word];
        for (; below > 0; --below) {
            bits &= bits - 1;
        }
        return word * 64 + std::countr_zero(bits);
    }

private:
    std::vector<std::uint64_t> words_;
    std::vector<int> inBlock_;
    int size_ = 0;
};

} // namespace

cv::Mat1f medianFiltered(const cv::Mat1f& image, int reach, float fallback, const Job& job) {
    std::vector<std::pair<float, int>> sorted;
    for (int at = 0; at < image.size().area(); ++at) {
        if (const float value = image(at / image.cols, at % image.cols); std::isfinite(value)) {
            sorted.emplace_back(value, at);
        }
    }
    std::ranges::sort(sorted);
    cv::Mat1i ranks(image.size(), -1);
    for (int rank = 0; rank < std::ssize(sorted); ++rank) {
        ranks[0][sorted[rank].second] = rank;
    }

    cv::Mat1f medians(image.size());
    parallelFor(image.rows, job.silent(), [&](int y) {
        RankSet window(sorted.size());
        const cv::Range rows(std::max(0, y - reach), std::min(image.rows, y + reach + 1));
        const auto toggleColumn = [&](int x, int change) {
            for (int row = rows.start; x >= 0 && x < image.cols && row < rows.end; ++row) {
                if (ranks(row, x) >= 0) {
                    window.toggle(ranks(row, x), change);
                }
            }
        };
        for (int x = -reach; x < image.cols; ++x) {
            toggleColumn(x + reach, 1);
            if (x >= 0) {
                medians(y, x) = window.empty() ? fallback : sorted[window.middle()].first;
                toggleColumn(x - reach, -1);
            }
        }
    });
    return medians;
}

} // namespace npc
