#pragma once

#include <QWidget>

namespace npc::ui {

class ChartView;
class Document;

class ChartPanel : public QWidget {
    Q_OBJECT

public:
    explicit ChartPanel(Document& document);

private:
    void showChart();

    Document& document_;
    ChartView* view_;
};

} // namespace npc::ui
