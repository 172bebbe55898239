#include "ui/canvas/comparison_pane.hpp"

#include "ui/support/qt_text.hpp"

#include <QBoxLayout>
#include <QComboBox>

namespace npc::ui {

ComparisonPane::ComparisonPane(Document& document, Toolbox& toolbox)
    : document_(document), canvas_(new Canvas(document, FrameRenderer::Role::Compared)),
      input_(*canvas_, toolbox), choice_(new QComboBox(canvas_)) {
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(2, 0, 0, 0);
    layout->addWidget(canvas_);
    // It floats on the canvas, so that both canvases have the same size and show the same area.
    choice_->move(8, 8);
    choice_->setCursor(Qt::ArrowCursor);
    choice_->setAccessibleName(tr("The band to compare with"));
    connect(choice_, &QComboBox::activated, this, [this](int index) {
        document_.changeView([&](ViewState& view) { view.compared = document_.bands().source(index).name; });
    });
    connect(&document, &Document::viewChanged, this, &ComparisonPane::showChoice);
    connect(&document.picture(), &LivePicture::changed, this, &ComparisonPane::showChoice);
    showChoice();
}

void ComparisonPane::showChoice() {
    const auto index = document_.bands().indexOf(document_.view().compared);
    const bool showsCapture = !document_.picture().picture().beside.empty();
    setHidden(!index && !showsCapture);
    choice_->setHidden(showsCapture);
    if (index) {
        choice_->clear();
        for (int band = 0; band < document_.bands().count(); ++band) {
            choice_->addItem(document_.bandTitle(band));
        }
        choice_->setCurrentIndex(*index);
        choice_->resize(220, choice_->sizeHint().height());
    }
}

} // namespace npc::ui
