#include "core/survey/page_groups.hpp"

#include "core/support/text.hpp"
#include "core/survey/band_names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>

namespace npc {
namespace {

struct Name {
    std::vector<std::string> words;
    std::optional<double> wavelength;
    std::size_t bandWord = 0; ///< The word that says which band this is. A page's name ends before it.

    std::string joined(std::size_t first, std::size_t end) const {
        end = std::min(end, words.size());
        return fmt::format("{}", fmt::join(std::span(words).first(end).subspan(std::min(first, end)), "_"));
    }
};

Name parse(const std::string& text, std::optional<double> wavelength) {
    Name name{wordsOf(text.starts_with("Copy of ") ? text.substr(8) : text), wavelength};
    name.bandWord = name.words.empty() ? 0 : name.words.size() - 1;
    for (std::size_t i = 0; wavelength && i < name.words.size(); ++i) {
        if (name.words[i].find(std::to_string(static_cast<int>(*wavelength))) != std::string::npos) {
            name.bandWord = i;
        }
    }
    return name;
}

/// "12r", "f12v", "recto".
bool isFolio(const std::string& word) {
    const std::string lower = asciiLower(word);
    const bool sided = lower.size() > 1 && (lower.ends_with('r') || lower.ends_with('v')) &&
                       isDigit(lower[lower.size() - 2]);
    return sided || lower == "recto" || lower == "verso";
}

bool couldCountPages(const std::string& word) {
    const std::string lower = asciiLower(word);
    return std::ranges::any_of(lower, isDigit) || isFolio(word) || lower == "r" || lower == "v";
}

/// Whether the names part into pages at the word `at`: by folio, or into sets that repeat a band.
bool partsAt(const std::vector<Name>& names, std::size_t at) {
    std::set<std::string> folios;
    std::map<std::string, std::vector<std::string>> bandsOfPage;
    for (const Name& name : names) {
        if (at < name.words.size() && isFolio(name.words[at])) {
            folios.insert(asciiLower(name.words[at]));
        }
        if (at < name.bandWord && (couldCountPages(name.words[at]) || name.wavelength)) {
            bandsOfPage[name.joined(0, at + 1)].push_back(
                name.wavelength ? std::to_string(*name.wavelength) : name.joined(at + 1, name.words.size()));
        }
    }
    std::map<std::string, int> pagesWithBand;
    for (const auto& [page, bands] : bandsOfPage) {
        for (const std::string& band : std::set(bands.begin(), bands.end())) {
            pagesWithBand[band] += bands.size() > 1 ? 1 : 0;
        }
    }
    return folios.size() > 1 ||
           std::ranges::any_of(pagesWithBand, [](const auto& entry) { return entry.second > 1; });
}

/// "page_1", "page_2": pictures of different leaves, not bands of one.
bool countsPagesAtEnd(const std::vector<Name>& names) {
    return names.size() > 1 && std::ranges::all_of(names, [](const Name& name) {
               const std::size_t count = name.words.size();
               std::string ending = asciiLower(
                   name.joined(count > 1 && parseInteger(name.words.back()) ? count - 2 : count - 1, count));
               ending.erase(ending.find_last_not_of("0123456789_") + 1);
               return !name.wavelength && (ending == "page" || ending == "folio" || ending == "fol");
           });
}

} // namespace

std::vector<std::string> pagesInNames(std::span<const std::string> names) {
    const auto wavelengths = wavelengthsInNames(names);
    std::vector<Name> parsed;
    std::size_t longest = 0;
    for (std::size_t i = 0; i < names.size(); ++i) {
        parsed.push_back(parse(names[i], wavelengths[i]));
        longest = std::max(longest, parsed.back().words.size());
    }
    if (countsPagesAtEnd(parsed)) {
        return {names.begin(), names.end()};
    }
    // A later word may part the pages further, as a fragment's number does after its plate's.
    std::vector<std::string> pages(names.size());
    for (std::size_t at = 0; at < longest; ++at) {
        std::map<std::string, std::vector<Name>> groups;
        for (std::size_t i = 0; i < parsed.size(); ++i) {
            groups[pages[i]].push_back(parsed[i]);
        }
        std::erase_if(groups, [at](const auto& group) { return !partsAt(group.second, at); });
        for (std::size_t i = 0; i < parsed.size(); ++i) {
            pages[i] = groups.contains(pages[i]) ? parsed[i].joined(0, at + 1) : pages[i];
        }
    }
    return pages;
}

} // namespace npc
