#pragma once

#include "core/support/text.hpp"
#include "ui/support/worker.hpp"

#include <QDialog>

class QLineEdit;
class QListWidget;

namespace npc::ui {

/// Asks for the pages of a codex, and for where the results go.
class BatchDialog : public QDialog {
    Q_OBJECT

public:
    BatchDialog(const std::function<void(const std::vector<Path>& folders, const Path& output)>& run,
                QWidget* parent);

    /// Lists the folders in `codex`, or `codex` itself if it holds none.
    void listPages(const Path& codex);

private:
    std::vector<Path> tickedPages() const;

    QListWidget* pages_;
    QLineEdit* output_;
    Worker worker_;
};

} // namespace npc::ui
