#pragma once

#include "ui/charts/chart.hpp"

#include <QWidget>

class QComboBox;

namespace npc::ui {

class ChartView;
class Document;
class PointerProbe;

/// One chart at a time, of the user's choice.
class ChartPanel : public QWidget {
    Q_OBJECT

public:
    ChartPanel(Document& document, const PointerProbe& probe);

    void showWeights();

signals:
    /// Spectra have a large view of their own.
    void spectraAsked();
    void saveAsked(const std::shared_ptr<const Chart>& chart);

private:
    void showChart();
    void openLarge();

    Document& document_;
    const PointerProbe& probe_;
    QComboBox* choice_;
    QAction* save_;
    ChartView* view_;
    ChartView* large_ = nullptr;
};

} // namespace npc::ui
