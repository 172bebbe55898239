#include "ui/panels/advice_panel.hpp"

#include "ui/document/document.hpp"
#include "ui/support/widgets.hpp"

#include <QLabel>

namespace npc::ui {

AdvicePanel::AdvicePanel(Document& document) {
    QLabel* text = plainLabel();
    text->setObjectName("advice");
    text->setAlignment(Qt::AlignTop);
    setAccessibleName(tr("Advice"));
    setWidget(text);
    setWidgetResizable(true);
    setFrameShape(QFrame::NoFrame);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    setMinimumHeight(40);
    connect(&document, &Document::figuresChanged, this,
            [text, &document] { text->setText(document.scores().advice().join("\n\n")); });
}

} // namespace npc::ui
