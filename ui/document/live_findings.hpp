#pragma once

#include "core/page/finding.hpp"
#include "core/pipeline/inputs.hpp"
#include "ui/support/worker.hpp"

namespace npc::ui {

class Document;

/// Checks the segmentation after each edit, once the new picture is there.
class LiveFindings : public QObject {
    Q_OBJECT

public:
    explicit LiveFindings(Document& document);

    /// Without those that the user has dismissed. Empty while there is no segmentation, or none was checked
    /// yet.
    std::optional<Inspection> open() const;
    /// False while the findings are of earlier labels, bands or choices.
    bool isCurrent() const { return checked_ == subjectNow(); }
    /// Checks the cleaning of this class too, as if the cleaned page were on view. noClass ends that.
    void includeCleaningOf(ClassId id);
    bool coversCleaning() const { return subjectNow().removed != noClass; }
    Worker& worker() { return worker_; }

signals:
    void changed();
    /// The last `steps` of the undo history have given another class to this share of the page.
    void pageChangedMuch(double share, int steps);

private:
    /// All that the findings depend on.
    struct Subject {
        Inputs inputs;
        Labelling labelling;
        ClassId removed = noClass;

        bool operator==(const Subject&) const = default;
    };
    /// The segmentation at an earlier step of the undo history.
    struct Baseline {
        cv::Mat1b sample;
        Inputs inputs;
        int step = 0;
    };

    Subject subjectNow() const;
    bool hasSegmentation() const;
    void forget();
    void check();
    void compareWithBaseline(const cv::Mat1b& sample, const Inputs& inputs);

    Document& document_;
    ClassId included_ = noClass;
    std::optional<Inspection> inspection_;
    std::optional<Subject> checked_;
    std::optional<Subject> checking_;
    std::optional<Baseline> baseline_;
    Worker worker_{Worker::Priority::Spare};
};

} // namespace npc::ui
