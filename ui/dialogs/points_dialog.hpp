#pragma once

#include "core/corrections/patch_matching.hpp"

#include <QDialog>
#include <QImage>

#include <functional>

namespace npc::ui {

/// A picture at a size that the dialog can hold, and the size that it stands for.
struct ReducedPicture {
    QImage image;
    cv::Size size;
    bool mirrored = false; ///< It is shown so, to look like the other.
};

/// Lets the user mark the same few places in the page and in a capture that could not be matched.
class PointsDialog : public QDialog {
    Q_OBJECT

public:
    PointsDialog(const QString& reason, const ReducedPicture& page, const ReducedPicture& capture,
                 const std::function<void(const std::vector<Match>&)>& align, QWidget* parent);
};

} // namespace npc::ui
