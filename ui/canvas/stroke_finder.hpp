#pragma once

#include "core/view/doubt.hpp"
#include "ui/canvas/canvas.hpp"

namespace npc::ui {

/// Takes the view to the strokes that the segmentation contradicts.
class StrokeFinder : public QObject {
    Q_OBJECT

public:
    StrokeFinder(Document& document, Canvas& canvas);

    /// The worst stroke; called again, the next worst.
    void showNext();

signals:
    void found(const QString& description);

private:
    void show(const std::vector<ContradictedStroke>& strokes);
    void decorate(QPainter& painter) const;

    Document& document_;
    Canvas& canvas_;
    std::size_t next_ = 0;
    cv::Rect marked_;
    Worker worker_;
};

} // namespace npc::ui
