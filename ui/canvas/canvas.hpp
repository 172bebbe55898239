#pragma once

#include "ui/canvas/frame_renderer.hpp"

#include <QTransform>
#include <QVariantAnimation>
#include <QWidget>

namespace npc::ui {

/// Shows the page, and knows where on the widget each page point lies. Input is CanvasInput's job.
class Canvas : public QWidget {
    Q_OBJECT

public:
    /// Draws on top of the page, in widget coordinates.
    using Decoration = std::function<void(QPainter&)>;

    explicit Canvas(Document& document, FrameRenderer::Role role = FrameRenderer::Role::Main);

    FrameRenderer& renderer() { return renderer_; }
    const Viewport& viewport() const { return viewport_; }
    bool busy() const { return renderer_.busy() || zooming_.state() == QAbstractAnimation::Running; }

    QTransform pageToWidget() const { return pageToWidget(viewport_); }
    cv::Point2d toPage(QPointF onWidget) const;

    /// Shows the whole page, and keeps it so when the window's size changes.
    void fit();
    void centreOn(cv::Point2d onPage, double zoom);
    void panBy(QPointF widgetOffset);
    void zoomBy(double factor, QPointF anchor);
    /// The same in a short glide, to which further steps add.
    void glideBy(double factor, QPointF anchor);

    /// Left of this place on the widget, an altered page shows as it was captured.
    void setSwipe(int x);
    /// The share of the width of `area` of the page, as it is shown, that lies left of that place.
    double swipeShareOf(cv::Rect area) const;

    void addDecoration(Decoration decoration) { decorations_.push_back(std::move(decoration)); }

signals:
    void viewportChanged();
    void painted();

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    QTransform screenToWidget() const;
    QTransform pageToWidget(const Viewport& viewport) const;
    cv::Size screenSize() const;
    double allowedZoom(double zoom) const;
    void zoomTo(double zoom, QPointF anchor);
    void moveView(const Viewport& viewport, bool fitted = false);
    void followCamera();
    void drawPlaceholder(QPainter& painter);

    Document& document_;
    FrameRenderer renderer_;
    Viewport viewport_;
    Camera camera_;
    bool following_ = false;
    int swipe_ = 0;

    QVariantAnimation zooming_;
    QPointF zoomAnchor_;
    cv::Point2d panOwed_;
    QTimer frameOverdue_;
    std::vector<Decoration> decorations_;
};

} // namespace npc::ui
