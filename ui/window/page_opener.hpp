#pragma once

#include "core/corrections/calibration.hpp"
#include "core/corrections/captures.hpp"
#include "core/import/label_import.hpp"
#include "ui/document/document.hpp"

#include <QPointer>

class QProgressDialog;

namespace npc::ui {

struct OpenRequest {
    std::vector<Path> inputs;
    LabelRequest labels{};
    std::string page{}; ///< For a folder that holds several.
    Path bandsIn{};     ///< For a project whose bands have moved.
    std::vector<CaptureRequest> captures{};
    ReadingChoices reading{};
    bool asBook = false; ///< Even if its files could be the bands of one page.
};

/// All that a Document starts from.
struct ReadyPage {
    std::shared_ptr<BandSet> bands; ///< Some may still be loading.
    Project project;
    QStringList warnings;
    std::optional<OpenProject> file{};      ///< Where the project came from one.
    std::optional<Labelling> otherLabels{}; ///< To put in place of that project's own.
    /// To be aligned and added once the page is open.
    std::vector<CaptureRequest> requests{};
    std::vector<Capture> captures{};
    CalibrationFrames references{}; ///< That lie beside the captures, to be offered.
    std::optional<SavingInBook> inBook{};
    /// Where a page of a book has new photographs: the work on the old ones.
    std::optional<Labelling> earlierWork{};
};

/// Takes a request through its steps and questions to a page that has something to show. Until
/// then, and if any step fails, whatever is open stays as it is.
class PageOpener : public QObject {
    Q_OBJECT

public:
    using Receiver = std::function<void(const ReadyPage&)>;

    PageOpener(QWidget* window, Receiver receiver);

    void open(const OpenRequest& request);
    void openSample();
    /// A request for this project is passed over: it is open here, and holds its own lock.
    void setOpenProject(Path file) { openProject_ = std::move(file); }
    bool busy() const { return worker_.busy() || pending_ != nullptr; }

signals:
    /// By whoever has received a page and put it on the screen.
    void shown();
    /// In place of a page.
    void bookFound(const QString& folder, const npc::ReadingChoices& reading);

private:
    void run(Worker::Task task);
    void readLabels(const PageSource& page, const LabelRequest& request);
    /// On the worker's thread. A new book's first page shows whether its cubes are in doubt.
    Worker::Result bookOrQuestion(const OpenRequest& request, const Job& job);
    void askHowToRead(const OpenRequest& request, const Survey& survey);
    void openProject(const OpenRequest& request);
    void load(const PageSource& page, const Project& project, const QStringList& warnings);
    void handOver(ReadyPage ready);
    void fail(const QString& message);
    void stop();
    void showProgress(double fraction);

    QWidget* window_;
    Receiver receiver_;
    std::unique_ptr<BandSet> pending_;
    Path openProject_;
    std::vector<CaptureRequest> requests_;
    std::vector<Capture> captures_;
    CalibrationFrames references_;
    QTimer progressDue_;
    QPointer<QProgressDialog> progress_;
    Worker worker_;
};

} // namespace npc::ui
