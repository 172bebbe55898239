#pragma once

#include "core/import/label_import.hpp"

#include <QDialog>

class QCheckBox;
class QTableWidget;

namespace npc::ui {

/// Shows each value or colour of the label images with its count, and lets the user say what it is.
class LabelImportDialog : public QDialog {
    Q_OBJECT

public:
    LabelImportDialog(std::vector<LabelImage> images, Labelling current, QWidget* parent);

    /// The page's labelling with the import in it.
    ImportedLabels imported() const;

private:
    void addRow(const LabelImage& image, LabelValue& value);

    std::vector<LabelImage> images_;
    Labelling current_;
    ClassList offered_;
    QTableWidget* table_;
    QCheckBox* replace_;
};

} // namespace npc::ui
