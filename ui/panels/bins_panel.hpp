#pragma once

#include <QWidget>

class QCheckBox;
class QLabel;

namespace npc::ui {

class Document;

/// The bins and range in use on the band in view, and the way to change them.
class BinsPanel : public QWidget {
    Q_OBJECT

public:
    explicit BinsPanel(Document& document);

private:
    void showBins();

    Document& document_;
    QLabel* inUse_;
    QCheckBox* smooth_;
};

} // namespace npc::ui
