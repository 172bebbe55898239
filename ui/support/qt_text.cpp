#include "ui/support/qt_text.hpp"

#include <QCoreApplication>
#include <QLocale>

namespace npc::ui {

QString pathText(const Path& path) {
    return toQt(toUtf8(path));
}

Path toPath(const QString& text) {
    return pathFromUtf8(text.toStdString());
}

std::vector<Path> toPaths(const QStringList& texts) {
    std::vector<Path> paths;
    std::transform(texts.begin(), texts.end(), std::back_inserter(paths), toPath);
    return paths;
}

QStringList toQt(const std::vector<std::string>& texts) {
    QStringList list;
    for (const std::string& text : texts) {
        list.append(toQt(text));
    }
    return list;
}

QString plainToolTip(const QString& text) {
    return text.isEmpty() ? text : "<qt>" + text.toHtmlEscaped().replace('\n', "<br>") + "</qt>";
}

QString plainMenuText(QString text) {
    return text.replace('&', "&&").replace('\t', ' ');
}

QString scoreText(std::optional<double> score) {
    return score ? QLocale().toString(*score, 'f', 3) : QStringLiteral("–");
}

QString countText(std::int64_t count) {
    QLocale locale;
    locale.setNumberOptions({});
    return locale.toString(static_cast<qlonglong>(count));
}

QString valueText(double value) {
    const bool whole = std::abs(value) < 1e12 && value == std::floor(value);
    return whole ? QLocale().toString(static_cast<qlonglong>(value)) : QLocale().toString(value, 'g', 5);
}

QString labText(const cv::Vec3d& lab) {
    return QString::asprintf("L* %.1f  a* %.1f  b* %.1f", lab[0], lab[1], lab[2]);
}

QString wavelengthText(const BandSource& band) {
    return band.wavelengthNm
               ? QCoreApplication::translate("units", "%1 nm")
                     .arg(QLocale().toString(*band.wavelengthNm, 'g', 5).remove(QLocale().groupSeparator()))
               : QString();
}

QString sentence(const QString& message) {
    // A message that starts with a file's name keeps that name's spelling.
    const QString firstWord = message.section(' ', 0, 0);
    const bool plainWord = std::ranges::all_of(firstWord, [](QChar c) { return c.isLower(); });
    const QString start = plainWord ? message.left(1).toUpper() + message.mid(1) : message;
    return message.isEmpty() || message.endsWith('.') || message.endsWith('?') ? start : start + '.';
}

} // namespace npc::ui
