#pragma once

#include "core/io/label_import.hpp"
#include "ui/document/document.hpp"

#include <QPointer>

class QProgressDialog;

namespace npc::ui {

struct OpenRequest {
    std::vector<Path> inputs;
    LabelRequest labels{};
    std::string page{}; ///< For a folder that holds several.
};

/// Takes a request through its steps and questions to a document that has something to show. Until
/// then, and if any step fails, whatever is open stays as it is.
class PageOpener : public QObject {
    Q_OBJECT

public:
    using Receiver = std::function<void(std::unique_ptr<Document>, const QStringList& warnings)>;

    PageOpener(QWidget* window, Receiver receiver);

    void open(const OpenRequest& request);
    void openSample();
    bool busy() const { return worker_.busy() || pending_ != nullptr; }

private:
    void run(Worker::Task task);
    void readLabels(const PageSource& page, const LabelRequest& request);
    void load(std::unique_ptr<Document> document, const QStringList& warnings);
    void fail(const QString& message);
    void stop();
    void showProgress(double fraction);

    QWidget* window_;
    Receiver receiver_;
    std::unique_ptr<Document> pending_;
    QTimer progressDue_;
    QPointer<QProgressDialog> progress_;
    Worker worker_;
};

} // namespace npc::ui
