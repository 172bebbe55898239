#pragma once

#include "core/page/method.hpp"
#include "core/page/page.hpp"
#include "core/pipeline/rule.hpp"

namespace npc {

/// The identity of what a result was made from. A result that is kept beside its inputs cannot pass for
/// current once they have changed. Bands and label tiles are immutable, so comparing is cheap.
struct Inputs {
    std::vector<BandPtr> bands;
    LabelMap labels;
    Method method;
    RuleSourcePtr ruleSource{};

    // Each leaves out the choices that its result does not depend on.
    static Inputs ofScores(std::vector<BandPtr> bands, LabelMap labels, Method method) {
        method.band.clear();
        method.cleaning = {};
        method.scale.reset();
        method.allBands = method.specksByPen = false;
        method.largestSpeck = 0;
        method.penWidth.reset();
        method.classKinds.clear();
        return {std::move(bands), std::move(labels), std::move(method)};
    }
    static Inputs ofForest(std::vector<BandPtr> captured, LabelMap labels, Method method) {
        method.band.clear();
        method.cleaning = {};
        method.scale.reset();
        method.bins = {};
        method.unseen = {};
        method.smooth = method.rankByHeldOut = false;
        return {std::move(captured), std::move(labels), std::move(method)};
    }

    bool operator==(const Inputs&) const = default;
};

} // namespace npc
