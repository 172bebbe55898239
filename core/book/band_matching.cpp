#include "core/book/band_matching.hpp"

#include "core/support/error.hpp"
#include "core/support/translation.hpp"
#include "core/survey/counterparts.hpp"

#include <algorithm>

namespace npc {

bool isGreyPage(const PageSource& page) {
    return std::ranges::count_if(page.bands,
                                 [](const BandSource& band) {
                                     return !band.derivation && band.origin() == Origin::Own;
                                 }) == 1 &&
           !page.bands.front().wavelengthNm;
}

std::optional<int> lumaBandOf(const PageSource& page) {
    const auto isOwn = [](const BandSource& band) {
        return !band.derivation && band.origin() == Origin::Own;
    };
    const auto found = std::ranges::find(page.bands, channel::luma, &BandSource::channel);
    return std::ranges::count_if(page.bands, isOwn) == 4 && found != page.bands.end() && isOwn(*found)
               ? std::optional(static_cast<int>(found - page.bands.begin()))
               : std::nullopt;
}

std::optional<int> findCarried(const PageSource& labelled, int index, const PageSource& page) {
    if (!labelled.bands[index].derivation) {
        if (labelled.bands[index].origin() == Origin::Own && lumaBandOf(labelled) && isGreyPage(page)) {
            return 0;
        }
        if (index == 0 && isGreyPage(labelled) && lumaBandOf(page)) {
            return lumaBandOf(page);
        }
        return counterpartOf(labelled.bands, index, page.bands);
    }
    const auto found = std::ranges::find(page.bands, labelled.bands[index].name, &BandSource::name);
    return found == page.bands.end() ? std::nullopt
                                     : std::optional(static_cast<int>(found - page.bands.begin()));
}

int carriedBand(const PageSource& labelled, int index, const PageSource& page) {
    if (const auto found = findCarried(labelled, index, page)) {
        return *found;
    }
    const BandSource& wanted = labelled.bands[index];
    throw Error(wanted.derivation ? formatted("it lacks a band that {} is made from", wanted.name)
                                  : formatted("it has no band of the wavelength or name of {}", wanted.name));
}

std::string carriedName(const PageSource& labelled, const std::string& name, const PageSource& page) {
    const auto named = std::ranges::find(labelled.bands, name, &BandSource::name);
    const auto found = named == labelled.bands.end()
                           ? std::nullopt
                           : findCarried(labelled, static_cast<int>(named - labelled.bands.begin()), page);
    return found ? page.bands[*found].name : "";
}

ViewState carriedView(ViewState view, const PageSource& labelled, const PageSource& page) {
    std::map<std::string, std::string> names;
    for (int index = 0; index < std::ssize(labelled.bands); ++index) {
        if (const auto found = findCarried(labelled, index, page)) {
            names[labelled.bands[index].name] = page.bands[*found].name;
        }
    }
    view.rename(names);
    return view;
}

PageSource preparedAs(const PageSource& labelled, PageSource page, std::vector<std::string>& warnings) {
    std::vector<std::optional<int>> counterparts;
    std::erase_if(page.bands, [](const BandSource& band) { return band.derivation != nullptr; });
    const std::vector<BandSource> captured = page.bands;
    for (int index = 0; index < std::ssize(labelled.bands); ++index) {
        const BandSource& like = labelled.bands[index];
        const std::optional<int> found = counterparts.emplace_back(
            like.derivation ? std::nullopt : counterpartOf(labelled.bands, index, captured));
        if (found && like.correction && (like.correction->flat || like.correction->dark) &&
            !page.bands[*found].correction) {
            const auto fits = [&](const std::optional<BandSource>& frame) {
                return !frame || fitsAsFrame(*frame->plane, page.size());
            };
            if (fits(like.correction->flat) && fits(like.correction->dark)) {
                page.bands[*found].correction = std::make_shared<const Correction>(
                    Correction{like.correction->flat, like.correction->dark, {}});
            } else {
                warnings.push_back(
                    formatted("{} is not corrected: the flat field and dark frame have another size",
                              page.bands[*found].name));
            }
        }
        if (!like.derivation) {
            continue;
        }
        Derivation derivation{like.derivation->recipe, {}};
        for (const int input : inputsOf(like, labelled.bands)) {
            if (counterparts[input]) {
                derivation.inputs.push_back(page.bands[*counterparts[input]]);
            }
        }
        if (derivation.inputs.size() == like.derivation->inputs.size()) {

            page.bands.push_back(BandSource::derived(like.name, std::move(derivation)));
        }
    }
    return page;
}

} // namespace npc
