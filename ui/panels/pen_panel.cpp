#include "ui/panels/pen_panel.hpp"

#include "ui/document/document.hpp"
#include "ui/support/widgets.hpp"

#include <QBoxLayout>
#include <QCheckBox>
#include <QLabel>
#include <QSpinBox>

namespace npc::ui {

PenPanel::PenPanel(Document& document) {
    auto* width = new QSpinBox;
    width->setObjectName("penWidth");
    width->setAccessibleName(tr("Width of the scribe's pen in pixels"));
    width->setRange(0, Method::widestPen);
    width->setSpecialValueText(QStringLiteral("–"));
    width->setSuffix(tr(" px"));
    width->setKeyboardTracking(false);
    auto* automatic = new QCheckBox(tr("Auto"));
    automatic->setObjectName("findPenWidth");
    setToolTip(tr(
        "How wide the scribe's lines are. Segmenting by shape and tone, the removal of specks and the first "
        "brush follow it.\nIt is found from the page and your strokes, unless you set it."));
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(new QLabel(tr("Pen width")), 1);
    layout->addWidget(width);
    layout->addWidget(automatic);

    const auto show = [=, &document] {
        const QSignalBlocker quiet(width);
        width->setValue(cvRound(document.penWidth().value_or(0)));
        automatic->setChecked(!document.method().penWidth);
    };
    const auto set = [show, &document](int pixels) {
        document.changeMethod([&](Method& method) {
            method.penWidth = pixels > 0 ? std::optional<double>(pixels) : std::nullopt;
        });
        show();
    };
    connect(width, &QSpinBox::valueChanged, this, set);
    connect(automatic, &QCheckBox::clicked, this,
            [=](bool found) { set(found ? 0 : std::max(1, width->value())); });
    connect(&document.pen(), &LivePen::changed, this, show);
    connect(&document.scores(), &LiveScores::methodChanged, this, show);
    show();
}

} // namespace npc::ui
