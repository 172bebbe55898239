#pragma once

#include "core/demo/pen.hpp"

#include <opencv2/core.hpp>

#include <cstdint>
#include <string_view>

namespace npc::demo {

/// Writes Latin words in no meaningful order, with the unsteadiness of a hand.
class Scribe {
public:
    Scribe(float xHeight, Nib nib, std::uint64_t seed);

    /// Fills the baseline from `start` to about `endX`, beginning with `firstWord` if one is given.
    void writeLine(Sheet& sheet, cv::Point2f start, float endX, std::string_view firstWord = {});

private:
    float widthOf(std::string_view word) const;
    std::string_view chooseWord(float room);
    void writeWord(Sheet& sheet, std::string_view word, cv::Point2f start);
    void writeLetter(Sheet& sheet, char letter, cv::Point2f start);

    float xHeight_;
    Nib nib_;
    cv::RNG rng_;
    float load_ = 1;
    std::string_view previousWord_;
};

} // namespace npc::demo
