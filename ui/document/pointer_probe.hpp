#pragma once

#include "ui/document/band_set.hpp"

#include <QTimer>

namespace npc::ui {

/// Every band's value under the pointer. Reading them may wait on the disk, so a worker does it.
class PointerProbe : public QObject {
    Q_OBJECT

public:
    explicit PointerProbe(const BandSet& bands);

    /// Empty when the pointer has left the page.
    void moveTo(std::optional<cv::Point> pixel);

    const std::optional<cv::Point>& pixel() const { return pixel_; }
    const std::vector<std::optional<double>>& values() const { return values_; }
    std::optional<double> value(int band) const {
        return band < std::ssize(values_) ? values_[band] : std::nullopt;
    }

signals:
    void changed();

private:
    void read();

    const BandSet& bands_;
    std::optional<cv::Point> wanted_;
    std::optional<cv::Point> pixel_;
    std::vector<std::optional<double>> values_;
    QTimer due_;
    Worker worker_{Worker::Priority::Background};
};

} // namespace npc::ui
