#include "core/import/label_merging.hpp"

#include "core/support/limits.hpp"

#include <algorithm>
#include <set>

namespace npc {

ClassList fitToPage(std::vector<LabelImage>& images, const Labelling& page) {
    ClassList offered = page.classes;
    std::set<ClassId> claimed;
    const auto namesake = [&](const LabelClass& wanted) {
        const LabelClass* found = isKnownByColour(wanted) ? page.classes.findByColour(wanted.colour)
                                                          : page.classes.findByName(wanted.name);
        return found == nullptr ? noClass : found->id;
    };
    for (const LabelImage& image : images) {
        std::ranges::transform(image.classes, std::inserter(claimed, claimed.end()), namesake);
    }
    for (LabelImage& image : images) {
        ClassMapping mapping{};
        for (LabelClass one : image.classes) {
            const ClassId proposed = one.id;
            const bool bareId = one == defaultClass(one.id);
            if (namesake(one) != noClass) {
                one.id = namesake(one);
            } else if (claimed.contains(one.id) || (!bareId && page.labels.pixels(one.id) > 0)) {
                one.id = offered.freeId();
            }
            const bool known = offered.find(one.id) != nullptr;
            if (!known && offered.size() == limits::classes) {
                continue;
            }
            if (!known || (!bareId && page.labels.pixels(one.id) == 0)) {
                one.name =
                    known && one.name == defaultClass(proposed).name ? offered.get(one.id).name : one.name;
                offered.set(one);
            }
            claimed.insert(mapping[proposed] = one.id);
        }
        for (LabelValue& value : image.values) {
            value.target = mapping[value.target];
        }
    }
    return offered;
}

ImportedLabels mergeIntoPage(std::vector<LabelImage> images, const ClassList& offered, Labelling page) {
    for (LabelImage& image : images) {
        image.classes = {};
        image.warnings.clear();
        image.hints.clear();
    }
    const ImportedLabels combined = combineLabelImages(images);
    for (const ClassId id : combined.labelling.labels.classes()) {
        page.classes.set(offered.get(id));
    }
    page.labels.overlay(combined.labelling.labels);
    return {std::move(page), combined.warnings};
}

Labelling numberedByColour(Labelling labelling, const ClassList& known) {
    const auto isShared = [&](const LabelClass& one) { return known.findByColour(one.colour) != nullptr; };
    if (!std::ranges::all_of(labelling.classes, isKnownByColour) ||
        std::ranges::none_of(labelling.classes, isShared)) {
        return labelling;
    }
    ClassList all = known;
    ClassMapping mapping = identityMapping();
    for (const LabelClass& one : std::exchange(labelling.classes, {})) {
        if (!isShared(one)) {
            all.set({all.freeId(), defaultClass(all.freeId()).name, one.colour});
        }
        labelling.classes.set(*all.findByColour(one.colour));
        mapping[one.id] = all.findByColour(one.colour)->id;
    }
    labelling.remap(mapping);
    return labelling;
}

} // namespace npc
