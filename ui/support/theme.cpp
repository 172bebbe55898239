#include "ui/support/theme.hpp"

#include <QApplication>
#include <QFile>
#include <QIconEngine>
#include <QPainter>
#include <QPalette>
#include <QPixmapCache>
#include <QSettings>
#include <QStyle>
#include <QSvgRenderer>

// The resources are in a static library, so they must be asked for, and from outside any namespace.
static void loadResources() {
    Q_INIT_RESOURCE(resources);
}

namespace npc::ui {
namespace {

class TintedIcon : public QIconEngine {
public:
    explicit TintedIcon(QString name) : name_(std::move(name)) {}

    QIconEngine* clone() const override { return new TintedIcon(name_); }

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State state) override {
        painter->drawPixmap(rect, pixmap(rect.size() * painter->device()->devicePixelRatioF(), mode, state));
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State /*state*/) override {
        const QColor colour = QApplication::palette().color(
            mode == QIcon::Disabled ? QPalette::Disabled : QPalette::Active, QPalette::Text);
        const QString key = QString("%1 %2 %3").arg(name_, colour.name()).arg(size.width());
        QPixmap drawn;
        if (!QPixmapCache::find(key, &drawn)) {
            drawn = QPixmap(size.width(), size.width());
            drawn.fill(Qt::transparent);
            QPainter painter(&drawn);
            QSvgRenderer(
                resource("icons/" + name_ + ".svg").replace("currentColor", colour.name().toLatin1()))
                .render(&painter);
            painter.end();
            QPixmapCache::insert(key, drawn);
        }
        return drawn;
    }

private:
    QString name_;
};

QPalette paletteOf(Theme theme) {
    const auto pick = [theme](QRgb dark, QRgb light) { return QColor(theme == Theme::Dark ? dark : light); };
    QPalette palette(pick(0x3b3b3d, 0xfafafa), pick(0x2c2c2e, 0xf0f0f0));
    const auto set = [&](std::initializer_list<QPalette::ColorRole> roles, const QColor& colour) {
        for (const QPalette::ColorRole role : roles) {
            palette.setColor(role, colour);
        }
    };
    set({QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText},
        pick(0xe8e8e8, 0x1c1c1c));
    set({QPalette::Base, QPalette::ToolTipBase}, pick(0x232325, 0xffffff));
    set({QPalette::AlternateBase}, pick(0x343a44, 0xdde8f7));
    set({QPalette::PlaceholderText}, pick(0xa2a2a6, 0x5e5e62));
    set({QPalette::Mid}, pick(0x454548, 0xd0d0d0));
    set({QPalette::Shadow}, pick(0x1a1a1a, 0xb4b4b4));
    set({QPalette::Highlight}, pick(0x3f7fd0, 0x2468c0));
    set({QPalette::Link}, pick(0x7db2f5, 0x1c5cb0));
    set({QPalette::HighlightedText}, Qt::white);
    for (const QPalette::ColorRole role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText}) {
        palette.setColor(QPalette::Disabled, role, pick(0x77777a, 0x9a9a9a));
    }
    palette.setColor(QPalette::Disabled, QPalette::Light, Qt::transparent);
    return palette;
}

} // namespace

QByteArray resource(const QString& name) {
    loadResources();
    QFile file(":/" + name);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

void applyTheme(Theme theme) {
    // The style sheet takes its colours from the palette at the moment it is set.
    qApp->setStyleSheet({});
    QApplication::setStyle("Fusion");
    QApplication::setPalette(paletteOf(theme));
    const QByteArray muted = QApplication::palette().color(QPalette::PlaceholderText).name().toLatin1();
    qApp->setStyleSheet(resource("window.qss").replace("@muted", muted));
}

Theme preferredTheme() {
    return QSettings().value("theme") == "light" ? Theme::Light : Theme::Dark;
}

void chooseTheme(Theme theme) {
    QSettings().setValue("theme", theme == Theme::Light ? "light" : "dark");
    applyTheme(theme);
}

QColor surroundColour() {
    return QApplication::palette().color(QPalette::Shadow);
}

QIcon icon(const QString& name) {
    return QIcon(new TintedIcon(name));
}

QIcon swatchIcon(const QColor& colour) {
    QPixmap pixmap(48, 48);
    pixmap.fill(Qt::transparent);
    QPainter painter(&pixmap);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(QColor(128, 128, 128, 110), 2));
    painter.setBrush(colour);
    painter.drawRoundedRect(4, 4, 40, 40, 9, 9);
    painter.end();
    QIcon swatch(pixmap);
    swatch.addPixmap(pixmap, QIcon::Selected);
    return swatch;
}

} // namespace npc::ui
