#pragma once

#include "core/view/compositor.hpp"
#include "core/view/layers.hpp"
#include "core/view/viewport.hpp"
#include "ui/document/document.hpp"

namespace npc::ui {

/// Makes the picture of a document in a viewport. A worker resamples the band when the view changes;
/// a stroke only lays a new table and the changed labels over those planes.
class FrameRenderer : public QObject {
    Q_OBJECT

public:
    enum class Role { Main, Compared };

    FrameRenderer(Document& document, Role role);

    /// The index of the band that it shows.
    int band() const;

    void setViewport(const Viewport& viewport);
    /// Shows the bare band for a moment, without changing the document's view.
    void setOverlaysHidden(bool hidden);

    /// Shows the back of the leaf for a moment, or the other of two bands or captures that are being
    /// compared.
    void setOtherShown(bool shown);

    /// Null before the first frame, and while the band on view has not arrived.
    QImage picture();
    /// The page as captured, where picture() alters it; otherwise null.
    const QImage& before() const { return before_; }
    /// Whether before() is to fill the canvas for a moment.
    bool showsOnlyBefore() const {
        return overlaysHidden_ || (otherShown_ && document_.view().showsComparison());
    }
    Worker& worker() { return worker_; }
    /// What picture() shows, which may be a moment behind what was asked for.
    const Viewport& pictureViewport() const { return shown_.viewport; }
    bool busy() const { return worker_.busy(); }

    /// Draws everything again, after a change of the theme or the classes.
    void restyle();

signals:
    /// `area` is in the picture's pixels.
    void changed(const QRect& area);
    void failed(const QString& message);

private:
    struct Request {
        Viewport viewport;
        Layers layers; ///< Empty while the band has not arrived.
        BandPtr segmented;
        std::shared_ptr<const LabelMap> found; ///< By all bands; then there is no mapper.
        std::optional<cv::Rect> region;
        std::shared_ptr<const BinMapper> mapper; ///< Null where there is no segmentation to show.

        Layers before{};
        LabelMap retouches{};

        bool operator==(const Request&) const = default;
    };

    static Planes sampled(const Request& request, Planes kept, const LabelMap& labels);
    Layers otherLayers() const;
    Request wanted() const;
    OverlayStyle style() const;
    void refresh();
    /// Set where a pan is all that has changed, so that most of the last frame can be used again.
    std::optional<cv::Point> shiftTo(const Request& request) const;
    void shiftPicture(cv::Point shift);
    void sample(bool redrawLabels);
    void updateTable();
    void updateLabels();
    void invalidate(cv::Rect area);

    Document& document_;
    Role role_;
    Viewport viewport_;
    bool overlaysHidden_ = false;
    bool otherShown_ = false;
    Request requested_;
    Request shown_;
    Planes planes_;
    LabelMap drawnLabels_;
    std::shared_ptr<const BandScore> score_; ///< The newest that goes with the planes' bins.
    LookupTable table_;
    OverlayStyle style_;
    Compositor compositor_;
    cv::Mat picture_;
    QImage before_;
    cv::Rect stale_;
    bool labelsLent_ = false; ///< A frame in the making reads the label plane.
    Worker worker_;
};

} // namespace npc::ui
