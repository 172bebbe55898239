#include "ui/canvas/swipe_handle.hpp"

#include "ui/canvas/canvas.hpp"
#include "ui/document/document.hpp"
#include "ui/support/qt_text.hpp"

#include <QMouseEvent>
#include <QPainter>

namespace npc::ui {

SwipeHandle::SwipeHandle(Document& document, Canvas& canvas) : QWidget(&canvas), canvas_(canvas) {
    setObjectName("swipe");
    setAccessibleName(tr("The line between before and after"));
    setToolTip(tr("Drag to compare before and after"));
    setCursor(Qt::SplitHCursor);
    setAttribute(Qt::WA_NoMousePropagation);
    canvas.addDecoration([this](QPainter& painter) { nameSides(painter); });
    connect(&canvas, &Canvas::viewportChanged, this, &SwipeHandle::place);
    connect(&document.picture(), &LivePicture::changed, this, [this, &document] {
        const Picture& picture = document.picture().picture();
        names_ = {toQt(picture.beforeName), toQt(picture.afterName)};
        setHidden(picture.before.empty());
        place();
    });
    hide();
}

void SwipeHandle::place() {
    constexpr int reach = 9;
    if (!isHidden()) {
        const int x = std::clamp(qRound(share_ * canvas_.width()), 0, canvas_.width());
        setGeometry(x - reach, 0, 2 * reach, canvas_.height());
        canvas_.setSwipe(x);
    }
}

void SwipeHandle::moveTo(double share) {
    share_ = std::clamp(share, 0.0, 1.0);
    place();
}

void SwipeHandle::mouseMoveEvent(QMouseEvent* event) {
    moveTo(mapToParent(event->position()).x() / canvas_.width());
}

void SwipeHandle::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(width() / 2 - 1, 0, 2, height(), palette().highlight());
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::white);
    painter.setBrush(palette().highlight());
    painter.drawRoundedRect(QRectF(2.5, height() / 2.0 - 18, width() - 5, 36), 6, 6);
}

void SwipeHandle::nameSides(QPainter& painter) const {
    if (isHidden() || canvas_.renderer().showsOnlyBefore()) {
        return;
    }
    const int line = fontMetrics().height() + 6;
    for (const bool left : {true, false}) {
        const QString name = names_[left ? 0 : 1];
        const int length = fontMetrics().horizontalAdvance(name) + 12;
        const QRect box(left ? x() - length : x() + width(), canvas_.height() - line - 8, length, line);
        painter.fillRect(box, palette().window());
        painter.setPen(palette().color(QPalette::Text));
        painter.drawText(box, Qt::AlignCenter, name);
    }
}

} // namespace npc::ui
