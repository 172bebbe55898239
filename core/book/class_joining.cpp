#include "core/book/class_joining.hpp"

#include "core/analysis/warnings.hpp"
#include "core/import/label_merging.hpp"
#include "core/support/translation.hpp"

#include <algorithm>

namespace npc {

ClassList classesInUse(const Labelling& labelling) {
    ClassList used;
    for (const LabelClass& one : labelling.classes) {
        if (labelling.labels.pixels(one.id) + labelling.retouches.pixels(one.id) > 0) {
            used.set(one);
        }
    }
    return used;
}

ClassMapping joinClasses(const ClassList& theirs, ClassList& ours, const FormerNames& formerNames,
                         Unnamed unnamed) {
    ClassMapping mapping = identityMapping();
    for (const LabelClass& one : theirs) {
        const auto hadItsName = [&](const LabelClass& our) {
            const auto former = formerNames.find(our.id);
            return former != formerNames.end() && std::ranges::count(former->second, one.name) > 0;
        };
        const std::string noName = defaultClass(one.id).name;
        if (const LabelClass* same = ours.find(one.id);
            same != nullptr &&
            (same->name == one.name || hadItsName(*same) ||
             (unnamed == Unnamed::MatchById && (one.name == noName || same->name == noName)))) {
            continue;
        }
        if (const LabelClass* named = ours.findByName(one.name)) {
            mapping[one.id] = named->id;
        } else if (const auto renamed = std::ranges::find_if(ours, hadItsName); renamed != ours.end()) {
            mapping[one.id] = renamed->id;
        } else {
            ClassId id = one.id;
            while (ours.find(id) != nullptr || (id != one.id && theirs.find(id) != nullptr)) {
                id = static_cast<ClassId>(id % (classIdCount - 1) + 1);
            }
            mapping[one.id] = id;
            ours.set({id, one.name, id == one.id ? one.colour : defaultClass(id).colour});
        }
    }
    return mapping;
}

Labelling joinedLabelling(Labelling labelling, ClassList ours, const FormerNames& formerNames) {
    labelling = numberedByColour(std::move(labelling), ours);
    if (const ClassMapping mapping =
            joinClasses(classesInUse(labelling), ours, formerNames, Unnamed::MatchById);
        mapping != identityMapping()) {
        labelling.remap(mapping);
    }
    labelling.classes = ours;
    return labelling;
}

void keepOwnClasses(Labelling& own, const ClassList& labelled, Method& method,
                    std::vector<std::string>& warnings) {
    own = numberedByColour(std::move(own), labelled);
    for (const LabelClass& one : ClassList(own.classes)) {
        if (one == defaultClass(one.id)) {
            own.classes.set(labelled.get(one.id));
        }
    }
    const auto disagrees = [&](const LabelClass& one) {
        const LabelClass* like = labelled.find(one.id);
        return own.labels.pixels(one.id) > 0 &&
               (like == nullptr || asciiLower(like->name) != asciiLower(one.name));
    };
    if (std::ranges::any_of(own.classes, disagrees)) {
        warnings.emplace_back(translated("its classes differ from the labelled page's, so the same id or "
                                         "colour may mean another class here"));
    }
    if (method.pair &&
        std::min(own.labels.pixels(method.pair->first), own.labels.pixels(method.pair->second)) == 0) {
        method.pair.reset();
        warnings.emplace_back(
            translated("a class of the chosen pair is not painted here, so all classes are scored"));
    }
    if (method.reveal && own.labels.pixels(*method.reveal) == 0) {
        method.reveal.reset();
        warnings.emplace_back(
            translated("the class to reveal is not painted here, so all classes are scored"));
    }
    requireScorable(own, method, translated("its labels"));
}

} // namespace npc
