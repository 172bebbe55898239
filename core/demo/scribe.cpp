#include "core/demo/scribe.hpp"

#include <array>

namespace npc::demo {
namespace {

constexpr auto vocabulary = std::to_array<std::string_view>(
    {"et",     "in",      "de",      "ad",       "non",    "per",      "quod",    "sub",
     "cum",    "est.",    "sed",     "ut",       "hoc",    "lumen",    "littera", "pagina",
     "liber",  "tempore", "memoria", "scriptum", "umbra",  "legitur.", "manet",   "folium",
     "colore", "apparet", "obscura", "antiqua",  "uerba",  "habet.",   "figura",  "signum",
     "oculi",  "penna",   "latet",   "quoque",   "igitur", "ergo",     "rubrum",  "nomen",
     "herba",  "gloria",  "aqua",    "inde",     "mundi",  "altera",   "fuit.",   "opere"});

constexpr float wordSpace = 0.55F; // in x-heights
constexpr float slant = 0.04F;
constexpr float inkUsedByLetter = 0.006F;
constexpr float loadBeforeDipping = 0.8F;

} // namespace

Scribe::Scribe(float xHeight, Nib nib, std::uint64_t seed) : xHeight_(xHeight), nib_(nib), rng_(seed) {}

void Scribe::writeLine(Sheet& sheet, cv::Point2f start, float endX, std::string_view firstWord) {
    std::string_view word = firstWord.empty() ? chooseWord(endX - start.x) : firstWord;
    while (!word.empty()) {
        writeWord(sheet, word, start);
        previousWord_ = word;
        start.x += widthOf(word) + xHeight_ * wordSpace * rng_.uniform(0.8F, 1.25F);
        word = chooseWord(endX - start.x);
    }
}

float Scribe::widthOf(std::string_view word) const {
    float width = 0;
    for (const char letter : word) {
        width += letterform(letter).width * xHeight_;
    }
    return width;
}

/// Empty when no word fits.
std::string_view Scribe::chooseWord(float room) {
    for (size_t attempt = 0; attempt < vocabulary.size(); ++attempt) {
        const std::string_view word = vocabulary[rng_(vocabulary.size())];
        if (word != previousWord_ && widthOf(word) <= room) {
            return word;
        }
    }
    return {};
}

void Scribe::writeWord(Sheet& sheet, std::string_view word, cv::Point2f start) {
    if (load_ < loadBeforeDipping) {
        load_ = 1;
    }
    start.y += rng_.uniform(-0.04F, 0.04F) * xHeight_;
    for (const char letter : word) {
        writeLetter(sheet, letter, start);
        start.x += letterform(letter).width * xHeight_;
        load_ -= inkUsedByLetter;
    }
}

void Scribe::writeLetter(Sheet& sheet, char letter, cv::Point2f start) {
    const float height = xHeight_ * rng_.uniform(0.95F, 1.05F);
    const float lean = slant + rng_.uniform(-0.035F, 0.035F);
    for (PenPath path : letterform(letter).paths) {
        cv::Point2f origin = start;
        origin.x += rng_.uniform(-0.02F, 0.02F) * xHeight_;
        origin.y += rng_.uniform(-0.025F, 0.025F) * xHeight_;
        for (cv::Point2f& point : path) {
            point = origin + cv::Point2f((point.x + lean * point.y) * xHeight_, -point.y * height);
        }
        Nib pressed = nib_;
        pressed.width *= rng_.uniform(0.92F, 1.08F);
        sheet.draw(path, pressed, load_ * rng_.uniform(0.92F, 1.0F));
    }
}

} // namespace npc::demo
