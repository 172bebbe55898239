#pragma once

#include "core/contrast/value_summary.hpp"

#include <opencv2/core/hal/interface.h>

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>

namespace npc {

/// How a band's file stores its values.
struct SampleFormat {
    enum class Kind { Unsigned, Signed, Float };

    Kind kind = Kind::Unsigned;
    int bits = 8; ///< As declared: 12 for a 12-bit TIFF, 16 for 12-bit values in a 16-bit one.
    std::optional<double> noData;

    static SampleFormat ofDepth(int depth);

    /// The OpenCV depth that holds these values: CV_8U, CV_16U, CV_16S, CV_32F or CV_64F.
    int depth() const;
    /// Whether a table with an entry for each possible value is small.
    bool isTabular() const { return kind != Kind::Float && bits <= 16; }
    /// "uint8", "int16", "float32": the smallest usual type that holds the values.
    std::string typeName() const;
    /// The factor between NPC and PC.
    double span(const ValueSummary& summary) const;
    bool isValid(double value) const { return std::isfinite(value) && value != noData; }

    bool operator==(const SampleFormat&) const = default;
};

/// Calls `visit` with a zero of the C++ type that stands for `depth`.
template <typename Visitor>
decltype(auto) visitDepth(int depth, const Visitor& visit) {
    switch (depth) {
    case CV_8U:
        return visit(std::uint8_t{});
    case CV_16U:
        return visit(std::uint16_t{});
    case CV_16S:
        return visit(std::int16_t{});
    case CV_32F:
        return visit(float{});
    default:
        return visit(double{});
    }
}

} // namespace npc
