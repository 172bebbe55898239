#pragma once

#include "core/analysis/analysis.hpp"
#include "core/corrections/calibration.hpp"
#include "core/page/page.hpp"
#include "ui/support/worker.hpp"

namespace npc::ui {

class Document;
class NoticeBar;

/// The jobs that need all the bands. Each runs in the background and is one undo step.
class BandTools : public QObject {
    Q_OBJECT

public:
    BandTools(Document& document, NoticeBar& notices, QWidget* parent);

    void findBetterBand();
    void derive(DerivedKind kind);
    void findSubsets();
    /// Takes what the brush spilt beside the writing off the labels.
    void fitStrokes();
    void calibrate(const CalibrationFrames& frames);
    void registerBands();
    void removeDerivedBands();
    void removeCorrections();

    Worker& worker() { return worker_; }

private:
    void start(bool needsLabels,
               const std::function<Worker::Result(const Page&, const Method&, const Job&)>& work);
    void warnOfShifts();
    void tell(const QString& message);

    Document& document_;
    NoticeBar& notices_;
    QWidget* parent_;
    bool shiftsChecked_ = false;
    Worker worker_{Worker::Priority::Background};
    Worker shiftCheck_{Worker::Priority::Background};
};

} // namespace npc::ui
