#pragma once

#include "core/contrast/class_histograms.hpp"
#include "core/support/text.hpp"

#include <QMenu>

namespace npc::ui {

class Workspace;

/// Asks what and where, and hands the work to the Exporter.
class ExportMenu : public QMenu {
    Q_OBJECT

public:
    explicit ExportMenu(Workspace& workspace);

private:
    bool hasScores();
    void askWhere(const std::string& suffix, const QStringList& filters,
                  const std::function<void(const Path&)>& write);

    Workspace& workspace_;
};

} // namespace npc::ui
