#include "ui/window/aligner.hpp"

#include "core/bands/page_bands.hpp"
#include "core/corrections/band_registration.hpp"
#include "core/corrections/registration.hpp"
#include "core/view/stretch.hpp"
#include "ui/dialogs/points_dialog.hpp"
#include "ui/document/document.hpp"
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
        return [this, result = npc::registerBands(makePipeline(context.job).wholePage(), context.job)] {
            notices_.dismiss();
            if (result.compared) {
                document_.changeBands(tr("Register Bands"), result.page);
                showForChecking(toQt(result.account()), *result.compared);
            } else {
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
            return [this, back, added = withCapture(page, capture, context.job)] {
                document_.changeBands(back ? tr("Add the Other Side") : tr("Add a Capture"), added.page);
                showForChecking(toQt(added.account), added.compared);
                waiting_.pop_front();
                alignNext();
            };
        } catch (const NoMatch& error) {
            const Page other{{"", capture.bands, {}, {}}, loadPageBands(capture.bands, {}, context.job)};
            return [this,
                    reason = sentence(pathText(capture.bands.front().file().filename()) + ": " +
                                      toQt(error.cause())),
                    ofPage = reducedPictureOf(page, false), ofCapture = reducedPictureOf(other, back)] {
                auto* dialog = new PointsDialog(
                    reason, ofPage, ofCapture,
                    [this](const std::vector<Match>& points) {
                        waiting_.front().points = points;
                        alignNext();
                    },
                    parent_);
                connect(dialog, &QDialog::rejected, this, [this] {
                    waiting_.pop_front();
                    alignNext();
                });
                openDialog(dialog);
            };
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
