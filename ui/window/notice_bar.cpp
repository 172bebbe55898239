#include "ui/window/notice_bar.hpp"

#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>
#include <QToolButton>

namespace npc::ui {

NoticeBar::NoticeBar() : text_(plainLabel()), button_(new QPushButton) {
    setObjectName("notice");
    text_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    text_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    text_->setWordWrap(true);
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(12, 4, 4, 4);
    layout->addWidget(text_, 1);
    layout->addWidget(button_);
    layout->addWidget(toolButton(makeAction(this, tr("Dismiss"), {}, [this] { dismiss(); }, "close")));
    connect(button_, &QPushButton::clicked, this, [this] { // A copy, since the remedy may well offer another.
        const std::function<void()> remedy = remedy_;
        remedy();
    });
    dismiss();
}

void NoticeBar::add(const QStringList& messages) {
    constexpr int mostShown = 3;
    std::transform(messages.begin(), messages.end(), std::back_inserter(messages_), sentence);
    messages_.removeDuplicates();
    QStringList shown = messages_.mid(std::max<qsizetype>(0, messages_.size() - mostShown));
    if (messages_.size() > mostShown) {
        shown << tr("Point here for %1 more.").arg(messages_.size() - mostShown);
    }
    text_->setText(shown.join('\n'));
    text_->setToolTip(plainToolTip(messages_.join('\n')));
    setVisible(!messages_.isEmpty());
}

void NoticeBar::offer(const QString& message, const QString& buttonText, std::function<void()> remedy) {
    messages_.clear();
    remedy_ = std::move(remedy);
    button_->setText(buttonText);
    button_->show();
    add({message});
}

void NoticeBar::withdraw(const QString& message) {
    if (messages_.removeAll(sentence(message)) > 0) {
        button_->hide();
        add({});
    }
}

void NoticeBar::dismiss() {
    messages_.clear();
    button_->hide();
    hide();
}

} // namespace npc::ui
