#pragma once

#include "core/labels/label_map.hpp"
#include "core/learn/value_rule.hpp"
#include "core/learn/writing.hpp"
#include "core/page/method.hpp"

namespace npc {

/// Which classes are writing and which are areas.
struct StrokeAnalysis {
    std::vector<ClassId> classes;
    ValueRule values;
    std::vector<Writing> writing; ///< The other classes are areas.

    int indexOf(ClassId id) const;
    /// The width of the finest writing; empty where all classes are areas.
    std::optional<double> penWidth() const;
    /// Whether it looks like a paler kind of other writing.
    bool isPale(const Writing& one) const;
};

ClassKinds kindsOf(const std::vector<ClassId>& classes, const std::vector<Writing>& writing);

/// The level of the pyramid at which the pen is a few pixels wide.
int workingLevel(std::optional<double> penWidth, cv::Size region);

/// Tells writing from areas by the image around the strokes, never by a class's id or name. `labels` lie
/// in the stack's region. The method's class kinds overrule the image. Its pen width replaces the one that is
/// found, and other writing follows in proportion.
StrokeAnalysis analyseStrokes(const BandStack& stack, const LabelMap& labels, const Method& method = {},
                              const Job& job = {});

} // namespace npc
