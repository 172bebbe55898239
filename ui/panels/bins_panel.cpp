#include "ui/panels/bins_panel.hpp"

#include "core/support/translation.hpp"
#include "ui/dialogs/bins_dialog.hpp"
#include "ui/document/document.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QBoxLayout>
#include <QCheckBox>
#include <QLabel>
#include <QToolButton>

namespace npc::ui {

BinsPanel::BinsPanel(Document& document)
    : document_(document), inUse_(plainLabel()), smooth_(new QCheckBox(tr("Smooth"))) {
    smooth_->setToolTip(
        tr("The continuous NPC: score and segment by smoothed densities instead of histograms"));
    inUse_->setWordWrap(false);
    inUse_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    auto* top = new QHBoxLayout;
    top->addWidget(headingLabel(tr("Bins")), 1);
    top->addWidget(smooth_);
    top->addWidget(toolButton(makeAction(
        this, tr("Change the Bins…"), {}, [this] { openDialog(new BinsDialog(document_, this)); },
        "rename")));
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(2);
    layout->addLayout(top);
    layout->addWidget(inUse_);
    connect(smooth_, &QCheckBox::clicked, this, [this](bool on) {
        document_.changeMethod([on](Method& method) {
            method.smooth = on;
            method.bins.exact = method.bins.exact && !on;
        });
    });
    connect(&document, &Document::figuresChanged, this, &BinsPanel::showBins);
    showBins();
}

void BinsPanel::showBins() {
    smooth_->setChecked(document_.method().smooth);
    const auto& score = document_.scores().score(document_.shownBand());
    if (!score) {
        inUse_->setText(scoreText({}));
        return;
    }
    const Binning& binning = score->counts.binning();
    const bool equal = binning.kind() == Binning::Kind::EqualWidth;
    const ValueRange range = equal ? binning.range() : score->counts.summary.extremes;
    const QString count =
        equal ? toQt(counted(binning.size(), "{} bin", "{} equal bins")) : tr("One for each value");
    const bool cutsValues =
        document_.method().bins.range &&
        (score->counts.summary.extremes.low < range.low || score->counts.summary.extremes.high > range.high);
    inUse_->setText(tr("%1, %2 to %3").arg(count, valueText(range.low), valueText(range.high)) +
                    (cutsValues ? tr("\nValues outside join the end bins.") : QString()));
}

} // namespace npc::ui
