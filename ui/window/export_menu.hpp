#pragma once

#include "core/contrast/class_histograms.hpp"
#include "core/support/text.hpp"
#include "ui/dialogs/class_choice_dialog.hpp"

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
    bool hasClasses();
    /// Asks for the classes and the options of a picture, then where to put it, and exports it as it is
    /// shown.
    void exportPicture(const std::string& kind, const QString& title, const QString& note,
                       const std::vector<ClassQuestion>& questions = {});
    void exportReport();
    void askWhere(const std::string& suffix, const QStringList& filters,
                  const std::function<void(const Path&)>& write);

    Workspace& workspace_;
};

} // namespace npc::ui
