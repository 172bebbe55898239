#pragma once

#include "core/corrections/calibration.hpp"

#include <QDialog>

namespace npc::ui {

/// Asks for the folders of the lab's flat fields and dark frames.
class CalibrationDialog : public QDialog {
    Q_OBJECT

public:
    CalibrationDialog(const std::function<void(const CalibrationFrames&)>& apply, QWidget* parent);
};

} // namespace npc::ui
