#pragma once

#include "core/contrast/value_summary.hpp"

#include <optional>
#include <vector>

namespace npc {

/// The user's choice of bins. Whatever is left empty takes its default from the band.
struct BinSettings {
    static constexpr int defaultCount = 256;

    std::optional<int> count;
    std::optional<ValueRange> range;
    bool exact = false; ///< One bin a value, always.

    bool operator==(const BinSettings&) const = default;
};

/// Divides the number line into bins. Every finite value has one.
class Binning {
public:
    enum class Kind { EqualWidth, OnePerValue, AroundValues };

    /// Cut as numpy.histogram cuts them; a value outside the range joins the end bin.
    static Binning equalWidth(int count, ValueRange range);
    /// For a band that holds no values but `ascending`.
    static Binning onePerValue(std::vector<double> ascending);
    /// Exact bins for a band with too many values to list. Each labelled value gets a bin, between
    /// two that stay unseen and take the values nearest to it from below and from above.
    static Binning aroundValues(std::vector<double> ascending);

    Kind kind() const { return kind_; }
    int size() const { return size_; }
    ValueRange range() const { return range_; }

    int binOf(double value) const {
        return kind_ == Kind::EqualWidth ? equalBinOf(value) : listedBinOf(value);
    }
    /// Where the bin lies when looking for the nearest seen one.
    double position(int bin) const { return kind_ == Kind::OnePerValue ? values_[bin] : bin; }
    /// The value in the middle of the bin.
    double centre(int bin) const;

    bool operator==(const Binning&) const = default;

private:
    Binning(Kind kind, int size, ValueRange range, std::vector<double> values);
    static Binning listed(Kind kind, int binsPerValue, std::vector<double> ascending);
    int listedBinOf(double value) const;

    int equalBinOf(double value) const {
        if (value >= values_[size_ - 1]) {
            return size_ - 1;
        }
        if (value < values_[1]) {
            return 0;
        }
        // The product can round across an edge, so the edges have the last word.
        const double guess = (value - range_.low) * binsPerUnit_;
        int bin = guess < size_ - 1 ? static_cast<int>(guess) : size_ - 1;
        while (value < values_[bin]) {
            --bin;
        }
        while (value >= values_[bin + 1]) {
            ++bin;
        }
        return bin;
    }

    Kind kind_;
    int size_;
    ValueRange range_;
    std::vector<double> values_; ///< The edges of equal bins, or the listed values.
    double binsPerUnit_;
};

/// The bins for a band. Empty when exact bins are asked for and the summary does not list the values.
std::optional<Binning> chooseBinning(const ValueSummary& summary, const BinSettings& method);

} // namespace npc
