#pragma once

#include "core/support/text.hpp"

#include <QDialog>

class QComboBox;
class QListWidget;
class QPushButton;

namespace npc::ui {

class ChartView;
class Document;
class PointerProbe;

/// The spectra in a large chart, with the verdict on each pair and what each resembles. It stays open while
/// the user paints.
class SpectraWindow : public QDialog {
    Q_OBJECT

public:
    SpectraWindow(Document& document, const PointerProbe& probe, QWidget* parent);

signals:
    /// `curve` is an index into those of the document's spectra.
    void angleMapAsked(int curve);
    void pinAsked();
    void exportAsked(const Path& file);

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    void showSheet();
    void showCurve();
    void showChart();

    Document& document_;
    const PointerProbe& probe_;
    ChartView* chart_;
    QListWidget* verdicts_;
    QComboBox* curve_;
    QListWidget* resembles_;
    QPushButton* whereElse_;
    QPushButton* export_;
};

} // namespace npc::ui
