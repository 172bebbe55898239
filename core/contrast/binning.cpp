#include "core/contrast/binning.hpp"

#include <algorithm>
#include <stdexcept>

namespace npc {

Binning::Binning(Kind kind, int size, ValueRange range, std::vector<double> values)
    : kind_(kind), size_(size), range_(range), values_(std::move(values)),
      binsPerUnit_(range.width() > 0 ? size / range.width() : 0) {}

Binning Binning::equalWidth(int count, ValueRange range) {
    if (count < 1 || !(range.low <= range.high)) {
        throw std::invalid_argument("bins need a positive count and an ascending range");
    }
    if (range.width() == 0) {
        range = {range.low - 0.5, range.high + 0.5};
    }
    // Halving is exact, and keeps the width of the very widest ranges finite.
    const double halfStep = (range.high / 2 - range.low / 2) / count;
    std::vector<double> edges(count + 1, range.high);
    for (int bin = 0; bin < count; ++bin) {
        edges[bin] = 2 * (bin * halfStep + range.low / 2);
    }
    return {Kind::EqualWidth, count, range, std::move(edges)};
}

Binning Binning::listed(Kind kind, int binsPerValue, std::vector<double> ascending) {
    if (ascending.empty()) {
        ascending.push_back(0);
    }
    const ValueRange range{ascending.front(), ascending.back()};
    const int size = static_cast<int>(ascending.size()) * binsPerValue;
    return {kind, size, range, std::move(ascending)};
}

Binning Binning::onePerValue(std::vector<double> ascending) {
    return listed(Kind::OnePerValue, 1, std::move(ascending));
}

Binning Binning::aroundValues(std::vector<double> ascending) {
    return listed(Kind::AroundValues, 3, std::move(ascending));
}

int Binning::listedBinOf(double value) const {
    auto nearest = std::ranges::lower_bound(values_, value);
    if (nearest == values_.end() || (nearest != values_.begin() && value - nearest[-1] <= *nearest - value)) {
        --nearest;
    }
    const int index = static_cast<int>(nearest - values_.begin());
    if (kind_ == Kind::OnePerValue) {
        return index;
    }
    return 3 * index + (value >= *nearest ? 1 : 0) + (value > *nearest ? 1 : 0);
}

double Binning::centre(int bin) const {
    if (kind_ == Kind::EqualWidth) {
        return values_[bin] / 2 + values_[bin + 1] / 2;
    }
    return values_[kind_ == Kind::OnePerValue ? bin : bin / 3];
}

std::optional<Binning> chooseBinning(const ValueSummary& summary, const BinSettings& method) {
    const bool valuesListed = !summary.distinct.empty() || summary.count == 0;
    if (valuesListed && (method.exact || (!method.count && !method.range))) {
        return Binning::onePerValue(summary.distinct);
    }
    if (method.exact) {
        return std::nullopt;
    }
    return Binning::equalWidth(method.count.value_or(BinSettings::defaultCount),
                               method.range.value_or(summary.usefulRange()));
}

} // namespace npc
