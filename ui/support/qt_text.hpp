#pragma once

#include "core/page/band_source.hpp"

#include <QString>
#include <QStringList>

// Between the library's text and Qt's. Names and paths are the user's, and must never be read as markup.
namespace npc::ui {

inline QString toQt(const std::string& text) {
    return QString::fromStdString(text);
}

QString pathText(const Path& path);
Path toPath(const QString& text);
std::vector<Path> toPaths(const QStringList& texts);
QStringList toQt(const std::vector<std::string>& texts);

/// A tooltip that shows `text` as it is.
QString plainToolTip(const QString& text);
/// A menu entry that shows `text` as it is.
QString plainMenuText(QString text);

/// Three decimals, or a dash.
QString scoreText(std::optional<double> score);
QString countText(std::int64_t count);
/// A pixel value, with no more digits than it needs.
QString valueText(double value);
QString labText(const cv::Vec3d& lab);
/// "570 nm", or nothing.
QString wavelengthText(const BandSource& band);
/// The message of an error as a sentence.
QString sentence(const QString& message);

} // namespace npc::ui
