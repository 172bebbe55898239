#pragma once

#include <QColor>
#include <QIcon>

namespace npc::ui {

enum class Theme { Dark, Light };

/// Styles the whole application.
void applyTheme(Theme theme);
Theme preferredTheme();
/// Applies it, and remembers it.
void chooseTheme(Theme theme);

/// One of the files in resources/.
QByteArray resource(const QString& name);

/// The neutral grey around the page.
QColor surroundColour();

/// One of our drawn icons, in the text colour of whichever theme is in use.
QIcon icon(const QString& name);
QIcon swatchIcon(const QColor& colour);

} // namespace npc::ui
