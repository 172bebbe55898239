#include "core/bands/band_titles.hpp"

#include "core/support/translation.hpp"

namespace npc {
namespace {

std::string briefly(const BandSource& band) {
    return band.wavelengthNm && !band.fromColour ? formatted("{:g} nm", *band.wavelengthNm) : band.name;
}

} // namespace

std::string aimText(const Aim& aim, const ClassList& classes) {
    return aim.pair
               ? formatted("{} and {}", classes.get(aim.pair->first).name, classes.get(aim.pair->second).name)
           : aim.revealed ? classes.get(*aim.revealed).name
                          : translated("all classes");
}

std::string titleOf(const BandSource& band, const ClassList& classes) {
    // A name that the user gave is kept.
    if (!band.derivation || !band.name.starts_with(band.derivation->recipe.kindName())) {
        return band.name;
    }
    const auto& [recipe, inputs] = *band.derivation;
    const int number = recipe.component + 1;
    const std::string aim = aimText(recipe.aim, classes);
    switch (recipe.kind) {
    case DerivedKind::Flatten:
        return formatted("{}, evenly lit", briefly(inputs[0]));
    case DerivedKind::Ratio:
        return formatted("{} divided by {}", briefly(inputs[0]), briefly(inputs[1]));
    case DerivedKind::Difference:
        return formatted("{} less {}", briefly(inputs[0]), briefly(inputs.back()));
    case DerivedKind::Pca:
        return formatted("Main pattern {}", number);
    case DerivedKind::Mnf:
        return formatted("Low-noise pattern {}", number);
    case DerivedKind::Ica:
        return formatted("Separate layer {}", number);
    case DerivedKind::Cva:
        return number == 1 ? formatted("Mix for {}", aim) : formatted("Mix {} for {}", number, aim);
    case DerivedKind::Angle:
        return formatted("Angle to {}",
                         recipe.aim.revealed ? aim : band.name.substr(band.name.find(':') + 1));
    default:
        return formatted("Tuned mix for {}", aim);
    }
}

} // namespace npc
