#pragma once

#include "core/support/text.hpp"

#include <QStringList>

#include <functional>

class QWidget;

// File dialogs that start where the last one ended. None blocks: `then` gets the answer, unless the user
// cancels.
namespace npc::ui {

using PathReceiver = std::function<void(const Path&)>;

void askForFiles(QWidget* parent, const QString& title, const QString& filter,
                 const std::function<void(const std::vector<Path>&)>& then);
void askForFile(QWidget* parent, const QString& title, const QString& filter, const PathReceiver& then);
void askForFolder(QWidget* parent, const QString& title, const PathReceiver& then);

/// Each filter reads "Name (*.ext)". The answer ends in the extension of one of them.
void askWhereToSave(
    QWidget* parent, const QString& title, const std::string& suggestedName, const QStringList& filters,
    const PathReceiver& then, const std::function<void()>& cancelled = [] {});

/// For files that are written besides the one that the user named. Calls `write`, but if any exists, only
/// once the user has agreed.
void askBeforeReplacing(QWidget* parent, const std::vector<Path>& files, const std::function<void()>& write);

QString imageFilter();
QString projectFilter();
QString imageOrProjectFilter();
QStringList imageExportFilters();

} // namespace npc::ui
