#include "core/pagelist/page_names.hpp"

#include "core/support/translation.hpp"
#include "core/survey/band_names.hpp"

#include <fmt/ranges.h>
#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <map>
#include <memory>
#include <numeric>
#include <set>

namespace npc {
namespace {

/// From the outside of the book inwards.
std::optional<int> bindingDepthOf(const std::string& lowerWord) {
    static const std::map<std::string, int> depths{
        {"spine", -1},  {"edge", -1},      {"cover", 0},     {"frontcover", 0}, {"backcover", 0},
        {"board", 0},   {"binding", 0},    {"pastedown", 1}, {"endpaper", 2},   {"endleaf", 2},
        {"flyleaf", 2}, {"flyleaves", 2},  {"einband", 0},   {"spiegel", 1},    {"vorsatz", 2},
        {"plat", 0},    {"contreplat", 1}, {"garde", 2}};
    const auto found = depths.find(lowerWord);
    return found == depths.end() ? std::nullopt : std::optional(found->second);
}

/// Of numerals up to 39, which is enough for flyleaves.
std::optional<int> romanValueOf(const std::string& numeral) {
    static constexpr std::array units{"", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"};
    const std::string lower = asciiLower(numeral);
    const std::size_t tens = std::min(lower.find_first_not_of('x'), lower.size());
    const auto* const unit = std::ranges::find(units, lower.substr(tens));
    return lower.empty() || tens > 3 || unit == units.end()
               ? std::nullopt
               : std::optional(static_cast<int>(10 * tens) + static_cast<int>(unit - units.begin()));
}

/// The part of the book, and the place in that part. `words` are those that differ from page to page.
std::pair<int, int> placeInBook(std::span<const std::string> words) {
    constexpr std::pair body{2, 0};
    if (words.empty() || isDigit(words.front().front()) || isNumberedFolio(words.front())) {
        return body;
    }
    std::optional<int> depth;
    std::optional<int> flyleaf;
    bool atBack = false;
    for (const std::string& word : words) {
        const std::string lower = asciiLower(word);
        depth = std::max(depth, bindingDepthOf(lower));
        atBack = atBack || lower.starts_with("back") || lower == "rear" || lower == "lower";
        flyleaf = isRomanFolio(word) ? romanValueOf(word.substr(0, word.size() - 1)) : flyleaf;
    }
    if (flyleaf && !atBack) {
        return {1, *flyleaf};
    }
    return !depth ? body : atBack || *depth < 0 ? std::pair(3, -*depth) : std::pair(0, *depth);
}

} // namespace

std::string normalizedName(const std::string& name) {
    if (std::ranges::all_of(name, [](unsigned char byte) { return byte < 0x80; })) {
        return name;
    }
    const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> composed(
        utf8proc_NFC(reinterpret_cast<const utf8proc_uint8_t*>(name.c_str())), &std::free);
    if (composed) {
        return reinterpret_cast<const char*>(composed.get());
    }
    std::string text;
    for (const unsigned char latin1 : name) {
        std::array<utf8proc_uint8_t, 4> bytes{};
        text.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(latin1, bytes.data()));
    }
    return text;
}

std::string nameOfFile(const Path& file) {
    return normalizedName(toUtf8(file.stem()));
}

std::string joinWords(std::span<const std::string> words) {
    return fmt::format("{}", fmt::join(words, "_"));
}

bool isNumberedFolio(const std::string& word) {
    const std::string lower = asciiLower(word);
    const std::size_t lastDigit = lower.find_last_of("0123456789");
    if (lastDigit == std::string::npos) {
        return false;
    }
    static const std::set<std::string> sides{"r",    "v",    "recto", "verso", "rbis", "vbis",
                                             "bisr", "bisv", "ar",    "av",    "br",   "bv"};
    return sides.contains(lower.substr(lastDigit + 1));
}

bool isRomanFolio(const std::string& word) {
    return (word.ends_with('r') || word.ends_with('v')) && romanValueOf(word.substr(0, word.size() - 1));
}

bool isLeafWord(const std::string& word) {
    static const std::set<std::string> known{"bis",    "ter",     "quater", "left",   "right",  "l",
                                             "1l",     "2l",      "r",      "v",      "recto",  "verso",
                                             "front",  "back",    "top",    "bottom", "upper",  "lower",
                                             "inside", "outside", "detail", "stub",   "insert", "foldout"};
    const std::string lower = asciiLower(word);
    return known.contains(lower) || isNumberedFolio(word) || bindingDepthOf(lower);
}

bool namesPage(const std::string& name) {
    return std::ranges::any_of(wordsOf(name), [](const std::string& word) {
        std::string lower = asciiLower(word);
        lower.erase(lower.find_last_not_of("0123456789") + 1);
        // In lower case, "ir" is more often infrared than the first flyleaf.
        return isNumberedFolio(word) || (isRomanFolio(word) && word != "ir") || bindingDepthOf(lower) ||
               lower == "recto" || lower == "verso" || lower == "page" || lower == "folio" || lower == "fol";
    });
}

bool namesBand(const std::string& name) {
    static const std::set<std::string> known{"band", "ch", "channel", "red", "green",
                                             "blue", "g",  "vnir",    "swir"};
    const Words words = wordsOf(asciiLower(name));
    const auto wavelength = wavelengthInName(name);
    return (wavelength && parseNumber(words.back()) != wavelength) || namesLight(name) ||
           std::ranges::any_of(words, [](const std::string& word) {
               return known.contains(word.substr(0, word.find_last_not_of("0123456789") + 1));
           });
}

bool isCubeFile(const Path& file) {
    static const std::set<std::string> extensions{".hdr", ".npy", ".h5", ".hdf5", ".he5", ".mat"};
    return extensions.contains(extensionOf(file));
}

std::optional<int> copyRankOf(const std::string& word) {
    static const std::map<std::string, int> ranks{
        {"master", -2}, {"masters", -2},   {"original", -2},   {"originals", -2}, {"archival", -2},
        {"tif", -1},    {"tiff", -1},      {"tifs", -1},       {"tiffs", -1},     {"max", -1},
        {"images", 0},  {"scans", 0},      {"pages", 0},       {"data", 0},       {"png", 1},
        {"jp2", 1},     {"jpg", 2},        {"jpeg", 2},        {"jpgs", 2},       {"jpegs", 2},
        {"access", 3},  {"derivative", 3}, {"derivatives", 3}, {"default", 3},    {"web", 4},
        {"lowres", 5},  {"small", 5},      {"min", 5}};
    const auto found = ranks.find(asciiLower(word));
    return found == ranks.end() ? std::nullopt : std::optional(found->second);
}

const char* reasonInWord(const std::string& word) {
    static const std::set<std::string> exports{"cleaned", "overlay", "isolated", "revealed", "retouches"};
    const std::string lower = asciiLower(word);
    const std::string singular = lower.ends_with('s') ? lower.substr(0, lower.size() - 1) : lower;
    if (exports.contains(lower)) {
        return translated("looks like an exported result");
    }
    for (const std::string& form : {word, singular == "calibration" ? std::string("flat") : singular}) {
        if (const std::vector<NameMarker> markers = markersInName(form); !markers.empty()) {
            return translated(markers.front().reason);
        }
    }
    return nullptr;
}

bool isResultFile(const Path& file) {
    static const std::set<std::string> endings{
        "segmentation.png", "thumbnail.png", "cleaned.png", "overlay.png", "isolated.png",
        "revealed.png",     "band.tif",      "scores.json", "result.json", "report.pdf"};
    const std::string name = toUtf8(file.filename());
    return endings.contains(name.substr(name.rfind('-') + 1));
}

std::vector<std::size_t> bookOrderOf(const std::vector<std::string>& names) {
    std::vector<Words> words;
    std::ranges::transform(names, std::back_inserter(words), wordsOf);
    std::size_t shared = 0;
    while (!words.empty() && std::ranges::all_of(words, [&](const Words& name) {
        return name.size() > shared + 1 && name[shared] == words[0][shared];
    })) {
        ++shared;
    }
    std::vector<std::pair<int, int>> places;
    std::ranges::transform(words, std::back_inserter(places),
                           [&](const Words& name) { return placeInBook(std::span(name).subspan(shared)); });
    std::vector<std::size_t> order(names.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, [&](std::size_t a, std::size_t b) {
        return places[a] != places[b] ? places[a] < places[b] : naturalLess(names[a], names[b]);
    });
    return order;
}

} // namespace npc
