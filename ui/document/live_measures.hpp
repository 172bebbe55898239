#pragma once

#include "core/labels/labelling.hpp"
#include "core/pipeline/inputs.hpp"
#include "ui/support/worker.hpp"

#include <set>

namespace npc {
struct AreaSheet;
struct SpectraSheet;
struct SpectralLibrary;
} // namespace npc

namespace npc::ui {

class Document;

/// Keeps the areas and the spectra current, while anything shows them.
class LiveMeasures : public QObject {
    Q_OBJECT

public:
    explicit LiveMeasures(Document& document);

    void wantAreas(bool wanted);
    void wantSpectra(const QObject* viewer, bool wanted);
    /// Null until there are any. While their worker is busy, they are of earlier strokes.
    const std::shared_ptr<const AreaSheet>& areas() const { return areas_; }
    const std::shared_ptr<const SpectraSheet>& spectra() const { return spectra_; }
    bool areasAreCurrent() const { return areasOf_ == areaSubject(); }

    /// Reads it in the background. It serves every page until another is loaded.
    void loadLibrary(const Path& file);
    const Path& libraryFile() const { return libraryFile_; }
    Worker& areaWorker() { return areaWorker_; }

signals:
    void areasChanged();
    void spectraChanged();
    void failed(const QString& message);

private:
    struct Subject {
        Inputs inputs;
        Labelling labelling;
        std::vector<cv::Point> pins{};
        std::shared_ptr<const SpectralLibrary> library{};

        bool operator==(const Subject&) const = default;
    };

    Subject areaSubject() const;
    void refreshAreas();
    void refreshSpectra();

    Document& document_;
    bool areasWanted_ = false;
    std::set<const QObject*> spectraViewers_;
    std::optional<Subject> areasAsked_;
    std::optional<Subject> areasOf_;
    std::optional<Subject> spectraAsked_;
    std::shared_ptr<const AreaSheet> areas_;
    std::shared_ptr<const SpectraSheet> spectra_;
    std::shared_ptr<const SpectralLibrary> library_;
    Path libraryFile_;
    Worker areaWorker_{Worker::Priority::Spare};
    Worker spectraWorker_{Worker::Priority::Background};
    Worker libraryReader_{Worker::Priority::Background};
};

} // namespace npc::ui
