#include "ui/window/band_tools.hpp"

#include "core/analysis/advice.hpp"
#include "core/analysis/warnings.hpp"
#include "core/bands/derive.hpp"
#include "core/bands/derived_band.hpp"
#include "core/compare/band_subsets.hpp"
#include "core/compare/better_bands.hpp"
#include "core/corrections/white_target.hpp"
#include "core/learn/page_stack.hpp"
#include "core/learn/stroke_fit.hpp"
#include "core/pipeline/spectra_sheet.hpp"
#include "core/view/colour_views.hpp"
#include "core/view/reading_views.hpp"
#include "ui/document/document.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"
#include "ui/window/notice_bar.hpp"

#include <QLocale>
#include <QWidget>

namespace npc::ui {

BandTools::BandTools(Document& document, NoticeBar& notices, QWidget* parent)
    : QObject(parent), document_(document), notices_(notices), parent_(parent) {
    connect(&worker_, &Worker::failed, this,
            [this](const QString& message) { showError(parent_, tr("Nothing was changed."), message); });
    // A result would be for bands that are no longer the page's.
    connect(&document.bands(), &BandSet::listChanged, &worker_, &Worker::cancel);
    connect(&document, &Document::pageReplaced, &worker_, &Worker::cancel);
}

void BandTools::start(bool needsLabels,
                      const std::function<Worker::Result(const Page&, const Method&, const Job&)>& work) {
    worker_.restart([=, makePipeline = document_.pipelineMaker()](const Worker::Context& context) {
        Pipeline pipeline = makePipeline(context.job);
        if (needsLabels) {
            requireScorable(pipeline.page().labelling, pipeline.method(), pipeline.page().source.title);
        }
        return work(pipeline.wholePage(), pipeline.method(), context.job);
    });
}

void BandTools::tell(const QString& message) {
    notices_.dismiss();
    notices_.add({message});
}

void BandTools::findBetterBand() {
    start(true, [this](const Page& page, const Method& method, const Job& job) {
        return [this, found = findBetterBands(page, method, job)] {
            document_.changeBands(tr("Find a Better Band"), found.page.source, found.page.bands);
            document_.chooseBand(found.analysis.ranking.front());
            tellOfGain(found);
        };
    });
}

void BandTools::reveal(ClassId id) {
    document_.changeMethod([id](Method& method) { method.setAim({.revealed = id}); });
    start(true, [this, id](const Page& page, const Method& method, const Job& job) {
        const BetterBands found = findBetterBands(page, method, job);
        const int band = found.mostLegible();
        return [this, found, band,
                light = isLighterThanRest(*found.page.bands[band], found.analysis.labels, id, job)] {
            document_.changeBands(tr("Reveal"), found.page.source, found.page.bands);
            document_.chooseBand(band);
            document_.changeView([light](ViewState& view) {
                view.look = view.look == Look::TwoColours ? view.look : Look::Band;
                view.overlay.mode = OverlayMode::Off;
                view.overlay.showLabels = false;
                if (light) {
                    view.levels[view.band].invert = true;
                }
            });
            tellOfGain(found);
        };
    });
}

void BandTools::tellOfGain(const BetterBands& found) {
    const QString derived = document_.bandTitle(found.bestDerived);
    const QString captured = document_.bandTitle(found.bestCaptured);
    const std::optional<Gain>& gain = found.gain;
    if (!gain) {
        tell(tr("The best derived band is “%1”, but so few strokes cannot show whether it beats %2.")
                 .arg(derived, captured) +
             ' ' + toQt(strokesWanted(*found.analysis.sampling, found.page.labelling.classes)));
    } else if (gain->isShown()) {
        tell(tr("“%1” beats the best captured band, %2: a gain of %3 on held-out strokes (95% "
                "interval %4 to %5).")
                 .arg(derived, captured, scoreText(gain->npc), scoreText(gain->low), scoreText(gain->high)));
    } else {
        tell(tr("No derived band is shown to beat %1; the nearest is “%2”. On held-out strokes the "
                "difference lies between %3 and %4. More strokes may settle it.")
                 .arg(captured, derived, scoreText(gain->low), scoreText(gain->high)));
    }
}

void BandTools::derive(DerivedKind kind) {
    start(Recipe{kind}.fittedToLabels(), [this, kind](const Page& page, const Method& method,
                                                      const Job& job) {
        return [this, kind,
                result = withDerivedBands(page, {&kind, 1}, method, job, Earlier::KeptIfOfAnotherAim),
                aim = Recipe{kind}.fittedToLabels() ? method.aim() : Aim(),
                had = page.source.warnings.size()] {
            if (result.source.warnings.size() > had) {
                tell(toQt(result.source.warnings.back()));
                return;
            }
            document_.changeBands(tr("Add Derived Bands"), result.source, result.bands);
            const auto first = std::ranges::find_if(result.source.bands, [&](const BandSource& band) {
                return band.derivation && band.derivation->recipe.kind == kind &&
                       band.derivation->recipe.aim == aim;
            });
            document_.chooseBand(static_cast<int>(first - result.source.bands.begin()));
            const bool mix = !first->derivation->recipe.weights.empty();
            tell((mix ? tr("Added “%1”. The chart shows how much of each band is in it.") : tr("Added “%1”."))
                     .arg(document_.bandTitle(document_.shownBand())));
            if (mix) {
                emit mixAdded();
            }
        };
    });
}

void BandTools::findSubsets() {
    start(true, [this](const Page& page, const Method& method, const Job& job) {
        const SubsetAnswer answer = findBandSubsets(page, method, job);
        QStringList lines{toQt(answer.finding(page.source))};
        for (const BandSubset& one : answer.best) {
            lines << tr("%1 held out: %2")
                         .arg(scoreText(one.npc), toQt(page.source.namesOf(one.bands)).join(" + "));
        }
        return [this, lines] { tell(lines.join('\n')); };
    });
}

void BandTools::fitStrokes() {
    start(true, [this](const Page& page, const Method& method, const Job& job) {
        const BandStack stack = stackOf(page, method.regionOf(page.labelling.labels.size()));
        return [this, before = page.labelling.labels,
                after = withoutSpill(stack, page.labelling.labels, method, job)] {
            LabelEditor& editor = document_.editor();
            if (editor.labels() != before) {
                tell(tr("You painted meanwhile, so the strokes were left as they are."));
                return;
            }
            QStringList shares;
            for (const LabelClass& one : editor.classes()) {
                if (const auto spilt = static_cast<double>(before.pixels(one.id) - after.pixels(one.id));
                    spilt > 0) {
                    shares << tr("%1% of %2")
                                  .arg(QString::number(
                                           std::max(1, cvRound(100 * spilt /
                                                               static_cast<double>(before.pixels(one.id))))),
                                       toQt(one.name));
                }
            }
            editor.replace(tr("Fit Strokes to the Writing"), {editor.classes(), after, editor.retouches()});
            tell(shares.isEmpty() ? tr("No paint was found beside the writing.")
                                  : tr("Paint beside the writing was taken off: %1. Undo brings it back.")
                                        .arg(QLocale().createSeparatedList(shares)));
        };
    });
}

void BandTools::calibrate(const CalibrationFrames& frames) {
    start(false, [=, this](const Page& page, const Method&, const Job& job) {
        return [this, corrected = withCalibration(page.source, frames, job)] {
            document_.changeBands(tr("Flat Field and Dark Frame"), corrected);
        };
    });
}

void BandTools::setWhiteTarget(const WhiteTarget& target) {
    start(false, [=, this](const Page& page, const Method&, const Job& job) {
        return [this, corrected = withWhiteTarget(page.source, target, job)] {
            document_.changeBands(tr("White Target"), corrected.page);
            if (hasTrueColour(corrected.page)) {
                document_.chooseLook(Look::NaturalColour);
            }
            tell(tr("The bands are now reflectance."));
            notices_.add(toQt(corrected.warnings));
        };
    });
}

void BandTools::mapAngleTo(int curve) {
    start(false,
          [this, curve, sheet = document_.measures().spectra()](const Page& page, const Method&, const Job&) {
              return [this, added = sheet->withAngleBand(page.source, sheet->curves.at(curve))] {
                  document_.changeBands(tr("Where Else Is It?"), added.first);
                  document_.chooseLook(Look::Band);
                  document_.chooseBand(added.first.indexOf(added.second));
                  document_.changeView([](ViewState& view) { view.overlay.mode = OverlayMode::Off; });
                  tell(tr("Added “%1”. Dark places have a spectrum of the same shape.")
                           .arg(document_.bandTitle(document_.shownBand())));
              };
          });
}

void BandTools::removeDerivedBands() {
    PageSource page = document_.bands().page();
    if (std::erase_if(page.bands, [](const BandSource& band) { return band.derivation != nullptr; }) > 0) {
        document_.changeBands(tr("Remove Derived Bands"), page);
    }
}

void BandTools::removeCorrections() {
    PageSource page = document_.bands().page();
    if (std::ranges::count_if(page.bands, [](BandSource& band) {
            // Another capture cannot do without its warp.
            if (band.origin() != Origin::Own || !band.correction) {
                return false;
            }
            band.correction.reset();
            band.misaligned.clear();
            return true;
        }) > 0) {
        page.refreshDerivations();
        document_.changeBands(tr("Remove Corrections"), page);
    }
}

} // namespace npc::ui
