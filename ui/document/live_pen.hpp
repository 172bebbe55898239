#pragma once

#include "ui/document/live_scores.hpp"

namespace npc::ui {

/// The width of the scribe's pen, as the strokes show it or, before there are any, the page. The same
/// measurement tells which classes are writing.
class LivePen : public QObject {
    Q_OBJECT

public:
    LivePen(const BandSet& bands, const LabelEditor& editor, const LiveScores& scores);

    /// In page pixels. Empty until it is known, and where no writing shows.
    std::optional<double> found() const { return found_; }

    /// Of the painted classes. Empty until two are painted.
    const ClassKinds& kinds() const { return kinds_; }

    void forget();
    Worker& worker() { return worker_; }

signals:
    void changed();

private:
    void measure();

    const BandSet& bands_;
    const LabelEditor& editor_;
    const LiveScores& scores_;
    std::optional<double> found_;
    ClassKinds kinds_;
    std::optional<Inputs> measured_;
    Inputs measuring_;
    Worker worker_{Worker::Priority::Spare};
};

} // namespace npc::ui
