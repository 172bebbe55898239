#include "ui/window/status_bar.hpp"

#include "core/view/colour_views.hpp"
#include "ui/canvas/canvas.hpp"
#include "ui/document/pointer_probe.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QBoxLayout>
#include <QLabel>
#include <QProgressBar>
#include <QToolButton>

namespace npc::ui {

StatusBar::StatusBar(Document& document, const Canvas& canvas, const PointerProbe& probe)
    : document_(document), probe_(probe), pointer_(mutedLabel()) {
    setSizeGripEnabled(false);
    // A bar that grew for a job would resize the page under the pen.
    setFixedHeight(fontMetrics().height() + 14);
    pointer_->setWordWrap(false);
    pointer_->setIndent(8);
    pointer_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    addWidget(pointer_, 1);
    auto* synthetic = new QLabel(tr("Synthetic sample page"));
    addPermanentWidget(synthetic);
    const auto showOrigin = [synthetic, &document] {
        synthetic->setVisible(document.bands().page().isSynthetic());
    };
    connect(&document, &Document::pageReplaced, this, showOrigin);
    showOrigin();
    QLabel* zoom = mutedLabel();
    zoom->setAlignment(Qt::AlignCenter);
    zoom->setFixedSize(fontMetrics().horizontalAdvance("0000000%"), fontMetrics().height());
    addPermanentWidget(zoom);
    connect(&canvas, &Canvas::viewportChanged, this, [zoom, &canvas] {
        zoom->setText(tr("%1%").arg(std::max(1, cvRound(canvas.viewport().zoom * 100))));
    });
    connect(&probe, &PointerProbe::changed, this, &StatusBar::showPointer);
    connect(&document, &Document::viewChanged, this, &StatusBar::showPointer);
    watch(document.classifier().worker(), tr("Segmenting"));
    watch(document.bands().loader(), tr("Reading bands"));
    showPointer();
}

void StatusBar::watch(Worker& worker, const QString& activity) {
    auto* job = new QWidget;
    auto* progress = new QProgressBar;
    progress->setAccessibleName(activity);
    progress->setFixedSize(110, 8);
    progress->setTextVisible(false);
    auto* layout = new QHBoxLayout(job);
    layout->setContentsMargins(8, 0, 0, 0);
    layout->addWidget(new QLabel(activity));
    layout->addWidget(progress);
    QToolButton* cancel = toolButton(
        makeAction(job, tr("Cancel: %1").arg(activity), {}, [&worker] { worker.cancel(); }, "close"));
    cancel->setIconSize({12, 12});
    layout->addWidget(cancel);
    insertPermanentWidget(1, job);
    connect(&worker, &QObject::destroyed, job, &QObject::deleteLater);
    job->setVisible(worker.busy());
    connect(&worker, &Worker::progressed, job,
            [progress](double fraction) { progress->setValue(cvRound(fraction * 100)); });
    connect(&worker, &Worker::busyChanged, job, [job, progress, &worker] {
        progress->setValue(0);
        job->setVisible(worker.busy());
    });
}

void StatusBar::showPointer() {
    const auto& pixel = probe_.pixel();
    if (!pixel || !cv::Rect({}, document_.size()).contains(*pixel)) {
        pointer_->setText(
            tr("%1 × %2 pixels").arg(countText(document_.size().width), countText(document_.size().height)));
        return;
    }
    const auto value = probe_.value(document_.shownBand());
    QStringList parts{tr("x %1").arg(pixel->x), tr("y %1").arg(pixel->y),
                      value ? tr("value %1").arg(valueText(*value)) : tr("no value")};
    if (const auto lab =
            labColourOf(document_.bands().page(), [this](int band) { return probe_.value(band); })) {
        parts << labText(*lab);
    }
    const LabelEditor& editor = document_.editor();
    if (const ClassId retouch = editor.retouches().at(*pixel); retouch != noClass) {
        parts << tr("retouched to %1").arg(toQt(editor.classes().get(retouch).name));
    } else if (const auto& score = document_.scores().score(document_.shownBand());
               value && (document_.usesClassifier() ? document_.classifier().found() != nullptr
                                                    : score && score->npcAllClasses)) {
        const auto& found = document_.classifier().found();
        const ClassId winner =
            found ? found->at(*pixel)
                  : makeLookupTable(score->distributions, score->counts.binning(),
                                    document_.method().unseen)[score->counts.binning().binOf(*value)];
        parts << (winner == noClass ? tr("goes to no class")
                                    : tr("goes to %1").arg(toQt(editor.classes().get(winner).name)));
    }
    if (const ClassId label = editor.labels().at(*pixel); label != noClass) {
        parts << tr("painted as %1").arg(toQt(editor.classes().get(label).name));
    }
    pointer_->setText(parts.join("     "));
}

} // namespace npc::ui
