#include "core/bands/derive.hpp"

#include "core/analysis/strokes.hpp"
#include "core/bands/components.hpp"
#include "core/bands/label_fits.hpp"
#include "core/bands/page_bands.hpp"
#include "core/support/error.hpp"
#include "core/support/limits.hpp"
#include "core/support/translation.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace npc {
namespace {

BandSource derivedSource(const Recipe& recipe, const std::vector<int>& inputs, const PageSource& page) {
    Derivation derivation{recipe, {}};
    std::ranges::transform(inputs, std::back_inserter(derivation.inputs),
                           [&](int index) { return page.bands[index]; });
    std::string name = recipe.kindName();
    if (recipe.kind == DerivedKind::Flatten) {
        name += ":" + derivation.inputs[0].name;
    } else if (recipe.kind == DerivedKind::Ratio || recipe.kind == DerivedKind::Difference) {
        name += fmt::format(":{}{}{}", derivation.inputs[0].name,
                            recipe.kind == DerivedKind::Ratio ? '/' : '-', derivation.inputs[1].name);
    } else if (recipe.kind != DerivedKind::Best) {
        name += fmt::format(":{}", recipe.component + 1);
    }
    return BandSource::derived(name, std::move(derivation));
}

std::vector<BandSource> sourcesOfKind(DerivedKind kind, const Page& page, const Method& method,
                                      const Job& job) {
    const std::vector<int> mixable = page.mixable();
    const std::vector<BandPtr> inputs = page.bandsAt(mixable);
    const cv::Size size = page.source.size();
    std::vector<BandSource> sources;
    if (kind == DerivedKind::Flatten) {
        constexpr std::size_t mostFlattened = 32;
        const double radius = std::max(16, std::max(size.width, size.height) / 30);
        for (std::size_t i = 0; i < mixable.size();
             i += (mixable.size() + mostFlattened - 1) / mostFlattened) {
            sources.push_back(derivedSource({kind, 0, {}, offsetForDividing(inputs[i]->summary()), radius},
                                            {mixable[i]}, page.source));
        }
    } else if (!Recipe{kind}.fittedToLabels()) {
        for (const Recipe& recipe : fitComponents(kind, inputs, method.regionOf(size), job)) {
            sources.push_back(derivedSource(recipe, mixable, page.source));
        }
    } else {
        const LabelMap counted = page.labelling.labels.within(method.regionOf(size));
        const Spectra spectra =
            Spectra::gather(inputs, counted, findStrokes(counted, method.aim()).sampling, job);
        for (const DerivedKind one :
             kind == DerivedKind::Ratio ? std::vector{kind, DerivedKind::Difference} : std::vector{kind}) {
            for (Fit fit : fitToLabels(one, spectra, summariesOf(inputs), job)) {
                std::ranges::for_each(fit.columns, [&](int& column) { column = mixable[column]; });
                fit.recipe.aim = method.aim();
                sources.push_back(derivedSource(fit.recipe, fit.columns, page.source));
            }
        }
    }
    return sources;
}

} // namespace

Page withDerivedBands(Page page, std::span<const DerivedKind> kinds, const Method& method, const Job& job,
                      Earlier earlier) {
    std::vector<std::vector<BandSource>> made(kinds.size());
    parallelFor(static_cast<int>(kinds.size()), job.part(0, 0.3),
                [&](int i) { made[i] = sourcesOfKind(kinds[i], page, method, job.silent()); });
    std::vector<BandSource>& sources = page.source.bands;
    for (std::size_t i = 0; i < made.size(); ++i) {
        if (made[i].empty()) {
            page.source.warnings.push_back(
                formatted("no {} band can be made: it needs two bands that vary under the labels",
                          Recipe{kinds[i]}.kindName()));
        }
        for (BandSource source : made[i]) {
            const auto givesWay = [&](const BandSource& old) {
                if (!old.derivation || earlier == Earlier::Replaced) {
                    return old.derivation && old.name == source.name;
                }
                // A band for a second aim has a number after its name.
                return old.derivation->recipe.aim == source.derivation->recipe.aim &&
                       (old.name == source.name || old.name.starts_with(source.name + " ("));
            };
            const std::size_t place = std::ranges::find_if(sources, givesWay) - sources.begin();
            source.name = place < sources.size() ? sources[place].name : source.name;
            sources.resize(std::max(sources.size(), place + 1));
            page.bands.resize(sources.size());
            sources[place] = source;
            page.bands[place] = nullptr;
        }
    }
    if (sources.size() > limits::bands) {
        throw Error(formatted("with the derived ones there would be {} bands; the limit is {} bands",
                              sources.size(), withThousands(limits::bands)));
    }
    makeNamesUnique(sources);
    page.bands = loadPageBands(sources, page.bands, job.part(0.3, 1));
    return page;
}

} // namespace npc
