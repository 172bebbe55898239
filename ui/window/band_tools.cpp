#include "ui/window/band_tools.hpp"

#include "core/analysis/warnings.hpp"
#include "core/bands/derive.hpp"
#include "core/bands/derived_band.hpp"
#include "core/compare/band_subsets.hpp"
#include "core/compare/better_bands.hpp"
#include "core/corrections/registration.hpp"
#include "core/learn/stroke_fit.hpp"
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
    connect(&document.bands(), &BandSet::arrived, this, &BandTools::warnOfShifts);
    warnOfShifts();
}

void BandTools::start(bool needsLabels,
                      const std::function<Worker::Result(const Inputs&, const Job&)>& work) {
    if (!document_.bands().complete()) {
        showError(parent_, tr("That needs all the bands."), tr("Some have not been read."));
        return;
    }
    const Labelling labelling = document_.editor().finishedLabelling();
    const Inputs inputs{{document_.bands().page(), document_.bands().bands()},
                        labelling.labels,
                        document_.scores().settings()};
    worker_.restart([=](const Worker::Context& context) {
        if (needsLabels) {
            requireScorable(labelling, inputs.settings, inputs.loaded.page.title);
        }
        return work(inputs, context.job);
    });
}

void BandTools::tell(const QString& message) {
    notices_.dismiss();
    notices_.add({message});
}

void BandTools::findBetterBand() {
    start(true, [this](const Inputs& inputs, const Job& job) {
        return [this, found = findBetterBands(inputs.loaded, inputs.labels, inputs.settings, job)] {
            const Analysis& analysis = found.analysis;
            const bool heldOut = analysis.heldOut(found.bestDerived) != nullptr &&
                                 analysis.heldOut(found.bestCaptured) != nullptr;
            const auto figure = [&](int index) {
                return heldOut ? analysis.heldOut(index)->npc : analysis.scores[index]->npc.value_or(0);
            };
            const auto name = [&](int index) { return toQt(found.loaded.page.bands[index].name); };
            const double gain = figure(found.bestDerived) - figure(found.bestCaptured);
            document_.changeBands(tr("Find a Better Band"), found.loaded.page, found.loaded.bands);
            document_.chooseBand(gain > 0 ? found.bestDerived : found.bestCaptured);
            const QString derived = name(found.bestDerived);
            const QString captured = name(found.bestCaptured);
            const QString ofDerived = scoreText(figure(found.bestDerived));
            const QString ofCaptured = scoreText(figure(found.bestCaptured));
            const QString result =
                gain >= 0.0005 ? tr("“%1” scores %2, a gain of %3 on the best captured band, %4 (%5).")
                                     .arg(derived, ofDerived, scoreText(gain), captured, ofCaptured)
                               : tr("No derived band beats %1 (%2); the nearest is “%3” (%4). More strokes "
                                    "may change that.")
                                     .arg(captured, ofCaptured, derived, ofDerived);
            tell(result + ' ' +
                 (heldOut ? tr("These are held-out scores.")
                          : tr("With so few labels these scores flatter a mix: paint in more places.")));
        };
    });
}

void BandTools::derive(DerivedKind kind) {
    start(Recipe{kind}.fittedToLabels(), [this, kind](const Inputs& inputs, const Job& job) {
        return [this, kind,
                loaded = withDerivedBands(inputs.loaded, {&kind, 1}, inputs.labels, inputs.settings, job),
                had = inputs.loaded.page.warnings.size()] {
            if (loaded.page.warnings.size() > had) {
                tell(toQt(loaded.page.warnings.back()));
                return;
            }
            document_.changeBands(tr("Add Derived Bands"), loaded.page, loaded.bands);
            const auto first = std::ranges::find_if(loaded.page.bands, [kind](const BandSource& band) {
                return band.derivation && band.derivation->recipe.kind == kind;
            });
            document_.chooseBand(static_cast<int>(first - loaded.page.bands.begin()));
            tell(toQt(first->name + " = " + recipeText(*first)).left(600));
        };
    });
}

void BandTools::findSubsets() {
    start(true, [this](const Inputs& inputs, const Job& job) {
        const SubsetAnswer answer = findBandSubsets(inputs.loaded, inputs.labels, inputs.settings, job);
        QStringList lines{toQt(answer.finding(inputs.loaded.page))};
        for (const BandSubset& one : answer.best) {
            lines << tr("%1 held out: %2")
                         .arg(scoreText(one.npc), toQt(inputs.loaded.page.namesOf(one.bands)).join(" + "));
        }
        return [this, lines] { tell(lines.join('\n')); };
    });
}

void BandTools::fitStrokes() {
    start(true, [this](const Inputs& inputs, const Job& job) {
        const BandStack stack(inputs.loaded.captured(), inputs.settings.regionOf(inputs.labels.size()));
        return [this, before = inputs.labels,
                after = withoutSpill(stack, inputs.labels, inputs.settings.penWidth, job)] {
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
            editor.replace(tr("Fit Strokes to the Writing"), {editor.classes(), after});
            tell(shares.isEmpty() ? tr("No paint was found beside the writing.")
                                  : tr("Paint beside the writing was taken off: %1. Undo brings it back.")
                                        .arg(QLocale().createSeparatedList(shares)));
        };
    });
}

void BandTools::calibrate(const CalibrationFrames& frames) {
    start(false, [=, this](const Inputs& inputs, const Job& job) {
        return [this, page = withCalibration(inputs.loaded.page, frames, job)] {
            document_.changeBands(tr("Flat Field and Dark Frame"), page);
        };
    });
}

void BandTools::registerBands() {
    start(false, [this](const Inputs& inputs, const Job& job) {
        const auto shifts = measureShifts(inputs.loaded, job);
        return [this, text = toQt(shiftsText(inputs.loaded.page, shifts, shiftWorthCorrecting)),
                page = registered(inputs.loaded.page, shifts)] {
            if (!text.isEmpty()) {
                document_.changeBands(tr("Register Bands"), page);
            }
            tell(text.isEmpty() ? tr("No band is measurably shifted.")
                                : tr("Registered. These were shifted: %1").arg(text.left(600)));
        };
    });
}

void BandTools::warnOfShifts() {
    if (!document_.bands().complete() || std::exchange(shiftsChecked_, true)) {
        return;
    }
    shiftCheck_.queue([this, loaded = LoadedPage{document_.bands().page(), document_.bands().bands()}](
                          const Worker::Context& context) {
        return [this, text = toQt(shiftsText(loaded.page, measureShifts(loaded, context.job.silent()),
                                             shiftWorthWarning))] {
            if (!text.isEmpty()) {
                notices_.offer(tr("Shifted against the other bands: %1").arg(text.left(300)),
                               tr("Register Them"), [this] { registerBands(); });
            }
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
            return std::exchange(band.correction, nullptr) != nullptr;
        }) > 0) {
        page.refreshDerivations();
        document_.changeBands(tr("Remove Corrections"), page);
    }
}

} // namespace npc::ui
