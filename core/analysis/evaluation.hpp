#pragma once

#include "core/labels/label_map.hpp"

#include <optional>

namespace npc {

/// How a segmentation agrees with the truth on one class. A ratio of nothing to nothing is empty.
struct ClassAgreement {
    ClassId id = noClass;
    std::int64_t inTruth = 0;
    std::int64_t inSegmentation = 0;
    std::int64_t inBoth = 0;

    std::optional<double> precision() const { return ratio(inBoth, inSegmentation); }
    std::optional<double> recall() const { return ratio(inBoth, inTruth); }
    std::optional<double> fMeasure() const { return ratio(2 * inBoth, inTruth + inSegmentation); }
    std::optional<double> intersectionOverUnion() const {
        return ratio(inBoth, inTruth + inSegmentation - inBoth);
    }

private:
    static std::optional<double> ratio(std::int64_t part, std::int64_t whole);
};

/// An entry for each class of either map. Pixels that the truth leaves unlabelled take no part.
std::vector<ClassAgreement> evaluate(const LabelMap& segmentation, const LabelMap& truth);

} // namespace npc
