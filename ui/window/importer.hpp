#pragma once

#include "core/import/label_import.hpp"
#include "core/page/band_source.hpp"
#include "ui/support/worker.hpp"

namespace npc::ui {

class Document;

/// Brings labels and further bands into the open page: reads them in the background, then asks.
class Importer : public QObject {
    Q_OBJECT

public:
    Importer(Document& document, QWidget* parent);

    void importLabels(LabelRequest request);
    /// Shows the page's bands for renaming and removing, with those of `added` among them.
    void editBands(const std::vector<Path>& added = {});

    Worker& worker() { return worker_; }

signals:
    void straysChosen(const std::vector<BandSource>& bands);
    void warned(const QStringList& warnings);

private:
    Document& document_;
    QWidget* parent_;
    Worker worker_;
};

/// Asks whether labels that fit only the unrotated image should be turned, and calls `turn` if so.
void offerToTurnLabels(QWidget* parent, const std::function<void()>& turn);

} // namespace npc::ui
