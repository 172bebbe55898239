#pragma once

#include "core/analysis/analysis.hpp"
#include "core/compare/better_bands.hpp"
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
    /// Ranks by this class against all others, finds the mix for it, and shows that bare, dark on light.
    void reveal(ClassId id);
    void derive(DerivedKind kind);
    void findSubsets();
    /// Takes what the brush spilt beside the writing off the labels.
    void fitStrokes();
    void calibrate(const CalibrationFrames& frames);
    void setWhiteTarget(const WhiteTarget& target);
    /// Adds and shows the band of the spectral angle to a curve of the document's spectra.
    void mapAngleTo(int curve);
    void removeDerivedBands();
    void removeCorrections();

    Worker& worker() { return worker_; }

signals:
    void mixAdded();

private:
    void tellOfGain(const BetterBands& found);
    void start(bool needsLabels,
               const std::function<Worker::Result(const Page&, const Method&, const Job&)>& work);
    void tell(const QString& message);

    Document& document_;
    NoticeBar& notices_;
    QWidget* parent_;
    Worker worker_{Worker::Priority::Background};
};

} // namespace npc::ui
