#pragma once

#include "core/labels/label_map.hpp"
#include "core/page/image_plane.hpp"
#include "core/support/job.hpp"

#include <compare>

namespace npc {

/// One pixel value of a label image or mask.
struct Shade {
    float red = 0; ///< All three are the value, in a grey image.
    float green = 0;
    float blue = 0;
    float opacity = 1;
    int paletteIndex = 0;

    float brightness() const { return std::max({red, green, blue}); }
    bool isGrey() const { return red == green && green == blue; }
    auto operator<=>(const Shade&) const = default;
};

struct ShadeCount {
    Shade shade;
    std::int64_t pixels = 0;
    std::int64_t runs = 0;
    ClassId code = noClass;
};

/// Which values a label image holds, and where. What they mean is decided afterwards.
class LabelCensus {
public:
    /// `mayHoldIds` is false for a mask, which is always read as a picture.
    LabelCensus(ImagePlane plane, const Job& job, bool mayHoldIds = true);

    const ImagePlane& plane() const { return plane_; }
    /// The most frequent first. Of a photograph, only the first many thousands that were met.
    const std::vector<ShadeCount>& shades() const { return shades_; }

    /// What was taken otherwise than the file says, or left out.
    const std::vector<std::string>& remarks() const { return remarks_; }

    /// The labels that `classOf` makes of the image.
    LabelMap classify(const std::function<ClassId(const Shade&)>& classOf, const Job& job) const;

private:
    void count(const Job& job);

    ImagePlane plane_;
    std::vector<std::string> remarks_;
    std::vector<ShadeCount> shades_;
    std::optional<LabelMap> codes_; ///< Saves a second decoding, where a byte can number the shades.
};

} // namespace npc
