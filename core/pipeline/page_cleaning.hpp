#pragma once

#include "core/clean/cleaned_page.hpp"
#include "core/pipeline/inputs.hpp"
#include "core/pipeline/pipeline.hpp"
#include "core/view/view_state.hpp"

#include <mutex>

namespace npc {

struct PageCleaning {
    /// Of the page's colour image if it has one, and otherwise of one band.
    CleanedPage cleaned;
    std::string colourProfile;
    bool isOfCapture = false; ///< And not of a band that was computed.
};

/// Keeps the latest cleaning for later pipelines, so that a retouch does not start it anew. Safe on any
/// thread.
class CleaningCache {
public:
    struct Key {
        Inputs inputs;
        std::shared_ptr<const ForestRule> forest;
        Cleaning wanted;

        bool operator==(const Key&) const = default;
    };

    CleanedPage get(const Key& key, const std::function<CleanedPage()>& make);

private:
    std::mutex mutex_;
    std::optional<std::pair<Key, CleanedPage>> latest_;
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
