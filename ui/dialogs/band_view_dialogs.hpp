#pragma once

#include "core/support/text.hpp"

#include <QDialog>

namespace npc::ui {

class Document;

/// Chooses the three bands that are shown as red, green and blue.
class FalseColourDialog : public QDialog {
    Q_OBJECT

public:
    FalseColourDialog(Document& document, QWidget* parent);
};

/// Asks for the folders of the lab's flat fields and dark frames.
class CalibrationDialog : public QDialog {
    Q_OBJECT

public:
    CalibrationDialog(const std::function<void(const Path& flats, const Path& darks)>& apply,
                      QWidget* parent);
};

} // namespace npc::ui
