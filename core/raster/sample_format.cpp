#include "core/raster/sample_format.hpp"

#include <algorithm>
#include <bit>

namespace npc {

SampleFormat SampleFormat::ofDepth(int depth) {
    const int bits = visitDepth(depth, [](auto zero) { return static_cast<int>(8 * sizeof(zero)); });
    const Kind integer = depth == CV_16S ? Kind::Signed : Kind::Unsigned;
    return {bits > 16 ? Kind::Float : integer, bits, {}};
}

int SampleFormat::depth() const {
    if (!isTabular()) {
        return kind == Kind::Float && bits <= 32 ? CV_32F : CV_64F;
    }
    if (kind == Kind::Signed) {
        return CV_16S;
    }
    return bits <= 8 ? CV_8U : CV_16U;
}

std::string SampleFormat::typeName() const {
    const std::string width = std::to_string(std::bit_ceil(static_cast<unsigned>(std::max(bits, 8))));
    if (kind == Kind::Float) {
        return "float" + width;
    }
    return (kind == Kind::Signed ? "int" : "uint") + width;
}

double SampleFormat::span(const ValueSummary& summary) const {
    return kind == Kind::Float ? summary.extremes.width() : std::ldexp(1.0, bits) - 1;
}

} // namespace npc
