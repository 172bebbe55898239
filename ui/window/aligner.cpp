#include "ui/window/aligner.hpp"

#include "core/bands/page_bands.hpp"
#include "core/corrections/band_registration.hpp"
#include "core/corrections/sharpness.hpp"
#include "core/page/alignment_findings.hpp"
#include "core/pipeline/comparison.hpp"
#include "core/view/stretch.hpp"
#include "ui/dialogs/points_dialog.hpp"
#include "ui/document/document.hpp"
#include "ui/support/file_dialogs.hpp"
#include "ui/support/qt_images.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"
#include "ui/window/notice_bar.hpp"

namespace npc::ui {
namespace {

ReducedPicture reducedPictureOf(const Page& page, bool mirrored) {
    const Band& band = *page.bands[sharpestOf(page, page.ownBands())];
    return {toImage(thumbnailOf(band, {3000, 3000})), band.size(), mirrored};
}

} // namespace

Aligner::Aligner(Document& document, NoticeBar& notices, QWidget* parent)
    : QObject(parent), document_(document), notices_(notices), parent_(parent) {
    connect(&worker_, &Worker::failed, this, [this](const QString& message) {
        waiting_.clear();
        showError(parent_, tr("Nothing was changed."), message);
    });
    // A result would be for bands that are no longer the page's.
    connect(&document.bands(), &BandSet::listChanged, &worker_, &Worker::cancel);
    connect(&document, &Document::pageReplaced, this, [this] {
        waiting_.clear();
        worker_.cancel();
        shiftCheck_.cancel();
        shiftsChecked_ = false;
    });
    connect(&document.bands(), &BandSet::arrived, this, &Aligner::warnOfShifts);
    warnOfShifts();
}

void Aligner::registerBands() {
    worker_.restart([this, makePipeline = document_.pipelineMaker()](const Worker::Context& context) {
        Pipeline pipeline = makePipeline(context.job);
        return [this,
                result = npc::registerBands(pipeline.wholePage(), {pipeline.method().region}, context.job)] {
            notices_.dismiss();
            if (result.compared) {
                document_.changeBands(tr("Register Bands"), result.page);
                showForChecking(toQt(result.account()), *result.compared);
            } else {
                // What an earlier check has found may no longer hold.
                if (!alignmentFindings(document_.bands().page().bands).findings.empty()) {
                    document_.changeBands(tr("Register Bands"), result.page);
                }
                notices_.add({toQt(result.account())});
            }
        };
    });
}

void Aligner::add(const std::vector<CaptureRequest>& requests, std::vector<Capture> captures) {
    worker_.restart([this, requests, given = std::move(captures)](const Worker::Context& context) {
        std::vector<Capture> all = given;
        for (const CaptureRequest& request : requests) {
            std::ranges::move(capturesIn(request, context.job), std::back_inserter(all));
        }
        return [this, all] {
            waiting_.assign(all.begin(), all.end());
            alignNext();
        };
    });
}

void Aligner::alignNext() {
    if (waiting_.empty()) {
        return;
    }
    worker_.restart([this, capture = waiting_.front(), makePipeline = document_.pipelineMaker()](
                        const Worker::Context& context) -> Worker::Result {
        Pipeline pipeline = makePipeline(context.job);
        const Page& page = pipeline.wholePage();
        const bool back = capture.origin == Origin::Back;
        try {
            return [this, back, added = withCapture(page, capture, pipeline.method().region, context.job)] {
                document_.changeBands(back ? tr("Add the Other Side") : tr("Add a Capture"), added.page);
                showForChecking(toQt(added.account), added.compared);
                waiting_.pop_front();
                alignNext();
            };
        } catch (const NoMatch& error) {
            const Page other{{"", capture.bands, {}, {}}, loadPageBands(capture.bands, {}, context.job)};
            return askingForPoints(
                error, page, other, back,
                [this](const std::vector<Match>& points) {
                    waiting_.front().points = points;
                    alignNext();
                },
                [this] {
                    waiting_.pop_front();
                    alignNext();
                });
        }
    });
}

Worker::Result Aligner::askingForPoints(const NoMatch& error, const Page& page, const Page& other,
                                        bool isBack,
                                        const std::function<void(const std::vector<Match>&)>& retry,
                                        const std::function<void()>& giveUp) {
    return [this, retry, giveUp,
            reason =
                sentence(pathText(other.source.bands.front().file().filename()) + ": " + toQt(error.cause())),
            ofPage = reducedPictureOf(page, false), ofCapture = reducedPictureOf(other, isBack)] {
        auto* dialog = new PointsDialog(reason, ofPage, ofCapture, retry, parent_);
        connect(dialog, &QDialog::rejected, this, giveUp);
        openDialog(dialog);
    };
}

void Aligner::askForLaterCapture() {
    askForFiles(parent_, tr("Choose the Later Photograph, or All Its Bands"), imageOrProjectFilter(),
                [this](const std::vector<Path>& files) { compareWith(files); });
}

void Aligner::compareWith(const std::vector<Path>& inputs, const std::vector<Match>& points) {
    worker_.restart([this, inputs, points, makePipeline = document_.pipelineMaker()](
                        const Worker::Context& context) -> Worker::Result {
        Pipeline pipeline = makePipeline(context.job);
        std::vector<std::string> warnings;
        const Page later = readLaterPage(inputs, warnings, context.job.part(0, 0.4));
        try {
            return [this, warnings,
                    capture = alignLaterPage(pipeline, later, points, context.job.part(0.4, 1))] {
                document_.changeLater(tr("Compare with a Later Capture"), capture);
                document_.chooseLook(Look::Changes);
                notices_.add(toQt(warnings));
                emit laterCaptureAdded();
            };
        } catch (const NoMatch& error) {
            return askingForPoints(
                error, pipeline.page(), later, false,
                [this, inputs](const std::vector<Match>& marked) { compareWith(inputs, marked); }, [] {});
        }
    });
}

void Aligner::showForChecking(const QString& account, const std::array<std::string, 2>& bands) {
    document_.changeView([&](ViewState& view) { view.chequered = bands; });
    constexpr int longest = 500;
    notices_.offer(sentence(account.size() > longest ? account.left(longest) + "…" : account) + ' ' +
                       tr("Check that lines run on across the squares; if not, undo."),
                   tr("It Is Right"), [this] {
                       document_.changeView([](ViewState& view) { view.chequered.reset(); });
                       notices_.dismiss();
                   });
}

void Aligner::warnOfShifts() {
    if (!document_.bands().complete() || std::exchange(shiftsChecked_, true)) {
        return;
    }
    shiftCheck_.queue([this, result = Page{document_.bands().page(), document_.bands().bands()}](
                          const Worker::Context& context) {
        return [this, text = toQt(shiftsToWarnOf(result, context.job.silent()))] {
            if (!text.isEmpty()) {
                notices_.offer(tr("Shifted against the other bands: %1").arg(text.left(300)),
                               tr("Register Them"), [this] { registerBands(); });
            }
        };
    });
}

} // namespace npc::ui
