#pragma once

#include "core/view/stretch.hpp"

#include <QWidget>

class QCheckBox;
class QDoubleSpinBox;
class QGridLayout;
class QSlider;

namespace npc::ui {

class Document;

/// Levels, gamma and inversion of the band in view.
class DisplayPanel : public QWidget {
    Q_OBJECT

public:
    explicit DisplayPanel(Document& document);

private:
    /// A slider and a box for one number.
    struct Control {
        QSlider* slider = nullptr;
        QDoubleSpinBox* box = nullptr;
    };

    Control addControl(QGridLayout& grid, const QString& name, const std::function<double(double)>& valueAt,
                       const std::function<void(double)>& set);
    void change(const std::function<void(DisplayLevels&)>& edit);
    ValueRange shownRange() const;
    ValueRange sliderRange() const;
    void showLevels();

    Document& document_;
    Control black_;
    Control white_;
    Control gamma_;
    QCheckBox* invert_;
    QCheckBox* local_;
};

} // namespace npc::ui
