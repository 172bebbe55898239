#include "ui/panels/areas_panel.hpp"

#include "core/pipeline/area_sheet.hpp"
#include "ui/document/document.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QBoxLayout>
#include <QHeaderView>
#include <QLabel>
#include <QPushButton>
#include <QTreeWidget>

namespace npc::ui {

AreasPanel::AreasPanel(Document& document)
    : document_(document), scale_(plainLabel()), state_(mutedLabel()), table_(new QTreeWidget) {
    table_->setObjectName("areas");
    table_->setAccessibleName(tr("Areas of the classes"));
    table_->setHeaderLabels({tr("Class"), tr("Area, range"), tr("Share, spots")});
    table_->setRootIsDecorated(false);
    table_->setFrameShape(QFrame::NoFrame);
    table_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    table_->setToolTip(plainToolTip(toQt(AreaSheet::explanation())));
    table_->header()->setStretchLastSection(false);
    table_->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    table_->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    auto* buttons = new QHBoxLayout;
    buttons->addWidget(pushButton(tr("Use the Ruler"), [this] { emit rulerAsked(); }));
    buttons->addWidget(pushButton(tr("Type the ppi…"), [this] { emit resolutionAsked(); }));
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(4);
    layout->addWidget(scale_);
    layout->addLayout(buttons);
    layout->addWidget(table_, 1);
    layout->addWidget(state_);
    connect(&document.measures(), &LiveMeasures::areasChanged, this, &AreasPanel::showAreas);
    connect(&document, &Document::choicesChanged, this, &AreasPanel::showAreas);
}

void AreasPanel::showEvent(QShowEvent* /*event*/) {
    document_.measures().wantAreas(true);
    showAreas();
}

void AreasPanel::hideEvent(QHideEvent* /*event*/) {
    document_.measures().wantAreas(false);
}

void AreasPanel::showAreas() {
    if (!isVisible()) {
        return;
    }
    const PageSource page = document_.scaledPage();
    scale_->setText(page.hasScale() ? tr("Scale: %1").arg(toQt(page.scaleText())) : toQt(page.scaleText()));
    const auto& sheet = document_.measures().areas();
    const bool isCurrent = document_.measures().areasAreCurrent();
    state_->setText(document_.learntClasses().size() < 2
                        ? tr("Paint two or more classes to see their areas. Paint the surround too.")
                    : !isCurrent ? tr("Measuring…")
                    : !document_.method().allBands
                        ? tr("By one band, areas can be far off. Segment by shape and tone.")
                    : document_.method().region ? tr("These are the areas inside the region of interest.")
                                                : QString());
    state_->setHidden(state_->text().isEmpty());
    table_->setEnabled(isCurrent);
    table_->clear();
    for (const std::vector<Cell>& row : sheet ? sheet->readableTable().rows : Table().rows) {
        const auto text = [&](int column) { return toQt(std::get<std::string>(row[column])); };
        auto* item = new QTreeWidgetItem(table_, {text(0), text(1) + QChar::LineSeparator + text(2),
                                                  text(3) + QChar::LineSeparator + text(4)});
        item->setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
        item->setTextAlignment(2, Qt::AlignRight | Qt::AlignVCenter);
    }
}

} // namespace npc::ui
