#include "core/survey/counterparts.hpp"

#include "core/survey/band_names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace npc {
namespace {

/// The captured bands' names without the words that all of them begin with: "f1r_UV" is "UV".
std::vector<std::string> ownNames(std::span<const BandSource> bands) {
    std::vector<std::vector<std::string>> words;
    for (const BandSource& band : bands) {
        if (!band.derivation && band.origin() == Origin::Own) {
            words.push_back(wordsOf(band.name));
        }
    }
    std::size_t shared = 0;
    while (std::ranges::all_of(words,
                               [&](const auto& name) {
                                   return name.size() > shared + 1 && name[shared] == words[0][shared];
                               }) &&
           !words.empty()) {
        ++shared;
    }
    std::vector<std::string> names;
    std::ranges::transform(words, std::back_inserter(names), [&](const auto& name) {
        return asciiLower(fmt::format("{}", fmt::join(std::span(name).subspan(shared), " ")));
    });
    return names;
}

} // namespace

std::optional<int> counterpartOf(std::span<const BandSource> bands, int index,
                                 std::span<const BandSource> others) {
    if (const auto wavelength = bands[index].wavelengthNm) {
        // One wavelength may occur several times: the second here stands for the second there.
        auto earlier = std::ranges::count(bands.first(index), wavelength, &BandSource::wavelengthNm);
        for (int other = 0; other < std::ssize(others); ++other) {
            if (others[other].wavelengthNm == wavelength && earlier-- == 0) {
                return other;
            }
        }
    }
    if (bands[index].origin() != Origin::Own) {
        const auto namesake = std::ranges::find(others, bands[index].name, &BandSource::name);
        return namesake == others.end() ? std::nullopt
                                        : std::optional(static_cast<int>(namesake - others.begin()));
    }
    const std::vector<std::string> ours = ownNames(bands);
    const std::vector<std::string> theirs = ownNames(others);
    if (const auto found = std::ranges::find(theirs, ours[index]); found != theirs.end()) {
        return static_cast<int>(found - theirs.begin());
    }
    const bool nothingTells = std::ranges::find_first_of(ours, theirs) == ours.end() &&
                              ours.size() == theirs.size() &&
                              !(bands[index].wavelengthNm && others[index].wavelengthNm);
    return nothingTells ? std::optional(index) : std::nullopt;
}

} // namespace npc
