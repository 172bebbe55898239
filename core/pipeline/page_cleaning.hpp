#pragma once

#include "core/clean/cleaned_page.hpp"
#include "core/pipeline/pipeline.hpp"
#include "core/view/view_state.hpp"

namespace npc {

struct PageCleaning {
    /// Of the page's colour image if it has one, and otherwise of one band.
    CleanedPage cleaned;
    std::string colourProfile;
    bool isOfCapture = false; ///< And not of a band that was computed.
};

/// The class that `view` says to remove, or else the one called bleed-through; noClass if there is neither.
ClassId chosenForRemoval(const ViewState& view, const ClassList& classes, const std::vector<ClassId>& learnt);

/// With the band at `index` on view. Without `removed` it takes the class called bleed-through, or else
/// guesses and warns. Without `parchment` it takes the class that covers most.
PageCleaning cleaningOf(Pipeline& pipeline, int index, ClassId removed, ClassId parchment = noClass);

/// The findings on the segmentation, and on cleaning `removed` away unless that is noClass. Those that the
/// user has dismissed are among them.
Inspection inspectionWithCleaning(Pipeline& pipeline, ClassId removed);

} // namespace npc
