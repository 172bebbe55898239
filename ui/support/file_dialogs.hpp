#pragma once

#include "core/support/text.hpp"

#include <QStringList>

#include <functional>

class QWidget;

// File dialogs that start where the last one ended. An empty answer means that the user cancelled.
namespace npc::ui {

std::vector<Path> askForFiles(QWidget* parent, const QString& title, const QString& filter);
Path askForFile(QWidget* parent, const QString& title, const QString& filter);
Path askForFolder(QWidget* parent, const QString& title);

/// Each filter reads "Name (*.ext)". The answer ends in the extension of one of them.
Path askWhereToSave(QWidget* parent, const QString& title, const std::string& suggestedName,
                    const QStringList& filters);

/// For files that are written besides the one that the user named. Calls `write`, but if any exists, only
/// once the user has agreed.
void askBeforeReplacing(QWidget* parent, const std::vector<Path>& files, const std::function<void()>& write);

QString imageFilter();
QString projectFilter();
QString imageOrProjectFilter();
QStringList imageExportFilters();

} // namespace npc::ui
