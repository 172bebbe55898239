#include "ui/window/welcome_view.hpp"

#include "ui/support/theme.hpp"
#include "ui/support/widgets.hpp"

#include <QAction>
#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>

namespace npc::ui {

WelcomeView::WelcomeView(const QList<QAction*>& actions) {
    auto* logo = new QLabel;
    logo->setPixmap(icon("npc-studio").pixmap(QSize(88, 88), devicePixelRatioF()));
    QLabel* title = plainLabel(tr("NPC Studio"));
    scaleFont(title, 2.4, true);
    QLabel* pitch =
        plainLabel(tr("Open a page photographed in several wavelengths, and paint a few strokes of ink,\n"
                      "bleed-through and parchment. You see at once which band tells them apart best."));
    auto* buttons = new QHBoxLayout;
    buttons->addStretch();
    for (QAction* action : actions) {
        auto* button = new QPushButton(action->iconText());
        button->setProperty("large", true);
        button->setProperty("primary", action == actions.front());
        button->setToolTip(action->toolTip());
        connect(button, &QPushButton::clicked, action, &QAction::trigger);
        buttons->addWidget(button);
    }
    buttons->addStretch();
    QLabel* hint = mutedLabel(
        tr("You can also drop a folder or images onto this window. The sample page is synthetic."));

    auto* layout = new QVBoxLayout(this);
    layout->setSpacing(16);
    layout->addStretch(2);
    for (QLabel* label : {logo, title, pitch, hint}) {
        label->setAlignment(Qt::AlignCenter);
        if (label == hint) {
            layout->addSpacing(8);
            layout->addLayout(buttons);
        }
        layout->addWidget(label);
    }
    layout->addStretch(3);
}

} // namespace npc::ui
