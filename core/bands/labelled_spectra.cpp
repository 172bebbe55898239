#include "core/bands/labelled_spectra.hpp"

#include "core/analysis/labelled_values.hpp"

#include <opencv2/core.hpp>

#include <algorithm>

namespace npc {

Spectra Spectra::gather(const std::vector<BandPtr>& bands, const LabelMap& labels, const Sampling& sampling,
                        const Job& job) {
    const int bandCount = static_cast<int>(bands.size());
    Spectra spectra{{}, {}, {}, static_cast<int>(sampling.classes.size()), sampling.errorRule().revealed};
    // Fitting costs the rows times the square of the bands.
    const std::int64_t perClass = std::clamp<std::int64_t>(400'000'000 / bandCount / bandCount, 2000, 16000) /
                                  std::max(1, spectra.classCount);
    std::vector<int> positions;
    std::vector<std::int64_t> skip(sampling.patches.size());
    int start = 0;
    for (const Sampling::Piece& piece : sampling.pieces) {
        if (piece.patch >= 0) {
            const int classIndex = sampling.strokeOf(piece.patch).classIndex;
            const std::int64_t stride =
                (labels.pixels(sampling.classes[classIndex]) + perClass - 1) / perClass;
            std::int64_t& next = skip[piece.patch];
            for (; next < piece.length; next += stride) {
                positions.push_back(start + static_cast<int>(next));
                spectra.classIndex.push_back(classIndex);
                spectra.patch.push_back(piece.patch);
            }
            next -= piece.length;
        }
        start += piece.length;
    }
    spectra.values.create(static_cast<int>(positions.size()), bandCount);
    parallelFor(bandCount, job, [&](int column) {
        const SampleFormat& format = bands[column]->format();
        const cv::Mat stored = LabelledValues::of(*bands[column], labels, job);
        bool anyValid = false;
        visitDepth(format.depth(), [&]<typename Sample>(Sample) {
            for (int row = 0; row < spectra.values.rows; ++row) {
                const double value = stored.at<Sample>(positions[row]);
                spectra.values(row, column) = format.isValid(value) ? value : NAN;
                anyValid |= format.isValid(value);
            }
        });
        for (int row = 0; !anyValid && row < spectra.values.rows; ++row) {
            spectra.values(row, column) = 0;
        }
    });
    return spectra.rowsWhere([&](int row) {
        return std::none_of(spectra.values[row], spectra.values[row] + bandCount,
                            [](double value) { return std::isnan(value); });
    });
}

Spectra Spectra::rowsWhere(const std::function<bool(int row)>& wanted) const {
    Spectra kept{cv::Mat_<double>(values.size()), {}, {}, classCount, revealed};
    for (int row = 0; row < values.rows; ++row) {
        if (wanted(row)) {
            std::copy_n(values[row], values.cols, kept.values[static_cast<int>(kept.patch.size())]);
            kept.classIndex.push_back(classIndex[row]);
            kept.patch.push_back(patch[row]);
        }
    }
    kept.values = kept.patch.empty() ? cv::Mat_<double>(0, values.cols)
                                     : kept.values.rowRange(0, static_cast<int>(kept.patch.size()));
    return kept;
}

Spectra Spectra::againstTheRest() const {
    std::vector<std::vector<int>> rowsOfClass(classCount);
    for (int row = 0; row < values.rows; ++row) {
        rowsOfClass[classIndex[row]].push_back(row);
    }
    const std::size_t most = std::ranges::max(rowsOfClass, {}, &std::vector<int>::size).size();
    Spectra two{cv::Mat_<double>(0, values.cols), {}, {}, 2};
    for (int index = 0; index < classCount; ++index) {
        const std::vector<int>& rows = rowsOfClass[index];
        const std::size_t count = index == revealed || rows.empty() ? rows.size() : most;
        for (std::size_t turn = 0; turn < count; ++turn) {
            const int row = rows[turn * rows.size() / count];
            two.values.push_back(values.row(row));
            two.classIndex.push_back(index == revealed ? 1 : 0);
            two.patch.push_back(patch[row]);
        }
    }
    return two;
}

std::vector<double> Spectra::shares() const {
    std::vector<int> counts(classCount);
    std::ranges::for_each(classIndex, [&](int index) { ++counts[index]; });
    std::vector<double> each(classIndex.size());
    std::ranges::transform(classIndex, each.begin(),
                           [&](int index) { return errorRule().weightOf(index) / counts[index]; });
    return each;
}

double Spectra::quickNpc(std::span<const double> projected) const {
    constexpr int bins = 64;
    std::vector<double> some;
    for (std::size_t row = 0; row < projected.size(); row += projected.size() / 200 + 1) {
        some.push_back(std::isfinite(projected[row]) ? projected[row] : 0);
    }
    std::ranges::sort(some);
    const std::size_t trim = some.size() / 100;
    if (some.empty() || !(some[some.size() - 1 - trim] > some[trim])) {
        return 0;
    }
    const double scale = bins / (some[some.size() - 1 - trim] - some[trim]);
    cv::Mat_<double> counts(classCount, bins, 0.0);
    for (std::size_t row = 0; row < projected.size(); ++row) {
        const double place = (projected[row] - some[trim]) * scale;
        ++counts(classIndex[row], place > 0 ? static_cast<int>(std::min<double>(place, bins - 1)) : 0);
    }
    for (int index = 0; index < classCount; ++index) {
        counts.row(index) /= std::max(1.0, cv::sum(counts.row(index))[0]);
    }
    cv::Mat highest;
    cv::reduce(counts, highest, 0, cv::REDUCE_MAX);
    return (cv::sum(highest)[0] - 1) / (classCount - 1);
}

} // namespace npc
