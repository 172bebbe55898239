#include "ui/window/welcome_view.hpp"

#include "ui/support/qt_text.hpp"
#include "ui/support/theme.hpp"
#include "ui/support/widgets.hpp"
#include "ui/window/file_menu.hpp"

#include <QAction>
#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>

namespace npc::ui {

WelcomeView::WelcomeView(const QList<QAction*>& actions, std::function<void(const QString&)> openProject)
    : openProject_(std::move(openProject)), recent_(column({}, 2)) {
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
    layout->addWidget(recent_, 0, Qt::AlignHCenter);
    layout->addStretch(3);
}

void WelcomeView::showEvent(QShowEvent* /*event*/) {
    qDeleteAll(recent_->findChildren<QWidget*>(Qt::FindDirectChildrenOnly));
    const QStringList files = FileMenu::recentProjects().mid(0, 5);
    if (!files.isEmpty()) {
        recent_->layout()->addWidget(headingLabel(tr("Recent projects")));
    }
    for (const QString& file : files) {
        auto* button = new QPushButton(plainMenuText(fontMetrics().elidedText(file, Qt::ElideLeft, 480)));
        button->setProperty("link", true);
        connect(button, &QPushButton::clicked, this, [this, file] { openProject_(file); });
        recent_->layout()->addWidget(button);
    }
}

} // namespace npc::ui
