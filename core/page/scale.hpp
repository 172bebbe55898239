#pragma once

#include <opencv2/core/types.hpp>

#include <optional>
#include <string>

namespace npc {

inline constexpr double millimetresPerInch = 25.4;

/// How large a page's pixels are, as the user has given it.
struct Scale {
    /// A line that was dragged along the ruler in the photograph.
    struct Ruler {
        cv::Point2d from;
        cv::Point2d to;
        double millimetres = 0;

        bool operator==(const Ruler&) const = default;
    };
    static constexpr double leastPerInch = 1;
    static constexpr double mostPerInch = 1e6;

    double pixelsPerInch = 0;
    std::optional<Ruler> ruler{};
    bool isOfAnotherPage = false; ///< Of the same book or batch.

    static Scale of(const Ruler& ruler);
    bool isPlausible() const { return pixelsPerInch >= leastPerInch && pixelsPerInch <= mostPerInch; }
    /// The scale and where it came from, in a sentence.
    std::string text() const;

    bool operator==(const Scale&) const = default;
};

/// The page's own scale if it has one, and otherwise the one that its book shares.
std::optional<Scale> ownOrShared(const std::optional<Scale>& own, std::optional<Scale> shared);

} // namespace npc
