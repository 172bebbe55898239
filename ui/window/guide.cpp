#include "ui/window/guide.hpp"

#include <QSettings>

namespace npc::ui {

void Guide::startIfUnseen() {
    if (!QSettings().value("guideSeen").toBool()) {
        start();
    }
}

void Guide::showStep(int step) {
    const QStringList steps{
        tr("This synthetic page already has a few strokes of ink, bleed-through and background. The colours "
           "show how they segment it. Hold H to see the bare page."),
        tr("On the right, the bands are ranked by how well they separate the classes. Click the last one, "
           "and see the segmentation fall apart. Press Home for the best again."),
        tr("The stain at the bottom right is mistaken for bleed-through. Press 3 for Background and paint "
           "across it: the scores follow the pen. %1 undoes.")
            .arg(QKeySequence(QKeySequence::Undo).toString(QKeySequence::NativeText)),
        tr("No single band can part a stain from bleed-through. Press “Find a Better Band”, or choose “By "
           "shape and tone” at the top."),
        tr("Press V for the cleaned page, and drag the line across it. The Export menu has that and the "
           "report. Open your own page with File ▸ Open a "
           "Folder.")};
    QSettings().setValue("guideSeen", true);
    if (step == steps.size()) {
        dismiss();
    } else {
        offer(tr("Step %1 of %2. %3").arg(step + 1).arg(steps.size()).arg(steps[step]),
              step + 1 < steps.size() ? tr("Next") : tr("Done"), [this, step] { showStep(step + 1); });
    }
}

} // namespace npc::ui
