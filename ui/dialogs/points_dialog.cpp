#include "ui/dialogs/points_dialog.hpp"

#include "ui/support/qt_images.hpp"
#include "ui/support/widgets.hpp"

#include <QDialogButtonBox>
#include <QGraphicsPixmapItem>
#include <QGraphicsView>
#include <QGridLayout>
#include <QLabel>
#include <QMouseEvent>
#include <QPushButton>

#include <cmath>

namespace npc::ui {
namespace {

/// Its scene is in the pixels of the whole picture, with their centres at whole numbers.
class MarkedPicture : public QGraphicsView {
public:
    MarkedPicture(const ReducedPicture& picture, const QString& name) {
        setObjectName(name);
        setAccessibleName(name);
        setScene(new QGraphicsScene(-0.5, -0.5, picture.size.width, picture.size.height, this));
        QGraphicsPixmapItem* item = scene()->addPixmap(QPixmap::fromImage(picture.image));
        item->setTransformationMode(Qt::SmoothTransformation);
        item->setPos(-0.5, -0.5);
        item->setTransform(
            QTransform::fromScale(static_cast<double>(picture.size.width) / picture.image.width(),
                                  static_cast<double>(picture.size.height) / picture.image.height()));
        scale(picture.mirrored ? -1 : 1, 1);
        setTransformationAnchor(AnchorUnderMouse);
        viewport()->setCursor(Qt::CrossCursor);
    }

    const std::vector<cv::Point2d>& marks() const { return marks_; }
    void onChange(std::function<void()> changed) { changed_ = std::move(changed); }

    void removeLast(std::size_t keep) {
        marks_.resize(std::min(marks_.size(), keep));
        viewport()->update();
    }

protected:
    void resizeEvent(QResizeEvent* event) override {
        QGraphicsView::resizeEvent(event);
        if (!zoomed_) {
            fitInView(sceneRect(), Qt::KeepAspectRatio);
        }
    }

    void wheelEvent(QWheelEvent* event) override {
        zoomed_ = true;
        const double factor = std::pow(2.0, event->angleDelta().y() / 360.0);
        scale(factor, factor);
    }

    void mousePressEvent(QMouseEvent* event) override {
        if (const QPointF place = viewportTransform().inverted().map(event->position());
            sceneRect().contains(place)) {
            marks_.push_back(toPoint(place));
            viewport()->update();
            changed_();
        }
    }

    void drawForeground(QPainter* painter, const QRectF& /*rect*/) override {
        const QTransform toView = painter->transform();
        painter->resetTransform();
        painter->setRenderHint(QPainter::Antialiasing);
        for (int number = 1; const cv::Point2d mark : marks_) {
            const QPointF at = toView.map(toQPoint(mark));
            const QRectF tag(at + QPointF(8, -24), QSizeF(18, 18));
            painter->setPen(QPen(palette().highlight(), 2));
            painter->drawEllipse(at, 7, 7);
            painter->fillRect(tag, palette().highlight());
            painter->setPen(Qt::white);
            painter->drawText(tag, Qt::AlignCenter, QString::number(number++));
        }
    }

private:
    std::vector<cv::Point2d> marks_;
    std::function<void()> changed_;
    bool zoomed_ = false;
};

} // namespace

PointsDialog::PointsDialog(const QString& reason, const ReducedPicture& page, const ReducedPicture& capture,
                           const std::function<void(const std::vector<Match>&)>& align, QWidget* parent)
    : QDialog(parent) {
    setWindowTitle(tr("Matching Points"));
    auto* left = new MarkedPicture(page, tr("The page"));
    auto* right = new MarkedPicture(capture, tr("The capture"));
    QDialogButtonBox* buttons = dialogButtons(this, tr("Align"));
    QPushButton* back = buttons->addButton(tr("&Take Back a Point"), QDialogButtonBox::ActionRole);
    auto* grid = new QGridLayout(this);
    grid->addWidget(
        plainLabel(reason + ' ' +
                   tr("Click a mark on the left, and the same mark on the right. Do so for three or four "
                      "marks that lie far apart, such as corners and holes. The wheel zooms.")),
        0, 0, 1, 2);
    grid->addWidget(left, 1, 0);
    grid->addWidget(right, 1, 1);
    grid->addWidget(buttons, 2, 0, 1, 2);
    grid->setRowStretch(1, 1);
    resize(1100, 660);

    const auto enable = [=] {
        buttons->button(QDialogButtonBox::Ok)
            ->setEnabled(left->marks().size() >= 3 && left->marks().size() == right->marks().size());
        back->setEnabled(!left->marks().empty() || !right->marks().empty());
    };
    left->onChange(enable);
    right->onChange(enable);
    enable();
    connect(back, &QPushButton::clicked, this, [=] {
        const std::size_t keep = std::max(left->marks().size(), right->marks().size()) - 1;
        left->removeLast(keep);
        right->removeLast(keep);
        enable();
    });
    connect(this, &QDialog::accepted, this, [=] {
        std::vector<Match> points(left->marks().size());
        std::ranges::transform(
            left->marks(), right->marks(), points.begin(),
            [](cv::Point2d onPage, cv::Point2d inCapture) { return Match{onPage, inCapture}; });
        align(points);
    });
}

} // namespace npc::ui
