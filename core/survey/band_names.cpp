#include "core/survey/band_names.hpp"

#include "core/support/text.hpp"
#include "core/support/translation.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace npc {
namespace {

bool isLetter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || static_cast<unsigned char>(c) >= 0x80;
}

/// A word as letters, a number, and the rest: "MB365UV" is "mb", "365", "uv".
struct WordParts {
    std::string prefix;
    std::string number;
    std::string rest;

    explicit WordParts(const std::string& word) {
        const std::string lower = asciiLower(word);
        const auto first = std::ranges::find_if(lower, isDigit);
        const auto end = std::find_if(first, lower.end(), isLetter);
        prefix.assign(lower.begin(), first);
        number.assign(first, end);
        rest.assign(end, lower.end());
    }

    std::optional<double> within(double least, double most) const {
        const auto value = parseNumber(number);
        const bool sized = std::min(number.find('.'), number.size()) <= 4;
        return sized && value >= least && value <= most ? value : std::nullopt;
    }
};

/// "850nm", "f1r850nm" or "850 nm".
std::optional<double> withUnit(const std::vector<std::string>& words) {
    for (std::size_t i = words.size(); i-- > 0;) {
        std::string word = asciiLower(words[i]);
        if (i + 1 < words.size() && asciiLower(words[i + 1]) == "nm") {
            word += "nm";
        }
        const std::size_t unit = word.rfind("nm");
        if (unit != std::string::npos && unit > 0) {
            const std::size_t start = word.find_last_not_of("0123456789.", unit - 1) + 1;
            if (const auto value = WordParts(word.substr(start, unit - start)).within(190, 3000)) {
                return value;
            }
        }
    }
    return std::nullopt;
}

/// The code of a light, then its wavelength: "MB365UV", "LED870", "LR924", "W420B47".
std::optional<double> afterLightCode(const std::vector<std::string>& words) {
    static const std::set<std::string> codes{"mb", "tx", "re", "rw",  "rs",  "rn", "led", "lr", "ll",
                                             "wl", "uv", "ir", "nir", "vis", "rl", "rr",  "rt", "rb"};
    for (std::size_t i = words.size(); i-- > 0;) {
        const WordParts parts(words[i]);
        // Phase One: the wavelength and a filter's letter, then the exposure's number, then raw or flattened.
        const bool phaseOne = parts.prefix.empty() && parts.rest.size() == 1 && words[i].back() < 'a' &&
                              i > 0 && i + 3 == words.size() && parseInteger(words[i + 1]) &&
                              (words[i + 2] == "R" || words[i + 2] == "F");
        const bool behindFilter = parts.prefix == "w" && parts.rest.size() > 1;
        if (const auto value = parts.within(300, 1700);
            value && (codes.contains(parts.prefix) || behindFilter || phaseOne)) {
            return value;
        }
    }
    return std::nullopt;
}

/// A number that ends the name, unless the word before it says that it counts something else.
std::optional<double> bareNumber(const std::vector<std::string>& words) {
    static const std::set<std::string> counters{"img", "image", "dsc", "dscf",  "dscn",  "scan", "page",
                                                "p",   "pg",    "f",   "fol",   "folio", "ms",   "cod",
                                                "no",  "nr",    "seq", "frame", "plate", "frag", "fragment"};
    if (words.empty() || (words.size() > 1 && counters.contains(asciiLower(words[words.size() - 2])))) {
        return std::nullopt;
    }
    const WordParts parts(words.back());
    return parts.prefix.empty() && parts.rest.empty()
               ? parts.within(340, parts.number.find('.') == std::string::npos ? 1100 : 2600)
               : std::nullopt;
}

std::optional<double> markedWavelength(const std::vector<std::string>& words) {
    const auto value = withUnit(words);
    return value ? value : afterLightCode(words);
}

constexpr const char* compositeReason = toTranslate("looks like a processed composite");

/// A composite's name may list the bands that it was made from.

bool isComposite(std::string_view name) {
    return std::ranges::any_of(markersInName(name), [](const NameMarker& marker) {
        return std::string_view(marker.reason) == compositeReason;
    });
}

} // namespace

std::vector<std::string> wordsOf(std::string_view name) {
    std::vector<std::string> words{""};
    for (std::size_t i = 0; i < name.size(); ++i) {
        const char c = name[i];
        const std::size_t digitsEnd = std::min(name.find_first_not_of("0123456789", i + 1), name.size());
        const bool hasUnit = asciiLower(trimmed(name.substr(digitsEnd)).substr(0, 2)) == "nm";
        const bool afterWavelength = words.back().size() < 5 && parseInteger(words.back()) >= 190;
        const bool decimal = (c == '.' || c == ',') && i > 0 && isDigit(name[i - 1]) && digitsEnd > i + 1 &&
                             ((hasUnit && digitsEnd <= i + 3) ||
                              (afterWavelength && (hasUnit || (c == '.' && digitsEnd == name.size()))));
        if (isLetter(c) || isDigit(c) || decimal) {
            words.back() += decimal ? '.' : c;
        } else if (!words.back().empty()) {
            words.emplace_back();
        }
    }
    std::erase(words, "");
    return words;
}

std::optional<double> wavelengthInName(std::string_view name) {
    if (isComposite(name)) {
        return std::nullopt;
    }
    const std::vector<std::string> words = wordsOf(name);
    const auto marked = markedWavelength(words);
    return marked ? marked : bareNumber(words);
}

std::vector<std::optional<double>> wavelengthsInNames(std::span<const std::string> names) {
    // No camera steps by one nanometre and leaves out the unit, so neighbours in a row are a sequence.
    std::map<std::vector<std::string>, std::set<double>> endings;
    for (const std::string& name : names) {
        std::vector<std::string> words = wordsOf(name);
        if (const auto number = words.empty() ? std::nullopt : parseNumber(words.back())) {
            words.pop_back();
            endings[words].insert(*number);
        }
    }
    std::vector<std::optional<double>> wavelengths;
    for (const std::string& name : names) {
        wavelengths.push_back(wavelengthInName(name));
        std::vector<std::string> words = wordsOf(name);
        if (wavelengths.back() && !markedWavelength(words)) {
            words.pop_back();
            const std::set<double>& numbers = endings[words];
            if (std::ranges::adjacent_find(numbers, [](double a, double b) {
                    return (b - 1 == a && a == std::floor(a)) || b - a < 0.15;
                }) != numbers.end()) {
                wavelengths.back().reset();
            }
        }
    }
    return wavelengths;
}

std::vector<NameMarker> markersInName(std::string_view name) {
    static const std::vector<std::pair<const char*, std::set<std::string>>> kinds{
        {toTranslate("looks like ground truth"), {"gt", "truth", "groundtruth"}},
        {toTranslate("looks like labels"),
         {"label", "labels", "mask", "masks", "strokes", "annotation", "annotations", "segmentation"}},
        {compositeReason,
         {"sharpie", "pseudo", "pseudocolor", "pseudocolour", "psc", "composite", "truecolor", "truecolour",
          "falsecolor", "falsecolour"}},
        {toTranslate("looks like a calibration frame"),
         {"noise", "dark", "darkframe", "darkref", "whiteref", "whitedarkref", "darkreference",
          "whitereference", "flat", "flatfield"}},
        {toTranslate("looks like a preview"), {"preview", "thumb", "thumbnail"}}};
    const std::vector<std::string> words = wordsOf(name);
    std::vector<NameMarker> markers;
    for (std::size_t i = 0; i < words.size(); ++i) {
        const std::string& word = words[i];
        std::string alone = asciiLower(word);
        alone.erase(alone.find_last_not_of("0123456789") + 1);
        // "z35GT" and "H04_estGT", but not a word in capitals that happens to end so.
        if (word.size() > 2 && word.ends_with("GT") &&
            (word[word.size() - 3] < 'A' || word[word.size() - 3] > 'Z')) {
            alone = "gt";
        }
        const std::string joined = i + 1 < words.size() ? alone + asciiLower(words[i + 1]) : alone;
        for (const auto& [reason, signs] : kinds) {
            if (signs.contains(alone) || signs.contains(joined)) {
                markers.push_back({alone, reason});
            }
        }
    }
    return markers;
}

bool namesLight(std::string_view name) {
    static const std::set<std::string> lights{
        "vis", "visible", "uv",  "uvl", "uvf",      "uvr",         "uvivf", "ir",     "irr",         "irt",
        "irl", "irf",     "nir", "vil", "infrared", "ultraviolet", "rak",   "raking", "transmitted", "idas"};
    static const std::set<std::string> filters{"rg", "kv", "bg", "ug", "dug", "gg", "og"};
    return std::ranges::any_of(wordsOf(name), [](const std::string& word) {
        const WordParts parts(word);
        return lights.contains(parts.prefix) || (filters.contains(parts.prefix) && !parts.number.empty());
    });
}

} // namespace npc
