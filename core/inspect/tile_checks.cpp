#include "core/inspect/tile_checks.hpp"

#include "core/learn/morphology.hpp"
#include "core/learn/sites.hpp"
#include "core/raster/neighbourhood.hpp"

#include <algorithm>

namespace npc {
namespace {

/// Contrasts and tones are 0 on the ground and about 1 on the painted writing. Lengths are in pen widths.
struct CheckParameters {
    double leastMark = 0.1;       ///< The contrast of the faintest mark that is reported.
    double aboveGround = 1.2;     ///< A missed mark stands out so much more than any in the ground's strokes.
    double continuingMark = 0.32; ///< Beside found writing, such a mark counts whatever those strokes cover.
    double middleShare = 0.7;     ///< Of the highest contrast nearby. Below it lies a line's blurred edge.
    double shortestMark = 1.5;
    double outline = 0.6;      ///< So close to found writing, a mark is only its blurred edge.
    double paleContrast = 0.8; ///< A pale mark stands out less than this share of the faintest painted line.
    double paleTone = 0.9;
    double faintestLine = 0.17; ///< Where there is less contrast, there is no line.
    double clearMark = 0.6;     ///< The contrast and tone of what is plainly writing.
    double solidTone = 0.6;     ///< A blot has no contrast in its middle, but it has this tone.
    double farFromMarks = 1.5;  ///< Paint that is farther from any mark has missed.
    double colouredMark = 0.35; ///< The least contrast of a mark whose colour is judged.
    double oddColour = 0.25;    ///< The least colour distance of a mark that is unlike any class.
    double aboveSpread = 1.5;   ///< It is also so much more than the painted pixels have.
    double margin = 3;          ///< Around a tile. No check looks farther.
};
constexpr CheckParameters checks;

/// One tile with its margin, and what all checks need to know of it.
class TileCheck {
public:
    TileCheck(const CheckedPage& page, cv::Rect tile)
        : stack_(page.stack), look_(page.look), tile_(tile), area_(withMargin(tile, pens(checks.margin))),
          calls_(page.calls(area_)),
          painted_(labelsAt(page.labelling.labels, area_, look_.level) & (calls_.ids != noClass)),
          undecided_((calls_.ids != noClass) &
                     ~dilate((painted_ | labelsAt(page.labelling.retouches, area_, look_.level)) != noClass,
                             pens(0.5))),
          isWriting_(cv::Mat1b::zeros(area_.size())) {
        for (const ClassId id : look_.writingClasses) {
            isWriting_ |= calls_.ids == id;
        }
    }

    Observations run() {
        seen_.pixels = countIn(calls_.ids);
        seen_.writing = countIn(isWriting_);
        checkCloseCalls();
        checkOverruledPaint();
        const cv::Mat1b odd = oddColours();
        note({Concern::Type::OddColour}, odd);
        // Another ink is often paler too, but its colour says more.
        undecided_ &= ~dilate(odd, pens(1));
        for (const PaintedLook::Lines& lines : look_.lines) {
            const cv::Mat1f contrast = markContrast(stack_, lines.writing, area_, look_.level);
            const cv::Mat1f tones = lines.writing.tones(stack_, area_, look_.level);
            checkMarks(lines, contrast, tones);
            checkPaint(lines.writing, contrast, tones);
        }
        if (!look_.lines.empty()) {
            checkGround(look_.lines.front().writing);
        }
        return std::move(seen_);
    }

private:
    int pens(double count) const { return cvCeil(count * look_.pen); }
    int countIn(const cv::Mat1b& mask) const { return cv::countNonZero(mask(tile_ - area_.tl())); }
    bool isWritingClass(ClassId id) const { return std::ranges::count(look_.writingClasses, id) > 0; }

    void note(const Concern& concern, const cv::Mat1b& mask) {
        if (countIn(mask) > 0) {
            seen_.concerns[concern].add(mask(tile_ - area_.tl()), tile_);
        }
    }

    /// Every outline has close calls. Those count that are wider, or far from any sure writing.
    void checkCloseCalls() {
        const cv::Mat1b wide =
            look_.lines.empty()
                ? erode(calls_.close, 1)
                : cv::Mat(calls_.close & ~dilate(isWriting_ & ~calls_.close, pens(checks.outline)));
        note({Concern::Type::CloseCalls}, wide & undecided_);
    }

    /// Paint that the rule gives to another class, although it has learnt from that paint.
    void checkOverruledPaint() {
        for (const ClassId id : look_.classes) {
            const cv::Mat1b paint(painted_ == id);
            if (countIn(paint) == 0) {
                continue;
            }
            for (const ClassId other : look_.classes) {
                // Paint of writing is expected to spill onto an area.
                if (other != id && (!isWritingClass(id) || isWritingClass(other))) {
                    const cv::Mat1b overruled(paint & (calls_.ids == other) & ~calls_.close);
                    note({Concern::Type::PaintOnMarks, id, other}, dilate(erode(overruled, 1), 1));
                }
            }
        }
    }

    void checkMarks(const PaintedLook::Lines& lines, const cv::Mat1f& contrast, const cv::Mat1f& tones) {
        const ClassId id = look_.classes[lines.writing.classIndex];
        const ClassId ground = look_.classes[lines.writing.ground];
        const double least = std::max(checks.leastMark, checks.aboveGround * lines.mostOnGround);
        const cv::Mat1b continuing((contrast > checks.continuingMark) & dilate(calls_.ids == id, pens(2)));
        const cv::Mat1b middles(contrast > checks.middleShare * dilate(contrast, pens(checks.outline)));
        const cv::Mat1b missed(((contrast > least) | continuing) & middles & (calls_.ids == ground) &
                               ~dilate(isWriting_, 1));
        note({Concern::Type::MissedMarks, id, ground},
             partsAtLeast(missed, pens(checks.shortestMark)) & undecided_);

        const cv::Mat1b found((calls_.ids == id) & undecided_);
        const cv::Mat1b pale((dilate(contrast, pens(1)) < checks.paleContrast * lines.leastOfLines) &
                             (tones < checks.paleTone));
        note({Concern::Type::PaleMarks, id}, found & pale);
        note({Concern::Type::WideWriting, id}, found & (contrast < checks.faintestLine));
    }

    void checkPaint(const Writing& writing, const cv::Mat1f& contrast, const cv::Mat1f& tones) {
        const ClassId id = look_.classes[writing.classIndex];
        const ClassId ground = look_.classes[writing.ground];
        if (countIn(painted_) == 0) {
            return;
        }
        // The rule may have learnt a slip, but it still finds the line on both sides of it.
        const cv::Mat1b besideFound = dilate((calls_.ids == id) & (painted_ == noClass), pens(1));
        note({Concern::Type::PaintOnMarks, ground, id},
             (painted_ == ground) & (contrast > checks.clearMark) & (tones > checks.clearMark) & besideFound);
        const cv::Mat1b marks((contrast > checks.leastMark) | (tones > checks.solidTone));
        note({Concern::Type::BarePaint, id}, (painted_ == id) & ~dilate(marks, pens(checks.farFromMarks)));
    }

    void checkGround(const Writing& writing) {
        const ClassId id = look_.classes[writing.classIndex];
        const cv::Mat1b beside(dilate(calls_.ids == id, pens(2)) & (calls_.ids != id) & undecided_);
        seen_.besideWriting = countIn(beside);
        for (const ClassId other : look_.classes) {
            if (other != id && other != look_.classes[writing.ground]) {
                note({Concern::Type::WrongGround, other, look_.classes[writing.ground]},
                     beside & (calls_.ids == other));
            }
        }
    }

    cv::Mat1b oddColours() const {
        cv::Mat1b odd = cv::Mat1b::zeros(area_.size());
        if (stack_.depth() == 1 || look_.lines.empty()) {
            return odd;
        }
        const Writing& writing = look_.lines.front().writing;
        const cv::Mat1b marks((markContrast(stack_, writing, area_, look_.level) > checks.colouredMark) &
                              undecided_);
        std::vector<cv::Point> pixels = pixelsIn(marks(tile_ - area_.tl()));
        std::ranges::for_each(pixels, [&](cv::Point& pixel) { pixel += tile_.tl(); });
        std::erase_if(pixels, [](cv::Point pixel) { return pixel.x % 2 != 0 || pixel.y % 2 != 0; });
        if (pixels.empty()) {
            return odd;
        }
        const cv::Mat1f spectra = stack_.spectraAt(pixels, look_.level);
        const double least = std::max(checks.oddColour, checks.aboveSpread * look_.colourSpread);
        for (int row = 0; row < spectra.rows; ++row) {
            odd(pixels[row] - area_.tl()) = look_.colourDistance(spectra.row(row)) > least ? 255 : 0;
        }
        return partsAtLeast(dilate(odd, 1) & marks, pens(checks.shortestMark));
    }

    const BandStack& stack_;
    const PaintedLook& look_;
    cv::Rect tile_;
    cv::Rect area_;
    Calls calls_;
    cv::Mat1b painted_;
    cv::Mat1b undecided_; ///< Has data, and the user has neither painted nor retouched it.
    cv::Mat1b isWriting_;
    Observations seen_;
};

} // namespace

void Observations::add(const Observations& more) {
    for (const auto& [concern, evidence] : more.concerns) {
        concerns[concern].add(evidence);
    }
    pixels += more.pixels;
    writing += more.writing;
    besideWriting += more.besideWriting;
}

Observations checkTile(const CheckedPage& page, cv::Rect tile) {
    return TileCheck(page, tile).run();
}

} // namespace npc
