#include "core/book/own_settings.hpp"

#include <algorithm>

namespace npc {
namespace {

std::vector<BandSource> withoutDerived(std::vector<BandSource> bands) {
    std::erase_if(bands, [](const BandSource& band) { return band.derivation != nullptr; });
    return bands;
}

} // namespace

Project OwnSettings::restoredIn(Project edited, const PageSource& page) const {
    PageSource restored = own_.page;
    const auto isSame = [](const BandSource& a, const BandSource& b) {
        return a.name == b.name && a.wavelengthNm == b.wavelengthNm && a.samePixelsAs(b);
    };
    if (const std::vector<BandSource> captured = withoutDerived(page.bands);
        !std::ranges::equal(captured, withoutDerived(joinedPage_.bands), isSame)) {
        // The user has aligned, corrected, added or removed bands, and that belongs to the page.
        restored.bands = captured;
        std::ranges::copy_if(
            own_.page.bands, std::back_inserter(restored.bands), [&](const BandSource& band) {
                return band.derivation &&
                       std::ranges::all_of(band.derivation->inputs, [&](const BandSource& input) {
                           return indexOfStored(input, captured).has_value();
                       });
            });
        restored.refreshDerivations();
    }
    edited.setPage(restored, std::vector(edited.files));

    // The book may have given the page's classes other ids.
    const ClassList& classes = edited.labelling.classes;
    const auto idNow = [&](ClassId id) {
        const LabelClass* named = classes.findByName(own_.project.labelling.classes.get(id).name);
        return named != nullptr ? named->id : classes.find(id) != nullptr ? id : noClass;
    };
    Method method = own_.project.method;
    method.region = edited.method.region;
    method.scale = ownOrShared(edited.method.scale, {});
    method.band = std::ranges::count(restored.bands, method.band, &BandSource::name) > 0 ? method.band : "";
    method.reveal = method.reveal && idNow(*method.reveal) != noClass ? std::optional(idNow(*method.reveal))
                                                                      : std::nullopt;
    if (method.pair) {
        const ClassPair pair{idNow(method.pair->first), idNow(method.pair->second)};
        const bool valid = pair.first != noClass && pair.second != noClass && pair.first != pair.second;
        method.pair = valid ? std::optional(pair) : std::nullopt;
    }
    for (const auto& [id, kind] : std::exchange(method.classKinds, {})) {
        if (idNow(id) != noClass) {
            method.classKinds[idNow(id)] = kind;
        }
    }
    edited.method = method;
    edited.view = own_.project.view;
    edited.camera = own_.project.camera;
    edited.details = edited.details == joinedDetails_ ? own_.project.details : edited.details;
    return edited;
}

} // namespace npc
