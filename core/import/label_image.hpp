#pragma once

#include "core/import/label_census.hpp"
#include "core/labels/labelling.hpp"

namespace npc {

/// One value or colour of a label image, and the class that it is to become.
struct LabelValue {
    std::string text; ///< As the user knows it: "2", "#ff0000", "transparent".
    Colour swatch = 0;
    std::int64_t pixels = 0;
    ClassId code = noClass;   ///< Stands for it in LabelImage::codes.
    ClassId target = noClass; ///< noClass leaves it unlabelled.
};

/// A label image, read but not yet applied: the targets and classes are proposals.
struct LabelImage {
    Path file;
    LabelMap codes;
    std::vector<LabelValue> values;
    ClassList classes;
    std::vector<std::string> warnings;
    std::vector<std::string>
        hints{}; ///< That a value may be meant otherwise; each names the option that says so.

    /// Each value as its target.
    Labelling labelling() const;
};

/// How the values of a label image are meant, where that is not the usual way.
struct LabelMeaning {
    std::vector<std::string> unlabelled{}; ///< Values or colours, as in LabelValue::text.
    bool blackIsClass = false;
    bool followHints = false; ///< For a dialog, where the user sees the proposal.
};

/// Grey values and palette indices are class ids; each colour is a class.
LabelImage interpretAsLabels(const LabelCensus& census, const Job& job = {}, LabelMeaning meaning = {});

/// What is not black (or, inverted, what is) becomes the class `labelClass`.
LabelImage interpretAsMask(const LabelCensus& census, const LabelClass& labelClass, bool inverted,
                           const Job& job = {});

} // namespace npc
